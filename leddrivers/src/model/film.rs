//! The light of a scanned display, cut into frames.

use core::time::Duration;

use super::Exposure;

/// Adds up light twice: for each frame of the scan, and over all of them.
#[derive(Clone, Debug)]
pub(super) struct Film {
    rows: usize,
    columns: usize,
    frames: u64,
    frame: Option<Exposure>,
    last_frame: Option<Exposure>,
    exposure: Exposure,
}

impl Film {
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        Self {
            rows,
            columns,
            frames: 0,
            frame: None,
            last_frame: None,
            exposure: Exposure::new(rows, columns, Duration::ZERO),
        }
    }

    pub(super) fn last_frame(&self) -> Option<&Exposure> {
        self.last_frame.as_ref()
    }

    pub(super) fn frames(&self) -> u64 {
        self.frames
    }

    pub(super) fn exposure(&self) -> &Exposure {
        &self.exposure
    }

    pub(super) fn restart_exposure(&mut self) {
        self.exposure = Exposure::new(self.rows, self.columns, self.exposure.end);
    }

    pub(super) fn add(&mut self, row: usize, column: usize, light: Duration) {
        for exposure in self.frame.iter_mut().chain([&mut self.exposure]) {
            exposure.add(row, column, light);
        }
    }

    /// All light up to `now` has been added.
    pub(super) fn counted_to(&mut self, now: Duration) {
        self.exposure.end = self.exposure.end.max(now);
    }

    /// The scan starts again, which makes the frame before a whole one.
    pub(super) fn begin_frame(&mut self, at: Duration) {
        let next = Exposure::new(self.rows, self.columns, at);
        if let Some(mut whole) = self.frame.replace(next) {
            whole.end = at;
            (self.last_frame, self.frames) = (Some(whole), self.frames + 1);
        }
    }
}
