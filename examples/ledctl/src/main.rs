//! The `ledctl` program.

use std::process::ExitCode;

use ledctl::cli::{self, Cli};

fn main() -> ExitCode {
    cli::main("ledctl", Cli::run)
}
