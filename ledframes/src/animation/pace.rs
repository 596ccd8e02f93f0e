//! Turns passing time into steps.

/// So many steps in so many milliseconds, with no drift.
///
/// ```
/// let mut pace = ledframes::animation::Pace::new(30, 1000);
/// let steps: u16 = (0..100).map(|_| pace.steps(10)).sum();
/// assert_eq!(steps, 30);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pace {
    steps: u8,
    period_ms: u16,
    credit: u32,
}

impl Pace {
    /// `steps` in every `period_ms`. With a period of 0 there are none.
    pub const fn new(steps: u8, period_ms: u16) -> Self {
        Self {
            steps,
            period_ms,
            credit: 0,
        }
    }

    /// The steps that have become due in `elapsed_ms`.
    pub fn steps(&mut self, elapsed_ms: u16) -> u16 {
        let (period, mut due) = (u32::from(self.period_ms), 0u16);
        if period != 0 {
            self.credit += u32::from(elapsed_ms) * u32::from(self.steps);
            // Usually there is one step or none, and a small chip divides slowly.
            while self.credit >= period {
                (self.credit, due) = (self.credit - period, due.saturating_add(1));
            }
        }
        due
    }
}
