//! The programs that whole-system tests run, each built from the source as it is now.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../.."))
}

fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed: {errors}");
    output.stdout
}

/// The ELF file of a firmware. Panics if it cannot be built.
pub fn firmware(name: &str) -> PathBuf {
    static BUILT: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut built = BUILT.lock().expect("an earlier build has failed");
    if built.insert(name.into()) {
        run(Command::new(root().join("scripts/firmware")).arg(name));
    }
    root().join(format!("target/firmware/{name}.elf"))
}

/// The `ledctl` program, ready for its arguments. Panics if it cannot be built.
pub fn ledctl() -> Command {
    static PATH: LazyLock<String> = LazyLock::new(|| {
        let build = "source scripts/lib/project.sh && build_executable cargo --package ledctl";
        let path = run(Command::new("bash")
            .args(["-eo", "pipefail", "-c", build])
            .current_dir(root()));
        String::from_utf8_lossy(&path).trim().into()
    });
    Command::new(&*PATH)
}

/// The bytes that `ledctl` sends for these arguments. Panics if it fails.
pub fn wire_bytes(arguments: &[&str]) -> Vec<u8> {
    run(ledctl().args(arguments).args(["--to", "-"]))
}
