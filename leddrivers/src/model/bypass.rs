//! The switch of a daisy-chained module, which gives its output either its UART or its input.
//!
//! ```
//! use core::time::Duration;
//! use leddrivers::model::Model;
//! use leddrivers::model::bypass::{Bypass, Passage, Source};
//!
//! let micros = Duration::from_micros;
//! let mut switch = Bypass::new();
//! switch.set(micros(500), (), true);
//! assert_eq!(switch.pass(Source::Uart, micros(0)..micros(260)), Passage::Whole);
//! assert_eq!(switch.pass(Source::Uart, micros(260)..micros(520)), Passage::Cut);
//! assert_eq!(switch.pass(Source::Uart, micros(520)..micros(780)), Passage::Blocked);
//! assert_eq!(switch.violations().count(), 1);
//! ```

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use core::time::Duration;

use super::{Model, Violations};

/// One of the switch's two inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The module's own transmitter, while the control line is low.
    Uart,
    /// The module's input, while it is high.
    Input,
}

/// What reached the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    /// All of the character.
    Whole,
    /// None of it.
    Blocked,
    /// A part.
    Cut,
}

/// The switch moved during a character from this source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut(pub Source);

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Source::Uart => "the switch cut a character that the module was sending",
            Source::Input => "the switch cut a character that was coming in",
        })
    }
}

/// The switch. Its one pin is the control line, which starts low.
#[derive(Clone, Debug, Default)]
pub struct Bypass {
    moves: Vec<Duration>,
    violations: Violations<Cut>,
}

impl Bypass {
    /// A switch that passes the UART.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the input is connected to the output.
    pub fn is_closed(&self) -> bool {
        self.moves.len() % 2 == 1
    }

    /// Each time that it has moved.
    pub fn moves(&self) -> &[Duration] {
        &self.moves
    }

    /// What became of a character that needed the line for `time`, which must be over.
    pub fn pass(&mut self, source: Source, time: Range<Duration>) -> Passage {
        let before = self.moves.partition_point(|&at| at <= time.start);
        match self.moves.get(before) {
            Some(&at) if at < time.end => {
                self.violations.report(at, Cut(source));
                Passage::Cut
            }
            _ if (before % 2 == 1) == (source == Source::Input) => Passage::Whole,
            _ => Passage::Blocked,
        }
    }
}

impl Model for Bypass {
    type Pin = ();
    type Fault = Cut;

    fn set(&mut self, at: Duration, (): (), high: bool) {
        if high != self.is_closed() {
            self.moves.push(at);
        }
    }

    fn advance(&mut self, _: Duration) {}

    fn violations(&self) -> &Violations<Cut> {
        &self.violations
    }
}
