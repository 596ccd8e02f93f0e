//! Runs built AVR firmware on simavr, wired to the chip models.

pub mod mcu;
