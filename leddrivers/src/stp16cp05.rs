//! STP16CP05 constant-current sinks in cascade, with an output enable for each chip.
//!
//! A chip takes two bytes. Bit 7 of the first byte is OUT15 of the farthest chip, and a 1 is lit.
//!
//! ```
//! use leddrivers::model::stp16cp05::{self as model, Pin};
//! use leddrivers::model::{Clock, Spi, Wired};
//! use leddrivers::shift::{Bus, Chain};
//! use leddrivers::stp16cp05::Stp16cp05;
//! use core::time::Duration;
//!
//! // On a board, these are the HAL's bus and pins.
//! let chips = Wired::new(&Clock::new(), model::Stp16cp05::new(2))
//!     .with_write_time(Duration::from_nanos(50));
//! let spi = Spi::new(chips.pin(Pin::Data), chips.pin(Pin::Clock), 8_000_000);
//! let enables = [0, 1].map(|chip| chips.pin(Pin::Enable(chip)));
//!
//! let mut leds = Stp16cp05::new(Bus::new(spi), chips.pin(Pin::Latch), enables)?;
//! leds.show(&[0x80, 0x00, 0x00, 0x03])?;
//! assert_eq!(chips.model().lit(1), 0x8000);
//!
//! leds.enable([true, false])?;
//! assert_eq!(chips.model().lit(0), 0x0003);
//! assert_eq!(chips.model().lit(1), 0);
//! chips.check()?;
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```
//!
//! The latch is transparent while LE is high, so on a [`Shared`](crate::shift::Shared) bus LE
//! needs a pin of its own and cannot be the chip select.

use embedded_hal::digital::OutputPin;

use crate::PinGroup;
#[cfg(feature = "async")]
use crate::shift::{AsyncChain, AsyncShift};
use crate::shift::{Chain, Error, Latched, Shift};

/// What has replaced the random contents of power-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Known {
    Nothing,
    Registers,
    Latches,
}

/// `CHIPS` chips that share clock and latch.
#[derive(Debug)]
pub struct Stp16cp05<S, L, E, const CHIPS: usize> {
    chain: Latched<S, L>,
    enables: E,
    /// The level that each /OE should have.
    disabled: [bool; CHIPS],
    known: Known,
}

impl<S, L, E, const CHIPS: usize> Stp16cp05<S, L, E, CHIPS>
where
    L: OutputPin,
    E: PinGroup<CHIPS, Error = L::Error>,
{
    /// `enables` has each chip's /OE, nearest first. All are off until the first frame.
    #[inline]
    pub fn new(shift: S, latch: L, mut enables: E) -> Result<Self, L::Error> {
        enables.set([true; CHIPS])?;
        Ok(Self {
            chain: Latched::new(shift, latch)?,
            enables,
            disabled: [false; CHIPS],
            known: Known::Nothing,
        })
    }

    /// Switches each chip's outputs, nearest first. A chip that is off keeps its data.
    #[inline]
    pub fn enable(&mut self, chips: [bool; CHIPS]) -> Result<(), L::Error> {
        self.disabled = chips.map(|enabled| !enabled);
        match self.known {
            Known::Latches => self.enables.set(self.disabled),
            _ => Ok(()),
        }
    }

    /// Hands the lines back, as they are.
    pub fn release(self) -> (S, L, E) {
        let (shift, latch) = self.chain.release();
        (shift, latch, self.enables)
    }

    #[inline(always)]
    fn loaded<const BYTES: usize>(&mut self) {
        const { assert!(BYTES == 2 * CHIPS, "each STP16CP05 takes two bytes") };
        if self.known == Known::Nothing {
            self.known = Known::Registers;
        }
    }

    #[inline(always)]
    fn pulse_latch<B>(&mut self) -> Result<(), Error<B, L::Error>> {
        self.chain.latch().map_err(Error::Latch)?;
        if self.known == Known::Registers {
            self.enables.set(self.disabled).map_err(Error::Enable)?;
            self.known = Known::Latches;
        }
        Ok(())
    }
}

impl<S: Shift, L, E, const CHIPS: usize> Stp16cp05<S, L, E, CHIPS>
where
    L: OutputPin,
    E: PinGroup<CHIPS, Error = L::Error>,
{
    /// Shifts the next frame in while the last still shows.
    ///
    /// ```compile_fail,E0080
    /// # use leddrivers::model::stp16cp05::{self as model, Pin};
    /// # use leddrivers::{model::{Clock, Wired}, shift::Pins, stp16cp05::Stp16cp05};
    /// # let chip = Wired::new(&Clock::new(), model::Stp16cp05::new(1));
    /// # let pins = Pins::new(chip.pin(Pin::Data), chip.pin(Pin::Clock));
    /// let mut one = Stp16cp05::new(pins, chip.pin(Pin::Latch), [chip.pin(Pin::Enable(0))]).unwrap();
    /// one.load(&[1, 2, 3]).unwrap();
    /// ```
    #[inline(always)]
    pub fn load<const BYTES: usize>(
        &mut self,
        bytes: &[u8; BYTES],
    ) -> Result<(), Error<S::Error, L::Error>> {
        self.chain.registers().shift(bytes).map_err(Error::Shift)?;
        self.loaded::<BYTES>();
        Ok(())
    }

    /// Shows what was loaded. It takes two pin writes, so it can be timed exactly.
    #[inline(always)]
    pub fn latch(&mut self) -> Result<(), Error<S::Error, L::Error>> {
        self.pulse_latch()
    }
}

impl<S: Shift, L, E, const CHIPS: usize, const BYTES: usize> Chain<BYTES>
    for Stp16cp05<S, L, E, CHIPS>
where
    L: OutputPin,
    E: PinGroup<CHIPS, Error = L::Error>,
{
    type Error = Error<S::Error, L::Error>;

    #[inline]
    fn show(&mut self, bytes: &[u8; BYTES]) -> Result<(), Self::Error> {
        self.load(bytes)?;
        self.latch()
    }
}

#[cfg(feature = "async")]
impl<S: AsyncShift, L, E, const CHIPS: usize, const BYTES: usize> AsyncChain<BYTES>
    for Stp16cp05<S, L, E, CHIPS>
where
    L: OutputPin,
    E: PinGroup<CHIPS, Error = L::Error>,
{
    type Error = Error<S::Error, L::Error>;

    async fn show_async(&mut self, bytes: &[u8; BYTES]) -> Result<(), Self::Error> {
        let shifted = self.chain.registers().shift_async(bytes).await;
        shifted.map_err(Error::Shift)?;
        self.loaded::<BYTES>();
        self.pulse_latch()
    }
}
