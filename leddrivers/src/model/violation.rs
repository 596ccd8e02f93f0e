//! The record of what a model found wrong.

use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;

/// Something that a datasheet forbids, with its time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation<F> {
    /// When it happened.
    pub at: Duration,
    /// What happened.
    pub fault: F,
}

impl<F: fmt::Display> fmt::Display for Violation<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:?}: {}", self.at, self.fault)
    }
}

impl<F: fmt::Debug + fmt::Display> core::error::Error for Violation<F> {}

/// Counts all violations and keeps the first 64, since a fault in a scan repeats without end.
#[derive(Clone, Debug)]
pub struct Violations<F> {
    kept: Vec<Violation<F>>,
    count: u64,
}

impl<F: Clone> Violations<F> {
    const KEPT: usize = 64;

    /// An empty record.
    pub const fn new() -> Self {
        Self {
            kept: Vec::new(),
            count: 0,
        }
    }

    /// Records one.
    pub fn report(&mut self, at: Duration, fault: F) {
        self.count += 1;
        if self.kept.len() < Self::KEPT {
            self.kept.push(Violation { at, fault });
        }
    }

    /// How many there were.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Those that were kept, oldest first.
    pub fn as_slice(&self) -> &[Violation<F>] {
        &self.kept
    }

    /// Fails with the first.
    pub fn check(&self) -> Result<(), Violation<F>> {
        self.kept.first().cloned().map_or(Ok(()), Err)
    }
}

impl<F: Clone> Default for Violations<F> {
    fn default() -> Self {
        Self::new()
    }
}
