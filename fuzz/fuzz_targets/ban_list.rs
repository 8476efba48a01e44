#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| moltid_fuzz::parsers::ban_list(bytes));
