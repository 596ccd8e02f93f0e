//! The timing of a 1-Wire bus, with a scan interrupt running.

use embedded_hal::delay::DelayNs;

use crate::delay::Delay;
use crate::gpio::OpenDrain;

/// A bus with a 4.7 kΩ pull-up. Interrupts wait 14 µs at most.
pub struct OneWire(pub OpenDrain);

impl ledproto::ds18x20::OneWire for OneWire {
    fn reset(&mut self) {
        self.0.pull(true);
        Delay.delay_us(480);
        self.0.pull(false);
        Delay.delay_us(480);
    }

    /// A 0 may last from 60 to 120 µs, which has room for interrupts. A 1 must end within 15 µs,
    /// and that is also how long a device's answer holds.
    fn slot(&mut self, bit: bool) -> bool {
        let level = avr_device::interrupt::free(|_| {
            self.0.pull(true);
            Delay.delay_us(1);
            bit && {
                self.0.pull(false);
                Delay.delay_us(9);
                self.0.is_high()
            }
        });
        Delay.delay_us(58);
        self.0.pull(false);
        Delay.delay_us(3);
        level
    }
}
