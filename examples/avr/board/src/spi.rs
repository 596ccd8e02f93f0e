//! The SPI port as a bus master, in mode 0 at half the CPU's clock.

use core::convert::Infallible;

use embedded_hal::digital::PinState;
use embedded_hal::spi::{ErrorType, SpiBus};

use crate::gpio::pin;
use crate::pac::SPI;

/// MOSI on PB3, MISO on PB4 and SCK on PB5.
pub struct Spi(SPI);

impl Spi {
    /// Switches the port on. PB2 becomes a low output, since as an input it would end master mode.
    #[inline]
    pub fn new(spi: SPI) -> Self {
        const { pin("PB2") }.into_output(PinState::Low);
        const { pin("PB3") }.into_output(PinState::Low);
        const { pin("PB5") }.into_output(PinState::Low);
        spi.spsr().write(|w| w.spi2x().set_bit());
        spi.spcr().write(|w| w.spe().set_bit().mstr().set_bit());
        Self(spi)
    }

    #[inline(always)]
    fn send(&mut self, byte: u8) {
        self.0.spdr().write(|w| w.set(byte));
        while self.0.spsr().read().spif().bit_is_clear() {}
    }

    fn exchange(&mut self, byte: u8) -> u8 {
        self.send(byte);
        self.0.spdr().read().bits()
    }
}

impl ErrorType for Spi {
    type Error = Infallible;
}

impl SpiBus for Spi {
    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.transfer(bytes, &[])
    }

    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        // A loop's own work would take half as long as each byte does.
        let (fours, rest) = bytes.as_chunks();
        for &[first, second, third, fourth] in fours {
            self.send(first);
            self.send(second);
            self.send(third);
            self.send(fourth);
        }
        rest.iter().for_each(|&byte| self.send(byte));
        Ok(())
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        let mut write = write.iter().copied();
        read.fill_with(|| self.exchange(write.next().unwrap_or(0)));
        write.for_each(|byte| self.send(byte));
        Ok(())
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes
            .iter_mut()
            .for_each(|byte| *byte = self.exchange(*byte));
        Ok(())
    }

    /// Each byte has left by the time that its call returns.
    #[inline(always)]
    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
