//! A simple model of the motor, with its controller and the stator's shunts.

use std::time::Duration;

/// The RC filter between the PWM and the controller.
const FILTER_S: f64 = 0.05;
/// Below this share of full input the controller gives no drive.
const DEAD_BAND: f64 = 0.08;
/// A sensorless controller loses a motor that is slower than [`CAUGHT`] under more input than this.
const TOO_SUDDEN: f64 = 0.5;
const CAUGHT: f64 = 3.0;

/// A motor whose speed lags behind its drive, and which does not start if the drive jumps.
#[derive(Debug, Clone)]
pub struct Motor {
    /// Turns a second that full drive gives in the end. At 0 the arm is held fast.
    pub top_speed: f64,
    /// The time in which it makes up 63% of a change of speed.
    pub lag: Duration,
    /// The supply, in volts.
    pub supply: f64,
    /// The current of the rotor's transformer, in amperes.
    pub transformer: f64,
    input: f64,
    speed: f64,
    is_lost: bool,
}

impl Default for Motor {
    fn default() -> Self {
        Self {
            top_speed: 80.0,
            lag: Duration::from_secs(1),
            supply: 11.88,
            transformer: 0.25,
            input: 0.0,
            speed: 0.0,
            is_lost: false,
        }
    }
}

impl Motor {
    /// Lets a millisecond or so pass, in which the PWM was high for the share `duty`.
    pub fn run(&mut self, duty: f64, time: Duration) {
        let approach = |value: &mut f64, goal: f64, lag: f64| {
            *value += (goal - *value) * (1.0 - (-time.as_secs_f64() / lag).exp());
        };
        approach(&mut self.input, duty, FILTER_S);
        self.is_lost |= self.input > TOO_SUDDEN && self.speed < CAUGHT;
        self.is_lost &= self.input > DEAD_BAND;
        let goal = if self.is_lost {
            0.0
        } else {
            self.top_speed * self.drive()
        };
        approach(&mut self.speed, goal, self.lag.as_secs_f64());
        if self.top_speed == 0.0 {
            self.speed = 0.0;
        }
    }

    /// Turns a second.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// The volts at the ADC: the divided supply, and the total, transformer and motor shunts.
    pub fn adc_volts(&self) -> [f64; 4] {
        const ELECTRONICS_A: f64 = 0.05;
        let back = self.speed / self.top_speed.max(1.0);
        let motor = (self.drive() - 0.6 * back).max(0.0);
        let total = motor + self.transformer + ELECTRONICS_A;
        let [total, transformer, motor] =
            [total, self.transformer, motor].map(|amperes| 0.5 * amperes);
        [self.supply * 10.0 / 58.0, total, transformer, motor]
    }

    fn drive(&self) -> f64 {
        (self.input - DEAD_BAND).max(0.0) / (1.0 - DEAD_BAND)
    }
}
