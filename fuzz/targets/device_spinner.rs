#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| ledfuzz::device::spinner::run(input));
