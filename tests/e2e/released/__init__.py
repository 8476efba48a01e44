"""Compares today's product with what each release promised, which is frozen in `tests/released/`.

The module for each part of the product has two functions. `describe` reduces that part to plain data.
`breaks` takes the released description and today's, and yields a sentence for each promise that no longer holds.
Rust is the exception: `rust` writes a program, and the compiler does the comparing.
"""
