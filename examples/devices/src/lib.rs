//! The behaviour of whole LED display systems, built from ledproto, ledframes and leddrivers.
//!
//! Nothing here names a microcontroller. The same code runs in the firmware, in `ledctl`'s virtual
//! displays and in tests.
//!
//! | Module | System |
//! | --- | --- |
//! | [`panel`] | a 16×16 RGB module on RS-485, and the master of its bus |
//! | [`gateway`] | pictures from TCP clients to that bus |
#![no_std]

pub mod gateway;
pub mod panel;
mod time;

pub use time::Instant;
