//! An I²C master on two pins.
//!
//! Unlike the TWI it cannot hang on a disturbed bus, and it can free a chip that a reset left in
//! the middle of a byte.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{self, ErrorKind, ErrorType, NoAcknowledgeSource, Operation};

use crate::delay::Delay;
use crate::gpio::OpenDrain;

/// The only master of a bus with pull-ups, at under 100 kHz. EEPROMs do not stretch the clock, and
/// it does not wait for a device that does.
pub struct I2c {
    /// SDA.
    pub data: OpenDrain,
    /// SCL.
    pub clock: OpenDrain,
}

impl I2c {
    /// One clock pulse, which ends with the clock high. Gives the data line's level then.
    #[inline(never)]
    fn bit(&mut self, high: bool) -> bool {
        self.clock.pull(true);
        self.data.pull(!high);
        Delay.delay_us(4);
        self.clock.pull(false);
        Delay.delay_us(4);
        self.data.is_high()
    }

    fn byte(&mut self, byte: u8) -> u8 {
        (0..8u8).fold(byte, |bits, _| bits << 1 | u8::from(self.bit(bits >= 0x80)))
    }

    fn send(&mut self, byte: u8, source: NoAcknowledgeSource) -> Result<(), ErrorKind> {
        self.byte(byte);
        (!self.bit(true))
            .then_some(())
            .ok_or(ErrorKind::NoAcknowledge(source))
    }

    /// A start is data falling while the clock is high, and a stop is data rising.
    fn condition(&mut self, start: bool) {
        self.data.pull(start);
        Delay.delay_us(5);
    }

    fn transfer(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let (mut rest, mut reading) = (operations, None);
        while let [operation, later @ ..] = rest {
            let is_read = matches!(operation, Operation::Read(_));
            if reading.replace(is_read) != Some(is_read) {
                // A chip that holds data low lets go within nine clocks.
                (0..9u8)
                    .any(|_| self.bit(true))
                    .then_some(())
                    .ok_or(ErrorKind::Bus)?;
                self.condition(true);
                self.send(
                    address << 1 | u8::from(is_read),
                    NoAcknowledgeSource::Address,
                )?;
            }
            match operation {
                Operation::Write(bytes) => {
                    bytes
                        .iter()
                        .try_for_each(|&byte| self.send(byte, NoAcknowledgeSource::Data))?;
                }
                Operation::Read(bytes) => {
                    let (count, ends) = (bytes.len(), !matches!(later, [Operation::Read(_), ..]));
                    for (index, byte) in bytes.iter_mut().enumerate() {
                        *byte = self.byte(0xFF);
                        self.bit(ends && index + 1 == count);
                    }
                }
            }
            rest = later;
        }
        Ok(())
    }
}

impl ErrorType for I2c {
    type Error = ErrorKind;
}

impl i2c::I2c for I2c {
    #[inline(never)]
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let outcome = self.transfer(address, operations);
        self.bit(false);
        self.condition(false);
        outcome
    }
}
