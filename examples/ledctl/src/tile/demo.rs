//! The tile wall's part of the demo.

use std::time::Duration;

use anyhow::Result;
use ledframes::animation::{Effect, Script};
use ledproto::tile::{Address, BAUD, Mode};

use super::{Sender, Wall, drawing, line_settings};
use crate::channel::Destination;

/// A text that rolls into a wall of three modules, and stays.
pub(crate) fn demo(to: &Destination) -> Result<()> {
    let wall = Wall::counted(3, 1, Address::FIRST)?;
    let (mut sender, mut channel) = Sender::open(wall, line_settings(Mode::NineBit, BAUD), to)?;
    let (script, step) = (Script::stay(Effect::Left), Duration::from_millis(40));
    drawing::animate(b"Platform 13", script, step, &mut sender, &mut channel)?;
    channel.pause(Duration::from_millis(500))?;
    sender.finish(channel)
}
