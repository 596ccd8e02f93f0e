//! What drivers need to know about outputs, beyond embedded-hal.

use embedded_hal::digital::{ErrorType, PinState};

/// The level at which a line does its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Polarity {
    /// High is on, as at a ULN2803's input.
    ActiveHigh,
    /// Low is on, as at a P-channel MOSFET's gate.
    ActiveLow,
}

impl Polarity {
    /// The level that turns the line on or off.
    #[inline]
    pub const fn level(self, on: bool) -> PinState {
        match (self, on) {
            (Self::ActiveHigh, true) | (Self::ActiveLow, false) => PinState::High,
            _ => PinState::Low,
        }
    }
}

/// Eight output pins that change in one write. embedded-hal has no such trait.
pub trait Port: ErrorType {
    /// Gives the pins in `mask` the levels in `levels`, and leaves the others alone.
    fn write(&mut self, mask: u8, levels: u8) -> Result<(), Self::Error>;
}
