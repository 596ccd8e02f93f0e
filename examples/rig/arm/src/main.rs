//! The program behind `scripts/emulate` and `scripts/bench` for the Nucleo's firmware.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use ledctl::stdout;
use leddrivers::model::hc594::Hc594;
use leddrivers::model::ws281x::Chain;
use rig_arm::boards::{spinner, strip};
use rig_arm::ws281x;
use rig_report::{Image, Stats};

/// Runs built STM32F302 firmware in unicorn, wired to the chip models.
#[derive(Debug, Parser)]
#[command(bin_name = "scripts/emulate")]
enum Command {
    /// Spinning text on a 74HC594
    #[command(name = "spinner-594")]
    Spinner594(spinner::Args),
    /// Spinning text on eight WS2812B
    SpinnerRgb(spinner::Args),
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
    ("spinner-594", |image| {
        spinner::bench::<Hc594>(&image("spinner-594")?)
    }),
    ("spinner-rgb", |image| {
        spinner::bench::<Chain>(&image("spinner-rgb")?)
    }),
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
        Command::Spinner594(args) => args.run::<Hc594>(),
        Command::SpinnerRgb(args) => args.run::<Chain>(),
        Command::Strip(args) => args.run(),
        Command::Bench { firmware, name } => bench(&firmware, name.as_deref()),
    })
}
