//! The behaviour of whole LED display systems, built from ledproto, ledframes and leddrivers.
//!
//! To put a system on your board, give its device the line's bytes and the time, and its picture to
//! a driver. The package's example `sign` does that from end to end.
//!
//! Nothing here names a microcontroller. The same code runs in the firmware, in `ledctl`'s virtual
//! displays and in tests.
//!
//! | Module | System |
//! | --- | --- |
//! | [`panel`] | a 16×16 RGB module on RS-485, and the master of its bus |
//! | [`segment`], [`ticker`] | seven-segment and dot-matrix signs, which share [`signs`] |
//! | [`gateway`] | pictures from TCP clients to that bus |
//! | [`spinner`] | text from eight LEDs on a motor |
//! | [`strip`] | WS2812 LEDs that take Adalight and TPM2 |
//! | [`rotor`], [`stator`] | the arm of a propeller display, and its base |
//! | [`tile`] | a 25×14 module in a daisy chain, and the controller of a wall |
#![no_std]

pub mod gateway;
mod line;
mod outbox;
pub mod panel;
pub mod rotor;
pub mod segment;
pub mod signs;
pub mod spinner;
pub mod stator;
pub mod strip;
pub mod ticker;
pub mod tile;

pub use leddrivers::Instant;
pub use line::LineEvent;
