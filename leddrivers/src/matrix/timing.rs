//! Divides a frame's time among rows and bit planes.

use core::fmt;

use crate::Ticks;

/// What a scan should reach, and how fast the chip is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settings {
    /// Counts a second of the timer that calls the scanner.
    pub timer_hz: u32,
    /// The least number of whole frames a second.
    pub refresh_hz: u16,
    /// The dark time between two rows, in which their switches turn off.
    pub gap_ns: u16,
    /// The shortest period that the timer's interrupt can keep up with. Planes shorter than this
    /// are flashed within one call.
    pub step: Ticks,
    /// What [`Columns::flash`](super::Columns::flash) takes for each plane, beyond its light.
    pub flash_overhead: Ticks,
}

impl Settings {
    /// With a gap of 5 µs, an interrupt of 20 µs and 5 µs around each flash, which suits plain
    /// pins on a Cortex-M.
    pub const fn new(timer_hz: u32, refresh_hz: u16) -> Self {
        Self {
            timer_hz,
            refresh_hz,
            gap_ns: 5_000,
            step: Ticks(ticks(20_000, timer_hz) as u16),
            flash_overhead: Ticks(ticks(5_000, timer_hz) as u16),
        }
    }

    /// The ticks that last `ns` or longer.
    pub(crate) const fn ticks(&self, ns: u16) -> u64 {
        ticks(ns, self.timer_hz)
    }

    /// The ticks that each of so many rows has.
    pub(crate) const fn row_time(&self, rows: usize) -> Result<u64, TimingError> {
        match (self.timer_hz as u64).checked_div(self.refresh_hz as u64 * rows as u64) {
            Some(ticks @ ..=0xFFFF) => Ok(ticks),
            Some(ticks) => Err(TimingError::RowTooLong {
                ticks: ticks as u32,
            }),
            None => Err(TimingError::RowTooLong { ticks: u32::MAX }),
        }
    }
}

const SECOND_NS: u64 = 1_000_000_000;

const fn ticks(ns: u16, timer_hz: u32) -> u64 {
    (ns as u64 * timer_hz as u64).div_ceil(SECOND_NS)
}

/// A time in both units, so that no interrupt has to convert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Span {
    /// In the timer's counts.
    pub ticks: Ticks,
    /// In nanoseconds.
    pub ns: u32,
}

impl Span {
    /// A timer that stands still has been refused by then, which the compiler cannot see.
    pub(crate) const fn new(ticks: u64, timer_hz: u32) -> Self {
        Self {
            ticks: Ticks(ticks as u16),
            ns: match (ticks * SECOND_NS).checked_div(timer_hz as u64) {
                Some(ns) => ns as u32,
                None => 0,
            },
        }
    }
}

/// The planes that are too short for a step of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Flashes {
    /// How many of the lowest planes these are.
    pub count: u8,
    /// The length of the lowest. Each further one lasts twice as long as the one before.
    pub unit: Span,
}

/// The plan for scanning `ROWS` rows with `BITS` planes each.
///
/// With [`checked!`](ledframes::checked), settings that cannot work are a compile error:
///
/// ```compile_fail,E0080
/// use leddrivers::matrix::{Settings, Timing};
///
/// // A 1 MHz timer cannot count 16 rows × 255 units, 400 times a second.
/// const TIMING: Timing<16, 8> = ledframes::checked!(Timing::new(Settings::new(1_000_000, 400)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing<const ROWS: usize, const BITS: usize> {
    pub(super) gap: Span,
    pub(super) flashes: Flashes,
    /// The length of the lowest plane that is not flashed.
    pub(super) first_step: Ticks,
    /// The period of the step that changes the row and flashes them.
    pub(super) change: Ticks,
}

impl<const ROWS: usize, const BITS: usize> Timing<ROWS, BITS> {
    /// Finds the longest lowest bit, and so the most light, that still gives the refresh rate.
    pub const fn new(settings: Settings) -> Result<Self, TimingError> {
        const {
            assert!(matches!(ROWS, 1..=255), "a matrix has 1 to 255 rows");
            assert!(matches!(BITS, 1..=8), "a matrix has 1 to 8 bits of light");
        }
        let row = match settings.row_time(ROWS) {
            Ok(ticks) => ticks,
            Err(error) => return Err(error),
        };
        let gap = settings.ticks(settings.gap_ns);
        let (step, overhead) = (settings.step.0 as u64, settings.flash_overhead.0 as u64);

        // Flashing one more plane adds dark time, which shortens all planes.
        let mut flashed = 0;
        loop {
            let dark = step + gap + overhead * flashed as u64;
            let unit = row.saturating_sub(dark) / ((1 << BITS) - 1);
            if unit == 0 {
                let needed = (dark + (1 << BITS) - 1) as u32;
                let ticks = row as u32;
                return Err(TimingError::RowTooShort { ticks, needed });
            }
            if flashed as usize == BITS || unit << flashed >= step {
                return Ok(Self {
                    gap: Span::new(gap, settings.timer_hz),
                    flashes: Flashes {
                        count: flashed,
                        unit: Span::new(unit, settings.timer_hz),
                    },
                    first_step: Ticks((unit << flashed) as u16),
                    change: Ticks((dark + unit * ((1 << flashed) - 1)) as u16),
                });
            }
            flashed += 1;
        }
    }

    /// The length of the lowest bit, and how many planes are flashed.
    pub const fn flashes(&self) -> Flashes {
        self.flashes
    }
}

/// Why the timer cannot scan this matrix at this rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TimingError {
    /// A row's time has no room for its planes.
    RowTooShort {
        /// A row's time.
        ticks: u32,
        /// The least that would do.
        needed: u32,
    },
    /// A row's time is past 16 bits.
    RowTooLong {
        /// A row's time.
        ticks: u32,
    },
}

impl TimingError {
    /// The error without its values, which a compile error cannot hold.
    pub const fn reason(&self) -> &'static str {
        match self {
            Self::RowTooShort { .. } => {
                "a row's time is too short: use a faster timer, fewer bits or a lower refresh rate"
            }
            Self::RowTooLong { .. } => {
                "a row's time is over 65535 ticks: use a slower timer or a higher refresh rate"
            }
        }
    }
}

impl fmt::Display for TimingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason())?;
        match self {
            Self::RowTooShort { ticks, needed } => write!(f, " ({ticks} ticks of {needed} needed)"),
            Self::RowTooLong { ticks } => write!(f, " ({ticks} ticks)"),
        }
    }
}

impl core::error::Error for TimingError {}
