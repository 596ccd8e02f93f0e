//! Brightness from a light-to-frequency converter, such as the TSL235, on a counter's input.
//!
//! ```
//! use leddrivers::{Instant, light_sensor::LightSensor};
//! use ledframes::light::Brightness;
//!
//! // Ten seconds of 10 kHz. On a board, `pulses` is what a hardware counter reads.
//! let (mut sensor, mut brightness) = (LightSensor::new(), Brightness::FULL);
//! for ms in 0..10_000 {
//!     let pulses = (10 * ms) as u16;
//!     brightness = sensor.poll(Instant(ms), pulses);
//! }
//! assert_eq!(brightness, Brightness(100));
//! ```

use ledframes::light::Brightness;

use crate::Instant;

/// Pulses are counted for this long.
const GATE_MS: u32 = 125;
/// A converter in the dark still gives a pulse now and then. After so many gates with none, a
/// minute, there is no converter.
const SILENT_GATES: u16 = 480;
/// The brightness in the dark.
const DIMMEST: u8 = 4;
/// The time for one step of brightness, so that a passing shadow hardly shows.
const FADE_MS: u32 = 20;

/// `u16::isqrt` brings a table that takes 512 bytes of an AVR's RAM.
fn square_root(value: u16) -> u8 {
    (0..8u8).rfold(0, |root, bit| {
        let trial = root | 1 << bit;
        if u16::from(trial).pow(2) <= value {
            trial
        } else {
            root
        }
    })
}

/// Turns pulses into a brightness: the square root of their frequency in Hz, so full at 65 kHz.
#[derive(Clone, Debug)]
pub struct LightSensor {
    /// When the gate opened, and the count at the last call.
    gate: Option<(Instant, u16)>,
    /// The pulses since it opened. In sunlight the count itself wraps within one gate.
    counted: u16,
    silent_gates: u16,
    faded: Instant,
    goal: u8,
    level: u8,
}

impl LightSensor {
    /// At full brightness.
    pub const fn new() -> Self {
        Self {
            gate: None,
            counted: 0,
            silent_gates: SILENT_GATES,
            faded: Instant(0),
            goal: 255,
            level: 255,
        }
    }

    /// Takes a count of all pulses so far, which may wrap. Call it every 20 ms or sooner.
    ///
    /// After a minute with no pulse it takes the converter for missing, and gives full brightness.
    pub fn poll(&mut self, now: Instant, pulses: u16) -> Brightness {
        let (opened, before) = self.gate.get_or_insert((now, pulses));
        let added = pulses.wrapping_sub(core::mem::replace(before, pulses));
        self.counted = self.counted.saturating_add(added);
        let length = now.millis_since(*opened);
        if length >= GATE_MS {
            *opened = now;
            let counted = core::mem::take(&mut self.counted);
            let hz = u32::from(counted) * 1000 / length;
            self.silent_gates = if counted == 0 {
                self.silent_gates.saturating_add(1)
            } else {
                0
            };
            self.goal = match u16::try_from(hz) {
                Ok(hz) if self.silent_gates < SILENT_GATES => square_root(hz).max(DIMMEST),
                _ => 255,
            };
        }
        if now.millis_since(self.faded) >= FADE_MS {
            self.faded = now;
            self.level = self
                .goal
                .max(self.level.saturating_sub(1))
                .min(self.level.saturating_add(1));
        }
        Brightness(self.level)
    }
}

impl Default for LightSensor {
    fn default() -> Self {
        Self::new()
    }
}
