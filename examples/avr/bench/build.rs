//! The images that are searched for panics are never run, and are larger than the chip.

fn main() {
    println!("cargo::rustc-link-arg-bin=bench-avr=-Wl,--defsym=__TEXT_REGION_LENGTH__=0x20000");
}
