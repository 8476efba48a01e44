// One check to a line is easier to search, and to find from a compiler's error.
#[rustfmt::skip]
mod api;
