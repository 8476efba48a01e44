# Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.
# ruff: noqa: E501, F401, I001
# fmt: off
"""What follows from the service's OpenAPI file."""
