//! The seven-segment sign: `ledctl segment` and `ledctl view segment`.

mod display;

use std::time::Duration;

use anyhow::{Context, Result, ensure};
pub use display::{Chips, VirtualChain, chain_light, chips};
use leddevices::segment::Switches;
use ledframes::segments::{self, Align, Number, Segments};
use ledproto::segment::{Digits, Message, Position};
use ledproto::sign::Brightness;

use crate::channel::{Channel, Destination};
use crate::signs::{LineArgs, SensorArgs, VirtualSign, parse_brightness};
use crate::simulation::ViewArgs;
use crate::text::{TextSource, Typed};

/// What can be sent to the sign.
#[derive(Debug, clap::Subcommand)]
pub enum Action {
    /// Show figures and the letters that seven segments can draw
    #[command(after_help = "Example: ledctl segment show 12.34 --to /dev/ttyUSB0")]
    Show {
        /// The text.
        #[command(flatten)]
        text: TextSource,
        /// Also make it the stored data, which shows when nothing else does
        #[arg(long)]
        store: bool,
        /// Put it at the right end of --digits
        #[arg(long, requires = "digits")]
        right: bool,
        /// Where it goes.
        #[command(flatten)]
        to: Receiver,
    },
    /// Set one digit
    #[command(after_help = "Example: ledctl segment digit 80 8 --store --to /dev/ttyUSB0")]
    Digit {
        /// From 1 at the left, up to 80
        #[arg(value_parser = parse_position)]
        position: Position,
        /// One character, perhaps with a point, or the segments a to h as 0x00 to 0xff
        #[arg(value_parser = parse_digit, allow_hyphen_values = true)]
        value: Segments,
        /// Also make it part of the stored data
        #[arg(long)]
        store: bool,
        /// Where it goes.
        #[command(flatten)]
        to: Receiver,
    },
    /// Turn every digit off
    #[command(after_help = "Example: ledctl segment blank --to /dev/ttyUSB0")]
    Blank(Receiver),
    /// Return to the preset mode, which the switches select
    #[command(after_help = "Example: ledctl segment auto --switches 1 --clock '2026-12-21 12:34'")]
    Auto(Receiver),
    /// Dim the digits
    #[command(after_help = "Example: ledctl segment brightness 40 --to /dev/ttyUSB0")]
    Brightness {
        /// 1 to 255, or auto to follow the light sensor
        #[arg(value_parser = parse_brightness)]
        level: Brightness,
        /// Where it goes.
        #[command(flatten)]
        to: Receiver,
    },
}

/// How a sign is built and set.
#[derive(Debug, Clone, Copy, Default, clap::Args)]
#[command(about = None, long_about = None)]
struct SignArgs {
    /// The chain's length, so that `show` darkens the digits that it does not use
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=80))]
    digits: Option<u8>,
    /// A virtual sign's switches that are on, such as 1,2,4
    #[arg(long, value_name = "LIST", default_value = "", hide_default_value = true, value_parser = parse_switches)]
    switches: Switches,
    #[command(flatten)]
    sensors: SensorArgs,
    #[command(flatten)]
    line: LineArgs,
}

impl SignArgs {
    fn length(self) -> usize {
        self.digits.map_or(Position::MAX, usize::from)
    }

    fn power_up(self) -> VirtualSign<VirtualChain> {
        let chain = VirtualChain::new(self.line.checksum(), self.switches, self.length());
        VirtualSign::new(chain, self.line, self.sensors)
    }

    fn open(self, to: &Destination) -> Result<Channel> {
        self.sensors.warn_if_unused(to);
        if to.to.is_some() && self.switches != Switches::default() {
            eprintln!("--switches is not sent: a real sign has its own.");
        }
        to.open(self.line.settings(), || Ok(self.power_up()))
    }

    /// One message holds 64 digits, and the rest go one by one.
    fn show(self, channel: &mut Channel, digits: &[Segments], store: bool) -> Result<()> {
        let bytes: Vec<u8> = digits.iter().map(|digit| digit.0).collect();
        let digits = Digits::new(&bytes[..bytes.len().min(Digits::MAX)])?;
        self.line.send(channel, Message::Show { digits, store })?;
        for (position, &segments) in (1..).zip(&bytes).skip(Digits::MAX) {
            self.line.send(
                channel,
                Message::Digit {
                    segments,
                    position: Position::new(position)?,
                    store,
                },
            )?;
        }
        Ok(())
    }
}

