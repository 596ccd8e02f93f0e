//! The first USART a character at a time, with its ninth bit and its faults.

use crate::pac::USART0;

/// A character, and what the USART knows of it.
pub struct Received {
    /// Its low eight bits.
    pub byte: u8,
    /// Its ninth, which means nothing on a line of eight.
    pub ninth: bool,
    /// Its stop bit was low.
    pub has_framing_error: bool,
    /// Characters were lost before it.
    pub follows_overrun: bool,
}

/// The port, at 8N1 or 9N1. No call waits. `USART_RX` comes for each character, and `USART_TX`
/// when the last stop bit of all that was sent has left.
pub struct CharacterPort(USART0);

impl CharacterPort {
    /// Switches the port on. A rate that the crystal cannot make within 2% does not compile.
    #[inline]
    pub fn new<const BAUD: u32>(usart: USART0, nine_bit: bool) -> Self {
        let divisor = const { crate::baud_divisor(BAUD) };
        usart.ubrr0().write(|w| w.set(divisor - 1));
        usart.ucsr0b().write(|w| {
            w.rxen0().set_bit().txen0().set_bit();
            w.rxcie0().set_bit().txcie0().set_bit();
            w.ucsz02().bit(nine_bit)
        });
        Self(usart)
    }

    /// Takes the character that raised the interrupt.
    #[inline(always)]
    pub fn receive(&mut self) -> Received {
        // Reading the data moves the next character's flags and ninth bit up.
        let (flags, control) = (self.0.ucsr0a().read(), self.0.ucsr0b().read());
        Received {
            byte: self.0.udr0().read().bits(),
            ninth: control.rxb80().bit() && control.ucsz02().bit(),
            has_framing_error: flags.fe0().bit(),
            follows_overrun: flags.dor0().bit(),
        }
    }

    /// Whether [`send`](Self::send) may be called.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.0.ucsr0a().read().udre0().bit()
    }

    /// Sends a character. Call it with interrupts off.
    #[inline(always)]
    pub fn send(&mut self, byte: u8, ninth: bool) {
        self.0.ucsr0b().modify(|_, w| w.txb80().bit(ninth));
        self.0.udr0().write(|w| w.set(byte));
        // TXC is cleared just after the write, so that only this character's end can set it.
        self.0.ucsr0a().write(|w| w.txc0().set_bit());
    }
}
