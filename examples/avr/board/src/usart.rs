//! The first USART, at 8N1, with a receive queue.

use core::convert::Infallible;

use embedded_io::{ErrorType, Read, ReadReady, Write};

use crate::pac::USART0;
use crate::shared::{Byte, Queue};

/// Received bytes that wait for the main loop.
#[repr(C)]
pub struct Inbox<const N: usize> {
    /// 1 once a byte has been dropped because the queue was full. It comes first, where the rig reads it.
    dropped: Byte,
    queue: Queue<N>,
}

impl<const N: usize> Inbox<N> {
    /// An empty inbox.
    pub const fn new() -> Self {
        Self {
            dropped: Byte::new(0),
            queue: Queue::new(),
        }
    }

    /// Moves what the USART has received into the queue.
    ///
    /// Call it from one interrupt only: the USART's own, or any that comes at least once in two
    /// characters' time, which is how long the chip's buffer lasts.
    #[inline(always)]
    pub fn collect(&self) {
        // SAFETY: `Serial` leaves receiving to this function.
        let usart = unsafe { USART0::steal() };
        while usart.ucsr0a().read().rxc0().bit_is_set() {
            if !self.queue.push(usart.udr0().read().bits()) {
                self.dropped.set(1);
            }
        }
    }
}

impl<const N: usize> Default for Inbox<N> {
    fn default() -> Self {
        Self::new()
    }
}

/// The port as embedded-io sees it. It reads from an [`Inbox`], and waits while it writes.
pub struct Serial<const N: usize> {
    usart: USART0,
    inbox: &'static Inbox<N>,
    has_written: bool,
}

impl<const N: usize> Serial<N> {
    /// Switches the port on. A rate that the crystal cannot make within 2% does not compile.
    pub fn new<const BAUD: u32>(usart: USART0, inbox: &'static Inbox<N>) -> Self {
        let divisor = const { crate::baud_divisor(BAUD) };
        usart.ubrr0().write(|w| w.set(divisor - 1));
        usart.ucsr0a().reset();
        usart
            .ucsr0b()
            .write(|w| w.rxen0().set_bit().txen0().set_bit());
        Self {
            usart,
            inbox,
            has_written: false,
        }
    }

    /// Raises the receive interrupt for each byte. Its handler calls [`Inbox::collect`].
    pub fn listen(&mut self) {
        self.usart.ucsr0b().modify(|_, w| w.rxcie0().set_bit());
    }

    /// The next byte, if one has come.
    #[inline]
    pub fn receive(&mut self) -> Option<u8> {
        self.inbox.queue.pop()
    }
}

impl<const N: usize> ErrorType for Serial<N> {
    type Error = Infallible;
}

impl<const N: usize> ReadReady for Serial<N> {
    fn read_ready(&mut self) -> Result<bool, Infallible> {
        Ok(!self.inbox.queue.is_empty())
    }
}

impl<const N: usize> Read for Serial<N> {
    #[inline]
    fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Infallible> {
        let Some(slot) = bytes.first_mut() else {
            return Ok(0);
        };
        loop {
            if let Some(byte) = self.inbox.queue.pop() {
                *slot = byte;
                return Ok(1);
            }
        }
    }
}

impl<const N: usize> Write for Serial<N> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        for &byte in bytes {
            while self.usart.ucsr0a().read().udre0().bit_is_clear() {}
            // TXC is cleared just after the write, so that only this byte's end can set it.
            avr_device::interrupt::free(|_| {
                self.usart.udr0().write(|w| w.set(byte));
                self.usart.ucsr0a().write(|w| w.txc0().set_bit());
            });
            self.has_written = true;
        }
        Ok(bytes.len())
    }

    /// Waits until the last stop bit has left the shift register.
    fn flush(&mut self) -> Result<(), Infallible> {
        while self.has_written && self.usart.ucsr0a().read().txc0().bit_is_clear() {}
        Ok(())
    }
}
