//! Runs built AVR firmware on simavr, wired to the chip models.
//!
//! [`mcu`] is the chip, a [`Board`] is what is wired to it, and a [`Rig`] runs the two.

pub mod boards;
pub mod cycles;
pub mod mcu;
mod rig;

pub use rig::{BOOT, Board, Rig};

/// The README's example is tested here, where no package has to carry that file.
#[cfg(doctest)]
#[doc = include_str!("../../../../README.md")]
struct Readme;
