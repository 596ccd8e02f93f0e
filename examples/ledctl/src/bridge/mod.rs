//! `ledctl bridge`: frames from lighting software, shown on any display that takes pictures.
//!
//! A system joins by implementing [`Screen`], and with a line in `System`.

mod inlet;

use std::num::NonZeroU64;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use ledproto::{ddp, tpm2};

use crate::channel::{Channel, Destination};
use crate::picture::RgbImage;
use crate::{listen, panel, rotor, strip, ticker, tile};
use inlet::Inlet;

/// A display that takes whole pictures.
pub trait Screen {
    /// The width and height of its pictures.
    fn size(&self) -> (usize, usize);

    /// Sends a picture of that size.
    fn show(&mut self, channel: &mut Channel, image: &RgbImage) -> Result<()>;
}

/// A display, with the line to it.
pub type Opened = (Box<dyn Screen>, Channel);

/// How long the bridge waits for a frame before it lets a virtual display run on.
const TICK: Duration = Duration::from_millis(20);
/// The silence that ends a run whose result goes into a file, unless another end was asked for.
const FILE_IDLE: Duration = Duration::from_secs(1);

/// The arguments of `ledctl bridge`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example: ledctl bridge ddp panel --wall 4x2 --to /dev/ttyUSB0")]
pub struct BridgeArgs {
    protocol: Protocol,
    /// HOST:PORT, HOST or PORT [default: loopback, and 4048 for ddp or 65506 for tpm2]
    #[arg(long, value_name = "ADDR", global = true)]
    listen: Option<String>,
    /// End after showing this many frames
    #[arg(long, value_name = "N", global = true)]
    frames: Option<NonZeroU64>,
    /// End when frames have come and then none for this long [default: never, or 1000 with --png,
    /// --gif or --grid]
    #[arg(long, value_name = "MS", global = true)]
    until_idle: Option<u32>,
    #[command(subcommand)]
    system: System,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Protocol {
    /// DDP, from xLights, LedFx or Hyperion
    Ddp,
    /// TPM2.net
    Tpm2,
}

#[derive(Debug, clap::Subcommand)]
enum System {
    /// A module or a wall of them
    Panel(Way<panel::ScreenArgs>),
    /// A propeller display, on which bright pixels are lit
    Rotor(Way<rotor::ScreenArgs>),
    /// The dot-matrix sign
    Ticker(Way<ticker::ScreenArgs>),
    /// A WS2812 strip or matrix
    Strip(Way<strip::StripArgs>),
    /// A tile or a wall of them
    Tile(Way<tile::ScreenArgs>),
}

/// A system's own options, and where it is.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
struct Way<A: clap::Args> {
    #[command(flatten)]
    display: A,
    #[command(flatten)]
    to: Destination,
}

impl System {
    fn open(&self) -> (&Destination, Result<Opened>) {
        match self {
            Self::Panel(Way { display, to }) => (to, display.open(to)),
            Self::Rotor(Way { display, to }) => (to, display.open(to)),
            Self::Ticker(Way { display, to }) => (to, display.open(to)),
            Self::Tile(Way { display, to }) => (to, display.open(to)),
            Self::Strip(Way { display, to }) => (to, display.open(to)),
        }
    }
}

impl BridgeArgs {
    /// Shows frames until it is stopped, or one of the ends that were asked for comes.
    pub fn run(self) -> Result<()> {
        let (to, opened) = self.system.open();
        let (mut screen, mut channel) = opened?;
        let (width, height) = screen.size();
        let (address, len) = (self.listen.as_deref(), 3 * width * height);
        let inlet = match self.protocol {
            Protocol::Ddp => Inlet::new::<ddp::Assembler>(listen::udp(address, ddp::PORT)?, len),
            Protocol::Tpm2 => {
                Inlet::new::<tpm2::net::Assembler>(listen::udp(address, tpm2::net::PORT)?, len)
            }
        }?;
        eprintln!("Taking {width}×{height} pixels of RGB, row by row from the top left");

        let into_file = to.output != Default::default() && self.frames.is_none();
        let idle = self.until_idle.map(|ms| Duration::from_millis(ms.into()));
        let idle = idle.or(into_file.then_some(FILE_IDLE));
        let (mut shown, mut last_shown) = (0, None);
        while self.frames.is_none_or(|frames| shown < frames.get()) {
            if let Some(frame) = inlet.newest(TICK)? {
                let image = RgbImage::from_raw(width as u32, height as u32, frame);
                screen.show(&mut channel, &image.context("a frame has the wrong size")?)?;
                // A frame that waits in a buffer goes stale there, where it cannot be dropped.
                channel.drain()?;
                (shown, last_shown) = (shown + 1, Some(Instant::now()));
            } else if last_shown
                .zip(idle)
                .is_some_and(|(at, idle)| at.elapsed() >= idle)
            {
                break;
            } else if channel.is_virtual() && (shown > 0 || channel.is_live()) {
                channel.pause(TICK)?;
            }
        }
        eprintln!(
            "Frames: {shown} shown, {} dropped as stale",
            inlet.dropped()
        );
        channel.finish()
    }
}
