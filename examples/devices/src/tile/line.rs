//! The controller's way to the first module, and back from the last.

use embedded_hal::delay::DelayNs;
use embedded_io::{Read, ReadReady, Write};
use ledproto::tile::{Character, Mode};

/// A time, in characters with two stop bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharacterTimes(pub u16);

/// A UART that sends two stop bits, and receives from the return line.
pub trait Line {
    /// Why it failed.
    type Error;

    /// The mode that it is set to.
    fn mode(&self) -> Mode;

    /// Sends characters. They need not have left when it returns.
    fn send(&mut self, characters: impl Iterator<Item = Character>) -> Result<(), Self::Error>;

    /// Keeps the line idle for at least `time` after the last character has left.
    fn pause(&mut self, time: CharacterTimes) -> Result<(), Self::Error>;

    /// The next character of the return line, or `None` if none comes for `patience`.
    fn receive(&mut self, patience: CharacterTimes) -> Result<Option<Character>, Self::Error>;
}

/// An embedded-io port at 8N2 as a [`Line`] in hex mode. embedded-io has no ninth bit, so for that
/// mode implement `Line` on the UART itself.
#[derive(Debug)]
pub struct SerialLine<P, D> {
    port: P,
    delay: D,
    bit_ns: u32,
}

impl<P, D> SerialLine<P, D> {
    const BITS: u32 = 11;

    /// `BAUD` is what the port is set to.
    pub const fn new<const BAUD: u32>(port: P, delay: D) -> Self {
        const { assert!(BAUD >= 300, "the line needs 300 baud or more") };
        Self {
            port,
            delay,
            bit_ns: 1_000_000_000u32.div_ceil(BAUD),
        }
    }

    /// Hands the port and the delay back.
    pub fn release(self) -> (P, D) {
        (self.port, self.delay)
    }
}

impl<P: Read + ReadReady + Write, D: DelayNs> Line for SerialLine<P, D> {
    type Error = P::Error;

    fn mode(&self) -> Mode {
        Mode::Hex
    }

    fn send(&mut self, mut characters: impl Iterator<Item = Character>) -> Result<(), P::Error> {
        characters.try_for_each(|character| self.port.write_all(&[character.byte]))
    }

    fn pause(&mut self, time: CharacterTimes) -> Result<(), P::Error> {
        self.port.flush()?;
        (0..time.0).for_each(|_| self.delay.delay_ns(Self::BITS * self.bit_ns));
        Ok(())
    }

    fn receive(&mut self, patience: CharacterTimes) -> Result<Option<Character>, P::Error> {
        let mut byte = [0];
        for _ in 0..=Self::BITS * u32::from(patience.0) {
            if self.port.read_ready()? && self.port.read(&mut byte)? == 1 {
                return Ok(Some(byte[0].into()));
            }
            self.delay.delay_ns(self.bit_ns);
        }
        Ok(None)
    }
}
