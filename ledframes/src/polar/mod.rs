//! Pictures for an arm of LEDs that turns.
//!
//! Any [`Frame`] can be a polar picture. Its x is the step, counted counter-clockwise from the arm
//! pointing right, and its y is the ring, outermost first. [`Polar`] is the one-colour frame that
//! keeps each step's LEDs together, ready to shift out.
//!
//! ```
//! use ledframes::polar::{Polar, ring};
//!
//! let mut frame = Polar::<180, 32>::new();
//! ring::draw_centered("L", &mut frame, 0, true)?;
//!
//! // The top is step 45, and reading from left to right counts down.
//! assert_eq!(frame.step(47), [0xFE, 0, 0, 0]);
//! assert_eq!(frame.step(43), [0x02, 0, 0, 0]);
//! # Ok::<(), ring::TooLong>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | turn an XY picture into a polar one | [`Disc`] |
//! | write along a ring, or scroll there | [`ring`] |
//! | show the time | [`clock`] |

pub mod clock;
mod disc;
mod frame;
pub mod ring;

#[cfg(doc)]
use crate::Frame;
pub use disc::{Disc, DiscError};
pub use frame::Polar;
