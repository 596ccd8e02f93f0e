//! The program behind `scripts/emulate` and `scripts/bench` for the Nucleo's firmware.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use ledctl::stdout;
use rig_arm::boards::strip;
use rig_arm::ws281x;
use rig_report::{Image, Stats};

/// Runs built STM32F302 firmware in unicorn, wired to the chip models.
#[derive(Debug, Parser)]
#[command(bin_name = "scripts/emulate")]
enum Command {
    /// The WS2812 strip
    #[command(alias = "bench-stream")]
    Strip(strip::Args),
    /// Print the figures in docs/performance.md
    Bench {
        #[arg(long, hide = true)]
        firmware: PathBuf,
        /// Only this firmware, or ws281x
        name: Option<String>,
    },
}

/// A benchmark, which opens its images by name.
type Bench = fn(&dyn Fn(&str) -> Result<Image>) -> Result<Stats>;

const BENCHES: &[(&str, Bench)] = &[
    ("ws281x", ws281x::bench),
    ("strip", |image| strip::bench(&image("strip")?)),
];

fn bench(folder: &Path, only: Option<&str>) -> Result<()> {
    let image = |name: &str| Ok(Image::open(folder.join(format!("{name}.elf")))?);
    for (name, bench) in BENCHES {
        if only.is_none_or(|only| only == *name) {
            for (figure, value) in bench(&image)?.iter() {
                stdout::write(format!("{name}.{figure} {value}\n"))?;
            }
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    ledctl::cli::main("emulate", |command| match command {
        Command::Strip(args) => args.run(),
        Command::Bench { firmware, name } => bench(&firmware, name.as_deref()),
    })
}
