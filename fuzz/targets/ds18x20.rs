#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| ledfuzz::ds18x20::run(input));
