//! Links defmt's table of messages, and the check that the stack has room.

fn main() {
    println!("cargo::rustc-link-arg-bins=-Tdefmt.x");
    let folder = env!("CARGO_MANIFEST_DIR");
    println!("cargo::rustc-link-arg-bins=-T{folder}/../stack.x");
}
