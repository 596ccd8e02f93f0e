//! The DCF77 time signal, from a receiver's edges or samples to a checked date and time.
//!
//! The decoder locks onto the seconds and adds up the level within each, so spikes and drop-outs
//! weigh only as much as they last. It finds out by itself whether the receiver inverts. It reports
//! a minute only if that was received cleanly or agrees with an earlier one, because parity alone
//! lets wrong dates through. [`Clock`] adds a calendar that runs on through lost reception.
//!
//! ```
//! use ledproto::dcf77::{DateTime, Decoder, Zone};
//!
//! let time = DateTime::new((2026, 12, 21), (12, 34), Zone::Cet)?;
//! let (mut decoder, mut read) = (Decoder::new(), None);
//! for ms in (0..=60_000).step_by(10) {
//!     // On a board, this is the receiver's pin.
//!     let level = time.pulse_ms((ms / 1000 % 60) as u8) > (ms % 1000) as u16;
//!     read = read.or(decoder.update(ms, level));
//! }
//! assert_eq!(read.unwrap().time.to_string(), "2026-12-21 12:34");
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

mod clock;
mod date;
mod decoder;
mod seconds;
mod telegram;

pub use clock::Clock;
pub use date::{DateTime, Zone};
pub use decoder::{Decoder, Minute};
