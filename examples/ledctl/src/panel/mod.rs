//! The RGB panel: `ledctl panel`, `ledctl view panel` and `ledctl gateway`.

mod action;
mod demo;
mod display;
mod sender;
mod server;
mod wall;

pub use action::{Action, View};
pub(crate) use demo::demo;
pub use display::{VirtualWall, module_light};
pub use sender::{ScreenArgs, Sender};
pub use server::GatewayArgs;
pub use wall::{Wall, WallArgs, parse_address};

use crate::link::LineSettings;

/// The bus.
pub const LINE: LineSettings = LineSettings::new(ledproto::panel::BAUD);

/// The most modules on a bus.
const MODULES: usize = ledproto::panel::Address::MAX.get() as usize;

/// The `--extension` option.
#[derive(Debug, Clone, Copy, clap::Args)]
#[command(about = None, long_about = None)]
pub struct ProtocolArgs {
    /// Send checked runs and show them in one step: twice as fast, but original modules lack it
    #[arg(long)]
    extension: bool,
}

impl ProtocolArgs {
    /// The messages to use.
    pub fn protocol(self) -> leddevices::panel::Protocol {
        match self.extension {
            false => leddevices::panel::Protocol::Documented,
            true => leddevices::panel::Protocol::Extended,
        }
    }
}
