//! The behaviour of whole LED display systems, built from ledproto, ledframes and leddrivers.
//!
//! Nothing here names a microcontroller. The same code runs in the firmware, in `ledctl`'s virtual
//! displays and in tests.
//!
//! | Module | System |
//! | --- | --- |
//! | [`panel`] | a 16×16 RGB module on RS-485, and the master of its bus |
//! | [`gateway`] | pictures from TCP clients to that bus |
//! | [`strip`] | WS2812 LEDs that take Adalight and TPM2 |
#![no_std]

pub mod gateway;
mod line;
pub mod panel;
pub mod strip;
mod time;

pub use line::LineEvent;
pub use time::Instant;
