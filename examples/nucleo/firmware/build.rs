//! Links defmt's table of messages.

fn main() {
    println!("cargo::rustc-link-arg-bins=-Tdefmt.x");
}
