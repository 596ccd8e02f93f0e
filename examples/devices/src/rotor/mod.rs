//! The arm of a propeller display, with its four modes: text, picture, animation and clock.
//!
//! [`Display`] is what the step interrupt needs, and holds the only picture. [`Rotor`] runs in the
//! main loop, and reaches the display through a [`Lock`] for a few cycles at a time.
//!
//! ```
//! use leddevices::rotor::{Display, Rotor, settings};
//! use leddrivers::Timestamp;
//! use leddrivers::rotation::Timing;
//! use ledproto::rotor::Types;
//!
//! let timing = Timing::new(settings(2_000_000))?;
//! let (mut rotor, mut display) = (Rotor::new(timing, Types::OURS), Display::new());
//!
//! for &byte in b"RRRH0c0000k" {
//!     rotor.receive(byte, &mut display);
//! }
//! rotor.poll(Timestamp(0), &mut display);
//! assert!(core::iter::from_fn(|| rotor.transmit()).eq(*b"RRROr"));
//!
//! // At noon the hands point up, from the next turn on.
//! display.leds(Some(0));
//! assert_eq!(display.leds(Some(45))[..3], [0xFF, 0xFF, 0xFE]);
//! # Ok::<(), leddrivers::rotation::TimingError>(())
//! ```

mod control;
mod display;

pub use control::Rotor;
pub use display::{Display, Lock};
use leddrivers::rotation::Settings;
use ledframes::checked;
use ledframes::polar::{Disc, Polar, ring::Window};
use ledproto::rotor::{LEDS, STEPS};

/// A whole turn.
pub type Picture = Polar<STEPS, LEDS>;

/// The radii of the innermost and the outermost LED, in millimetres.
pub const DISC: Disc = checked!(Disc::new(23, 85));

/// Where an animation scrolls.
pub const WINDOW: Window<STEPS> = Window::new(9, 72);

/// The usual arm on a timer of this rate: dark below 45 turns a second until 46, and above 210.
pub const fn settings(timer_hz: u32) -> Settings {
    Settings::new(timer_hz, 45 * 60, 210 * 60)
}
