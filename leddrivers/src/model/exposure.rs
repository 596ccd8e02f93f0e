//! Light, added up over a span of time.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::time::Duration;

/// How long each LED of a grid shone, as a photograph would show it.
///
/// It prints with `#` for every LED that got any light and `.` for the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exposure {
    /// When the shutter opened.
    pub start: Duration,
    /// When it closed.
    pub end: Duration,
    columns: usize,
    light: Vec<Duration>,
}

impl Exposure {
    /// A dark exposure that begins at `start`.
    pub fn new(rows: usize, columns: usize, start: Duration) -> Self {
        Self {
            start,
            end: start,
            columns,
            light: vec![Duration::ZERO; rows * columns],
        }
    }

    /// Adds light to one LED, if there is such an LED.
    pub fn add(&mut self, row: usize, column: usize, light: Duration) {
        if let Some(sum) = self.place(row, column).map(|at| &mut self.light[at]) {
            *sum += light;
        }
    }

    /// One LED's light. Zero outside the grid.
    pub fn light(&self, row: usize, column: usize) -> Duration {
        self.place(row, column)
            .map_or(Duration::ZERO, |at| self.light[at])
    }

    /// Each row's light, top first.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Duration]> {
        self.light.chunks(self.columns.max(1))
    }

    /// How long the shutter was open.
    pub fn length(&self) -> Duration {
        self.end.saturating_sub(self.start)
    }

    fn place(&self, row: usize, column: usize) -> Option<usize> {
        let at = row.checked_mul(self.columns)?.checked_add(column)?;
        (column < self.columns && at < self.light.len()).then_some(at)
    }
}

impl fmt::Display for Exposure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.rows() {
            for light in row {
                f.write_char(if light.is_zero() { '.' } else { '#' })?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}
