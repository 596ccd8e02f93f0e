//! A serial port behind a half-duplex transceiver, such as the MAX485.
//!
//! Writing takes the bus. Flushing gives it back once the last stop bit has left, and so does
//! reading, so a forgotten flush cannot leave a reader deaf.
//!
//! ```
//! use embedded_io::Write;
//! use leddrivers::model::max485::{Max485, Pin};
//! use leddrivers::model::{Clock, Uart, Wired};
//! use leddrivers::{Polarity, rs485::Rs485};
//!
//! // On a board, these are the HAL's serial port and pin.
//! let chip = Wired::new(&Clock::new(), Max485::new(76_800));
//! let (uart, direction) = (Uart::new(chip.pin(Pin::Data), 76_800), chip.pin(Pin::Direction));
//!
//! let mut port = Rs485::new(uart, direction, Polarity::ActiveHigh)?;
//! port.write_all(b"hello")?;
//! port.flush()?;
//!
//! assert_eq!(chip.model().sent(), b"hello");
//! assert!(chip.model().is_listening());
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```
//!
//! The serial port's own `flush` must wait for the shift register, not only for its buffer. On AVR
//! that is TXC, not UDRE.

use core::fmt;

use embedded_hal::digital::OutputPin;
use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};

use crate::Polarity;

/// The part of the port that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Error<S, P> {
    /// The serial port.
    Serial(S),
    /// The direction pin.
    Direction(P),
}

impl<S: fmt::Display, P: fmt::Debug> fmt::Display for Error<S, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial(error) => write!(f, "the serial port failed: {error}"),
            Self::Direction(error) => write!(f, "the direction pin failed: {error:?}"),
        }
    }
}

impl<S: core::error::Error, P: fmt::Debug> core::error::Error for Error<S, P> {}

impl<S: embedded_io::Error, P: fmt::Debug> embedded_io::Error for Error<S, P> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Serial(error) => error.kind(),
            Self::Direction(_) => ErrorKind::Other,
        }
    }
}

/// A serial port and the pin that is wired to the transceiver's DE and /RE.
#[derive(Debug)]
pub struct Rs485<S, P> {
    serial: S,
    direction: P,
    polarity: Polarity,
    driving: bool,
}

impl<S: ErrorType, P: OutputPin> Rs485<S, P> {
    /// Starts out listening. `polarity` is the level that transmits: high on a MAX485.
    pub fn new(
        serial: S,
        direction: P,
        polarity: Polarity,
    ) -> Result<Self, Error<S::Error, P::Error>> {
        let mut port = Self {
            serial,
            direction,
            polarity,
            driving: true,
        };
        port.drive(false)?;
        Ok(port)
    }

    /// Hands the serial port and the pin back as they are. Flush first.
    pub fn release(self) -> (S, P) {
        (self.serial, self.direction)
    }

    fn drive(&mut self, on: bool) -> Result<(), Error<S::Error, P::Error>> {
        if self.driving != on {
            let level = self.polarity.level(on);
            self.direction.set_state(level).map_err(Error::Direction)?;
            self.driving = on;
        }
        Ok(())
    }

    /// Ends a transfer. One that failed must not go on blocking the bus either.
    fn listen<T>(&mut self, outcome: Result<T, S::Error>) -> Result<T, Error<S::Error, P::Error>> {
        let released = self.drive(false);
        let value = outcome.map_err(Error::Serial)?;
        released.map(|()| value)
    }
}

impl<S: ErrorType, P: OutputPin> ErrorType for Rs485<S, P> {
    type Error = Error<S::Error, P::Error>;
}

impl<S: Write, P: OutputPin> Write for Rs485<S, P> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        if bytes.is_empty() {
            return Ok(0);
        }
        self.drive(true)?;
        (self.serial.write(bytes)).or_else(|error| self.listen(Err(error)))
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        if !self.driving {
            return Ok(());
        }
        let flushed = self.serial.flush();
        self.listen(flushed)
    }
}

impl<S: Read + Write, P: OutputPin> Read for Rs485<S, P> {
    fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Self::Error> {
        self.flush()?;
        self.serial.read(bytes).map_err(Error::Serial)
    }
}

impl<S: ReadReady + Write, P: OutputPin> ReadReady for Rs485<S, P> {
    fn read_ready(&mut self) -> Result<bool, Self::Error> {
        self.flush()?;
        self.serial.read_ready().map_err(Error::Serial)
    }
}

/// If a write or a flush is cancelled, the next flush or read gives the bus back.
///
/// Needs the feature `async`.
#[cfg(feature = "async")]
impl<S: embedded_io_async::Write, P: OutputPin> embedded_io_async::Write for Rs485<S, P> {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        if bytes.is_empty() {
            return Ok(0);
        }
        self.drive(true)?;
        (self.serial.write(bytes).await).or_else(|error| self.listen(Err(error)))
    }

    async fn flush(&mut self) -> Result<(), Self::Error> {
        if !self.driving {
            return Ok(());
        }
        let flushed = self.serial.flush().await;
        self.listen(flushed)
    }
}

/// Needs the feature `async`.
#[cfg(feature = "async")]
impl<S, P> embedded_io_async::Read for Rs485<S, P>
where
    S: embedded_io_async::Read + embedded_io_async::Write,
    P: OutputPin,
{
    async fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Self::Error> {
        embedded_io_async::Write::flush(self).await?;
        self.serial.read(bytes).await.map_err(Error::Serial)
    }
}
