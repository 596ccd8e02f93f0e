//! What boards with a scanned matrix measure alike.

use std::time::Duration;

use anyhow::Result;
use leddrivers::model::matrix::{Matrix, Pin};
use leddrivers::model::{Exposure, Model};
use rig_report::Stats;

/// A frame older than this is no longer what the eye sees.
const AFTERGLOW: Duration = Duration::from_millis(50);

/// The matrix model, with the start of its scan noted so that start-up stays out of the averages.
pub struct ScannedMatrix {
    /// The model.
    pub leds: Matrix,
    /// The end of the first whole frame, and the rows' time until then.
    first: Option<(Duration, Duration)>,
}

impl ScannedMatrix {
    /// Watches `leds`.
    pub fn new(leds: Matrix) -> Self {
        Self { leds, first: None }
    }

    /// Follows an edge.
    pub fn set(&mut self, at: Duration, pin: Pin, high: bool) {
        self.leds.set(at, pin, high);
        if self.first.is_none() && self.leds.frames() == 1 {
            self.first = Some((at, self.leds.row_time()));
        }
    }

    /// Brings the model up to `now`, and fails with its first violation.
    pub fn check(&mut self, now: Duration) -> Result<()> {
        self.leds.advance(now);
        Ok(self.leds.violations().check()?)
    }

    /// The last whole frame, unless scanning has stopped since.
    pub fn frame(&self, now: Duration) -> Option<&Exposure> {
        self.leds
            .last_frame()
            .filter(|frame| now < frame.end + AFTERGLOW)
    }

    /// Adds `refresh_hz` and `rows_lit_percent`.
    pub fn stats(&self, now: Duration, stats: &mut Stats) {
        let (mut refresh, mut lit) = (0.0, 0.0);
        if let (Some((start, lit_before)), Some(last)) = (self.first, self.leds.last_frame())
            && last.end > start
        {
            refresh = (self.leds.frames() - 1) as f64 / (last.end - start).as_secs_f64();
            lit = 100.0 * (self.leds.row_time() - lit_before).div_duration_f64(now - start);
        }
        stats.set("refresh_hz", format_args!("{refresh:.1}"));
        stats.set("rows_lit_percent", format_args!("{lit:.1}"));
    }
}
