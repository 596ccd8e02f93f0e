//! `ledctl panel` and `ledctl view panel`.

use anyhow::{Context, Result};
use ledproto::panel::{Address, Color, Message, Picture, Run};

use super::{ProtocolArgs, Sender, VirtualWall, WallArgs};
use crate::channel::Destination;
use crate::picture::RgbImage;
use crate::playing::PictureArgs;
use crate::simulation::ViewArgs;

/// What can be sent to a module or a wall.
#[derive(Debug, clap::Subcommand)]
pub enum Action {
    /// Show a picture, or play an animated GIF
    #[command(after_help = "Example: ledctl panel picture cat.gif --wall 4x2 --to /dev/ttyUSB0")]
    Picture {
        /// The file.
        #[command(flatten)]
        picture: PictureArgs,
        /// Where it goes.
        #[command(flatten)]
        to: Receiver,
    },
    /// Set one LED. A gateway takes whole pictures only, so there the module's others go dark
    #[command(after_help = "Example: ledctl panel pixel 5 2 7,26,22 --address 3 --to /dev/ttyUSB0")]
    Pixel {
        /// The column, from 0 at the left
        x: u16,
        /// The row, from 0 at the top
        y: u16,
        /// Red, green and blue from 0 to 31, such as 7,26,22, or 8-bit colour as rrggbb
        #[arg(value_parser = parse_color)]
        color: Color,
        /// Where it goes.
        #[command(flatten)]
        to: Receiver,
    },
    /// Turn every LED off
    #[command(after_help = "Example: ledctl panel clear --address 3 --to tcp:localhost:50486")]
    Clear(Receiver),
}

/// A wall and the way to it.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Receiver {
    #[command(flatten)]
    wall: WallArgs,
    #[command(flatten)]
    protocol: ProtocolArgs,
    #[command(flatten)]
    destination: Destination,
}

fn parse_color(text: &str) -> Result<Color> {
    let levels: Option<Vec<u8>> = text
        .split(',')
        .map(|level| level.trim().parse().ok())
        .collect();
    if let Some(&[red, green, blue]) = levels.as_deref() {
        return Ok(Color::new(red, green, blue)?);
    }
    let color = crate::color::parse(text)
        .ok()
        .map(|color| Color::from_rgb8(color.into()));
    color.context("a colour is three levels from 0 to 31, such as 7,26,22, or rrggbb")
}

impl Action {
    /// Does it.
    pub fn run(self) -> Result<()> {
        let (Self::Picture { to, .. } | Self::Pixel { to, .. } | Self::Clear(to)) = &self;
        let wall = to.wall.wall_to_send_to()?;
        let (width, height) = wall.size();
        let open = || Sender::open(wall.clone(), to.protocol.protocol(), &to.destination);
        let channel = match &self {
            Self::Picture { picture, .. } => {
                let animation = picture.load(width, height)?;
                let (mut sender, mut channel) = open()?;
                picture.play(&animation, &mut channel, |line, image| {
                    sender.show(line, image)
                })?;
                channel
            }
            Self::Clear(_) => {
                let (mut sender, mut channel) = open()?;
                sender.show(&mut channel, &RgbImage::new(width as u32, height as u32))?;
                channel
            }
            &Self::Pixel { x, y, color, .. } => {
                let (module, at) = wall.locate(x.into(), y.into()).with_context(|| {
                    format!("pixel {x} {y} is outside a display of {width}×{height}")
                })?;
                let (mut sender, mut channel) = open()?;
                let (from, colors) = (Address::MASTER, [color]);
                if sender.is_gateway() {
                    let mut picture = Picture::new();
                    picture[at] = color;
                    sender.send(&mut channel, &[(module, picture)])?;
                    eprintln!(
                        "A gateway takes whole pictures, so module {module} is otherwise dark."
                    );
                } else if to.protocol.extension {
                    let run = Run::new(at, &colors)?;
                    channel.send_message(&Message::Load {
                        to: module,
                        from,
                        run,
                    })?;
                    channel.send_message(&Message::Show { from })?;
                } else {
                    channel.send_message(&Message::SetPixel {
                        to: module,
                        from,
                        at,
                        color,
                    })?;
                }
                channel
            }
        };
        channel.finish()
    }
}

/// The arguments of `ledctl view panel`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example: ledctl panel picture cat.png --to - | ledctl view panel - --grid")]
pub struct View {
    #[command(flatten)]
    view: ViewArgs,
    #[command(flatten)]
    wall: WallArgs,
    /// Modules whose light is in proportion to the level, with no gamma curve
    #[arg(long)]
    linear: bool,
}

impl View {
    /// Does it.
    pub fn run(self) -> Result<()> {
        self.view
            .run(VirtualWall::new(&self.wall.wall()?, self.linear))
    }
}
