//! What the [`segment`](crate::segment) and [`ticker`](crate::ticker) signs share: a radio clock, a
//! thermometer, a light sensor and a store.
//!
//! ```
//! use leddevices::Instant;
//! use leddevices::signs::{OneWire, Sensors};
//!
//! struct NoThermometer;
//!
//! impl OneWire for NoThermometer {
//!     fn reset(&mut self) {}
//!     fn slot(&mut self, bit: bool) -> bool {
//!         bit
//!     }
//! }
//!
//! let mut sensors = Sensors::new();
//! let readings = sensors.poll(Instant(0), false, 0, &mut NoThermometer);
//! assert_eq!((readings.time, readings.temperature, readings.daylight.0), (None, None, 255));
//! ```

mod clock;
mod light;
mod link;
mod readings;
mod store;
mod thermometer;

pub use clock::RadioClock;
pub use light::LightSensor;
pub use link::FALLBACK_MS;
pub(crate) use link::Link;
pub use readings::Readings;
pub use store::{Kind, NoEeprom, Store};
pub use thermometer::{OneWire, Thermometer};

use crate::Instant;

/// How long the lines to the display boards take to arrive, through pull-ups of up to 100 kΩ.
pub const LEVEL_NS: u16 = 10_000;

/// All three inputs. Any of them may be missing.
#[derive(Clone, Debug, Default)]
pub struct Sensors {
    clock: RadioClock,
    thermometer: Thermometer,
    light: LightSensor,
}

impl Sensors {
    /// Sensors that know nothing yet.
    pub const fn new() -> Self {
        Self {
            clock: RadioClock::new(),
            thermometer: Thermometer::new(),
            light: LightSensor::new(),
        }
    }

    /// Call this every 10 ms or sooner, with the DCF77 receiver's level and the light sensor's
    /// pulses so far. It spends up to one byte's time on the 1-Wire bus.
    pub fn poll(
        &mut self,
        now: Instant,
        radio: bool,
        light_pulses: u16,
        bus: &mut impl OneWire,
    ) -> Readings {
        Readings {
            time: self.clock.poll(now, radio),
            temperature: self.thermometer.poll(now, bus),
            daylight: self.light.poll(now, light_pulses),
        }
    }
}
