//! One DS18x20, read a byte at a time.

use super::{Family, Temperature};

/// The rest between measurements, which also keeps the sensor from warming itself.
const REST_MS: u32 = 2_000;
/// A temperature stands through so many failed measurements in a row.
const FAILURES: u8 = 3;

/// The timing of a 1-Wire bus.
///
/// The onewire crate does not fit here: a scan interrupt must not come within the first 15 µs of a
/// slot, but must go on between slots, and that crate hides its slots.
pub trait OneWire {
    /// Sends a reset pulse, and waits out the devices' answer.
    fn reset(&mut self);

    /// Sends one bit, and gives the line's level in that slot. Sending 1 reads a bit.
    fn slot(&mut self, bit: bool) -> bool;
}

/// The only thermometer on a bus. It measures every 3 s, and never waits.
///
/// ```
/// use ledproto::ds18x20::{OneWire, Thermometer};
///
/// // On a board, this times an open-drain pin.
/// struct NothingThere;
///
/// impl OneWire for NothingThere {
///     fn reset(&mut self) {}
///     fn slot(&mut self, bit: bool) -> bool {
///         bit
///     }
/// }
///
/// let mut thermometer = Thermometer::new();
/// assert!((0..5000).all(|ms| thermometer.poll(ms, &mut NothingThere).is_none()));
/// ```
#[derive(Clone, Debug)]
pub struct Thermometer {
    step: u8,
    since_ms: u32,
    rom: [u8; 8],
    scratchpad: [u8; 9],
    failures: u8,
    temperature: Option<Temperature>,
}

impl Thermometer {
    /// A thermometer that has measured nothing.
    pub const fn new() -> Self {
        Self {
            step: 0,
            since_ms: 0,
            rom: [0; 8],
            scratchpad: [0; 9],
            failures: 0,
            temperature: None,
        }
    }

    /// Does one reset or one byte on the bus, if one is due, and gives the latest temperature.
    /// Four failed measurements in a row make that unknown. The count of milliseconds may wrap.
    pub fn poll(&mut self, now_ms: u32, bus: &mut impl OneWire) -> Option<Temperature> {
        let waited = now_ms.wrapping_sub(self.since_ms);
        let (byte, answer) = match self.step {
            0 | 10 | 14 => (None, None),
            1 => (Some(super::READ_ROM), None),
            step @ 2..10 => (Some(0xFF), self.rom.get_mut(usize::from(step - 2))),
            11 | 15 => (Some(super::SKIP_ROM), None),
            12 => (Some(super::CONVERT), None),
            16 => (Some(super::READ_SCRATCHPAD), None),
            step @ 17..26 => (Some(0xFF), self.scratchpad.get_mut(usize::from(step - 17))),
            13 if waited > super::CONVERSION_MS => return self.go_to(14, now_ms),
            26 => return self.finish(now_ms),
            27.. if waited >= REST_MS => return self.go_to(0, now_ms),
            _ => return self.temperature,
        };
        match byte {
            None => bus.reset(),
            Some(byte) => {
                let read = (0..8u8).fold(byte, |bits, _| {
                    bits >> 1 | u8::from(bus.slot(bits & 1 == 1)) << 7
                });
                answer.into_iter().for_each(|answer| *answer = read);
            }
        }
        self.go_to(self.step + 1, now_ms)
    }

    fn finish(&mut self, now_ms: u32) -> Option<Temperature> {
        match Family::from_rom(&self.rom).and_then(|family| family.temperature(&self.scratchpad)) {
            Ok(temperature) => (self.temperature, self.failures) = (Some(temperature), 0),
            Err(_) if self.failures < FAILURES => self.failures += 1,
            Err(_) => self.temperature = None,
        }
        self.go_to(27, now_ms)
    }

    fn go_to(&mut self, step: u8, now_ms: u32) -> Option<Temperature> {
        (self.step, self.since_ms) = (step, now_ms);
        self.temperature
    }
}

impl Default for Thermometer {
    fn default() -> Self {
        Self::new()
    }
}
