//! Lines that reach a board through a transistor with a collector resistor.

use alloc::vec::Vec;
use core::time::Duration;

use super::{Model, Violations};

/// A model behind inverting transistors. A line falls at once and rises slowly, so a high level
/// that is too short never arrives.
pub struct Transistors<M: Model> {
    /// What the lines lead to.
    pub board: M,
    rise: Duration,
    lines: Vec<Line<M::Pin>>,
}

struct Line<P> {
    pin: P,
    conducting: bool,
    /// While it is rising, when it will be high.
    high_at: Option<Duration>,
}

impl<M: Model<Pin: PartialEq>> Transistors<M> {
    /// Within the 10 µs that our drivers give every level by default.
    pub const RISE: Duration = Duration::from_micros(9);

    /// Puts a transistor into each of `lines`. They start out conducting, as with a pull-up on each
    /// base, so the board's inputs are low.
    pub fn new(board: M, lines: &[M::Pin], rise: Duration) -> Self {
        let lines = lines.iter().map(|&pin| Line {
            pin,
            conducting: true,
            high_at: None,
        });
        Self {
            board,
            rise,
            lines: lines.collect(),
        }
    }

    fn deliver(&mut self, until: Duration) {
        while let Some(line) = (self.lines.iter_mut())
            .filter(|line| line.high_at.is_some_and(|at| at <= until))
            .min_by_key(|line| line.high_at)
        {
            self.board
                .set(line.high_at.take().unwrap_or(until), line.pin, true);
        }
    }
}

impl<M: Model<Pin: PartialEq>> Model for Transistors<M> {
    type Pin = M::Pin;
    type Fault = M::Fault;

    fn set(&mut self, at: Duration, pin: M::Pin, high: bool) {
        self.deliver(at);
        match self.lines.iter_mut().find(|line| line.pin == pin) {
            None => self.board.set(at, pin, high),
            Some(line) if line.conducting == high => {}
            Some(line) => {
                (line.conducting, line.high_at) = (high, (!high).then_some(at + self.rise));
                self.board.set(at, pin, false);
            }
        }
    }

    fn advance(&mut self, to: Duration) {
        self.deliver(to);
        self.board.advance(to);
    }

    fn violations(&self) -> &Violations<M::Fault> {
        self.board.violations()
    }
}
