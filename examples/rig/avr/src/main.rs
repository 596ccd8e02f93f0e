//! The program behind `scripts/emulate` and `scripts/bench` for AVR firmware.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use ledctl::stdout;
use rig_avr::boards::signs::{segment, ticker};
use rig_avr::boards::{cycles, modem, panel, rotor, stator, tile};
use rig_report::{Image, Stats};

/// Runs built AVR firmware in simavr, wired to the chip models.
#[derive(Debug, Parser)]
#[command(bin_name = "scripts/emulate")]
enum Command {
    /// The 16×16 RGB module
    Panel(panel::Args),
    /// The seven-segment sign
    Segment(segment::Args),
    /// The dot-matrix sign
    Ticker(ticker::Args),
    /// The propeller display's arm
    Rotor(rotor::Args),
    /// Its base, on a model of the motor. The one LED is lit while the motor has power
    Stator(stator::Args),
    /// Its modem. The one LED is lit while the carrier is on, and --tx gets what the far side hears
    Modem(modem::Args),
    /// A 25×14 tile, or with --wall a chain of them. --tx gets the return line
    Tile(tile::Args),
    /// Print the figures in docs/performance.md
    Bench {
        #[arg(long, hide = true)]
        firmware: PathBuf,
        /// Only this firmware
        name: Option<String>,
    },
}

type Bench = fn(&Image) -> Result<Stats>;

const BENCHES: &[(&str, Bench)] = &[
    ("panel", panel::bench),
    ("segment", segment::bench),
    ("ticker", ticker::bench),
    ("rotor", rotor::bench),
    ("stator", stator::bench),
    ("modem", modem::bench),
    ("tile", tile::bench),
    ("cycles", cycles::bench),
];

fn bench(folder: &Path, only: Option<&str>) -> Result<()> {
    for (name, bench) in BENCHES
        .iter()
        .filter(|(name, _)| only.is_none_or(|only| only == *name))
    {
        let stats = bench(&Image::open(folder.join(format!("{name}.elf")))?)?;
        for (figure, value) in stats.iter() {
            stdout::write(format!("{name}.{figure} {value}\n"))?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    ledctl::cli::main("emulate", |command| match command {
        Command::Panel(args) => args.run(),
        Command::Segment(args) => args.run(),
        Command::Ticker(args) => args.run(),
        Command::Rotor(args) => args.run(),
        Command::Stator(args) => args.run(),
        Command::Modem(args) => args.run(),
        Command::Tile(args) => args.run(),
        Command::Bench { firmware, name } => bench(&firmware, name.as_deref()),
    })
}
