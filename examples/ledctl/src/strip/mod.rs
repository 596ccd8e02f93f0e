//! The WS2812 strip: `ledctl strip` and `ledctl view strip`.

mod action;
mod display;
mod sender;
mod shape;

pub(crate) use action::demo;
pub use action::{Action, View};
pub use display::VirtualStrip;
pub use sender::StripArgs;
pub use shape::{Shape, ShapeArgs};

use crate::link::LineSettings;

/// The board's USB serial port.
pub const LINE: LineSettings = LineSettings::new(ledproto::adalight::BAUD);
