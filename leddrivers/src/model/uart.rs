//! A microcontroller's serial port, as a HAL would offer it.

use alloc::collections::VecDeque;
use core::convert::Infallible;
use core::time::Duration;

use embedded_io::{ErrorType, Read, ReadReady, Write};

use super::{Model, Wire};

/// A serial port (8N1) whose transmit line is wired to a model.
///
/// Like a real one, `write` returns before the bytes have left and `flush` waits for the last stop
/// bit. Reading gives what the test put in with [`receive`](Self::receive), and then the end of the
/// stream.
pub struct Uart<M: Model> {
    line: Wire<M>,
    baud: u32,
    busy_until: Duration,
    received: VecDeque<u8>,
}

impl<M: Model> Uart<M> {
    /// A port with an idle line.
    pub fn new(line: Wire<M>, baud: u32) -> Self {
        Self {
            line,
            baud: baud.max(1),
            busy_until: Duration::ZERO,
            received: VecDeque::new(),
        }
    }

    /// Adds bytes for the code under test to read.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.received.extend(bytes);
    }
}

impl<M: Model> ErrorType for Uart<M> {
    type Error = Infallible;
}

impl<M: Model> Write for Uart<M> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        for &byte in bytes {
            let start = self.busy_until.max(self.line.clock().now());
            let after = |bits| start + Duration::from_secs(bits) / self.baud;
            let character = 1 << 9 | u16::from(byte) << 1;
            for bit in 0..10 {
                self.line.schedule(after(bit), character >> bit & 1 == 1);
            }
            self.busy_until = after(10);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        self.line.clock().advance_to(self.busy_until);
        Ok(())
    }
}

impl<M: Model> Read for Uart<M> {
    fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Infallible> {
        let count = bytes.len().min(self.received.len());
        for (slot, byte) in bytes.iter_mut().zip(self.received.drain(..count)) {
            *slot = byte;
        }
        Ok(count)
    }
}

impl<M: Model> ReadReady for Uart<M> {
    fn read_ready(&mut self) -> Result<bool, Infallible> {
        Ok(!self.received.is_empty())
    }
}

/// Needs the feature `async`.
#[cfg(feature = "async")]
impl<M: Model> embedded_io_async::Write for Uart<M> {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), Infallible> {
        Write::flush(self)
    }
}

/// Needs the feature `async`.
#[cfg(feature = "async")]
impl<M: Model> embedded_io_async::Read for Uart<M> {
    async fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Infallible> {
        Read::read(self, bytes)
    }
}
