//! A propeller display: STP16CP05s on an [`Arm`], with the chain's last output outermost.
//!
//! ```
//! use core::time::Duration;
//! use leddrivers::model::arm::Arm;
//! use leddrivers::model::propeller::Propeller;
//! use leddrivers::model::{Model, stp16cp05::Pin};
//!
//! let mut display = Propeller::new(2, Arm::new(180, 32));
//! display.arm.set_speed(50.0, 0.0);
//! display.set(Duration::ZERO, Pin::Enable(1), false);
//! display.advance(Duration::from_millis(20));
//! assert!(!display.arm.seen().is_dark(), "the latches power up with a jumble");
//! ```

use alloc::vec::Vec;
use core::time::Duration;

use super::arm::Arm;
use super::shift::Fault;
use super::stp16cp05::{Pin, Stp16cp05};
use super::{Model, Violations};

/// The chips and the arm that carries their LEDs.
#[derive(Clone, Debug)]
pub struct Propeller {
    /// The arm, whose LED 0 is the outermost.
    pub arm: Arm,
    chips: Stp16cp05,
    transparent: bool,
}

impl Propeller {
    /// So many chips on `arm`, which needs 16 LEDs for each.
    pub fn new(chips: usize, arm: Arm) -> Self {
        Self {
            arm,
            chips: Stp16cp05::new(chips),
            transparent: false,
        }
    }
}

impl Model for Propeller {
    type Pin = Pin;
    type Fault = Fault;

    fn set(&mut self, at: Duration, pin: Pin, high: bool) {
        self.chips.set(at, pin, high);
        if pin == Pin::Latch {
            self.transparent = high;
        }
        if self.transparent || matches!(pin, Pin::Enable(_) | Pin::AllEnables) {
            let words = self.chips.lit().into_iter().rev();
            let lit = words.flat_map(|word| (0..16).rev().map(move |bit| word >> bit & 1 == 1));
            let levels: Vec<u8> = lit.map(|lit| if lit { u8::MAX } else { 0 }).collect();
            self.arm.shine(at, &levels);
        }
    }

    fn advance(&mut self, to: Duration) {
        self.arm.advance(to);
    }

    fn violations(&self) -> &Violations<Fault> {
        self.chips.violations()
    }
}
