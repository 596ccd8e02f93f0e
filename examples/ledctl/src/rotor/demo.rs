//! The rotor's part of the demo.

use std::time::Duration;

use anyhow::Result;
use ledproto::rotor::{Animation, Message, Time};

use super::action::Receiver;
use super::{ArmArgs, LineArgs, drawing};
use crate::channel::Destination;
use crate::text::Typed;

/// Scrolling text, and then the clock.
pub(crate) fn demo(to: &Destination) -> Result<()> {
    let (arm, line) = (ArmArgs::default(), LineArgs::new(to.clone()));
    let to = Receiver { arm, line };
    let mut exchange = to.open()?;
    let characters = drawing::characters(&Typed::new("  32 LEDs on one arm"))?;
    for message in [
        Message::Animation(Animation::new(&characters, 4)?),
        Message::Clock(Time::new(10, 9, 33)?),
    ] {
        to.send(&mut exchange, || Ok(message))?;
        exchange.channel.pause(Duration::from_millis(2200))?;
    }
    exchange.channel.finish()
}
