//! The USART, at 8N1.

use crate::pac::USART;

/// A port that never waits. The chip holds two received bytes, so poll it at least that often.
pub struct Serial(USART);

impl Serial {
    /// Switches the port on. A rate that the crystal cannot make within 2% does not compile.
    pub fn new<const BAUD: u32>(usart: USART) -> Self {
        let divisor = const {
            let divisor = crate::baud_divisor(BAUD);
            assert!(divisor <= 256, "this port's slowest rate is 4800 baud");
            (divisor - 1) as u8
        };
        usart.ubrrl().write(|w| w.set(divisor));
        usart.ucsrb().write(|w| w.rxen().set_bit().txen().set_bit());
        Self(usart)
    }

    /// The oldest byte that has arrived.
    #[inline]
    pub fn receive(&mut self) -> Option<u8> {
        let has_byte = self.0.ucsra().read().rxc().bit_is_set();
        has_byte.then(|| self.0.udr().read().bits())
    }

    /// If the transmitter has room, sends the byte that `next` gives.
    #[inline]
    pub fn transmit(&mut self, next: impl FnOnce() -> Option<u8>) {
        if self.0.ucsra().read().udre().bit_is_set()
            && let Some(byte) = next()
        {
            self.0.udr().write(|w| w.set(byte));
        }
    }
}
