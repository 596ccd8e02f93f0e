//! Soft start and speed control, as one PI controller whose output can only change slowly.

const PERIOD_MS: u8 = 16;

// Duty is in 65,536ths here.
/// The most that it rises in a period, which makes 4.1 s from off to full.
const RISE: i32 = 256;
const FALL: i32 = 2 * RISE;
/// Duty for each turn a minute of error.
const GAIN: i32 = 48;
/// The integral time, in periods.
const INTEGRAL: i32 = 32;

/// Full speed is this many periods running within 1%.
const SETTLING: u8 = 32;

#[derive(Clone, Debug)]
pub(super) struct Governor {
    duty: u16,
    rpm: u16,
    waited_ms: u8,
    periods_on_target: u8,
    has_settled: bool,
}

impl Governor {
    /// No duty yet, on a motor that may still be coasting.
    pub(super) const fn new(rpm: u16) -> Self {
        Self {
            duty: 0,
            rpm,
            waited_ms: 0,
            periods_on_target: 0,
            has_settled: false,
        }
    }

    pub(super) const fn duty(&self) -> u8 {
        (self.duty >> 8) as u8
    }

    pub(super) const fn is_settled(&self) -> bool {
        self.periods_on_target >= SETTLING
    }

    pub(super) fn millisecond(&mut self, rpm: u16, target: u16) {
        self.waited_ms = (self.waited_ms + 1) % PERIOD_MS;
        if self.waited_ms != 0 {
            return;
        }
        self.periods_on_target = match u32::from(rpm.abs_diff(target)) * 100 < target.into() {
            true => self.periods_on_target.saturating_add(1),
            false => 0,
        };
        self.has_settled |= self.is_settled();
        // If the sensor has failed, more power would race the motor unseen until the fault stop.
        if rpm == 0 && self.has_settled {
            return;
        }
        let gained = i32::from(rpm) - i32::from(core::mem::replace(&mut self.rpm, rpm));
        let error = i32::from(target) - i32::from(rpm);
        let change = (GAIN * error / INTEGRAL - GAIN * gained).clamp(-FALL, RISE);
        self.duty = self.duty.saturating_add_signed(change as i16);
    }
}