/// A sign and the way to it.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Receiver {
    #[command(flatten)]
    sign: SignArgs,
    #[command(flatten)]
    destination: Destination,
}

/// Reads the numbers of the switches that are on, such as `1,2,4`.
pub fn parse_switches(text: &str) -> Result<Switches> {
    text.chars()
        .filter(|&mark| mark != ',')
        .try_fold(Switches(0), |Switches(on), mark| {
            let number = mark.to_digit(5).filter(|&number| number > 0);
            Ok(Switches(
                on | 1 << (number.context("the switches are 1 to 4, listed like 1,2,4")? - 1),
            ))
        })
}

fn parse_position(text: &str) -> Result<Position> {
    let position = text
        .parse()
        .ok()
        .and_then(|number| Position::new(number).ok());
    position.context("a position is from 1 to 80")
}

fn parse_digit(text: &str) -> Result<Segments> {
    match text.strip_prefix("0x") {
        Some(hex) => u8::from_str_radix(hex, 16)
            .ok()
            .map(Segments)
            .context("segments are 0x00 to 0xff"),
        None => Ok(segments::render::<1>(&*drawable(&Typed::new(text))?, Align::Left)?[0]),
    }
}

/// The text, if seven segments can draw all of it.
fn drawable(text: &Typed) -> Result<String> {
    text.check_line("the text", usize::MAX)?;
    let text = text
        .as_str()
        .replace('\u{A0}', " ")
        .replace('℃', "°C")
        .replace('º', "°");
    let mut lacking: Vec<_> = text
        .chars()
        .filter(|&mark| Segments::from_char(mark).is_none())
        .collect();
    lacking.sort_unstable();
    lacking.dedup();
    let names: Vec<_> = lacking.iter().map(|mark| format!("{mark:?}")).collect();
    ensure!(
        names.is_empty(),
        "seven segments cannot show {}",
        names.join(", ")
    );
    Ok(text)
}

impl Action {
    /// Does it.
    pub fn run(self) -> Result<()> {
        let (message, Receiver { sign, destination }) = match self {
            Self::Show {
                text,
                store,
                right,
                to: Receiver { sign, destination },
            } => {
                let (text, mut digits) = (
                    drawable(&text.read()?)?,
                    vec![Segments::DARK; sign.length()],
                );
                segments::draw(
                    &*text,
                    if right { Align::Right } else { Align::Left },
                    &mut digits,
                )?;
                digits.truncate(sign.digits.map_or(segments::width(&*text)?, usize::from));
                let mut channel = sign.open(&destination)?;
                sign.show(&mut channel, &digits, store)?;
                return channel.finish();
            }
            Self::Digit {
                position,
                value,
                store,
                to,
            } => {
                let length = to.sign.length();
                ensure!(
                    position.index() < length,
                    "that position is past the chain's {length} digits"
                );
                (
                    Message::Digit {
                        segments: value.0,
                        position,
                        store,
                    },
                    to,
                )
            }
            Self::Blank(to) => (Message::Blank, to),
            Self::Auto(to) => (Message::Auto, to),
            Self::Brightness { level, to } => (Message::Brightness(level), to),
        };
        let mut channel = sign.open(&destination)?;
        sign.line.send(&mut channel, message)?;
        channel.finish()
    }
}

/// The arguments of `ledctl view segment`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example: ledctl segment show 12.34 --to - | ledctl view segment - --grid")]
pub struct View {
    #[command(flatten)]
    view: ViewArgs,
    #[command(flatten)]
    sign: SignArgs,
}

impl View {
    /// Does it.
    pub fn run(self) -> Result<()> {
        self.view.run(self.sign.power_up())
    }
}

/// A thermometer that falls through zero.
pub(crate) fn demo(to: &Destination) -> Result<()> {
    let sign = SignArgs {
        digits: Some(8),
        ..SignArgs::default()
    };
    let mut channel = sign.open(to)?;
    for tenths in (-35..=15).rev().step_by(2) {
        let text: Vec<u8> = Number::new(tenths)
            .with_decimals(1)
            .ascii()
            .chain(*b"\xB0C ")
            .collect();
        sign.show(
            &mut channel,
            &segments::render::<8>(&text[..], Align::Right)?,
            false,
        )?;
        channel.pause(Duration::from_millis(80))?;
    }
    channel.finish()
}
