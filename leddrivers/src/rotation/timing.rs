//! The arm's description, and what follows from it.

use core::fmt;

use crate::Ticks;

/// Which way an arm turns, seen from the front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Steps come in rising order.
    #[default]
    CounterClockwise,
    /// Steps come in falling order, so the same picture looks the same.
    Clockwise,
}

/// An arm and its timer. Speeds are in turns a minute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settings {
    /// Counts of the timer in a second.
    pub timer_hz: u32,
    /// Below this speed the display is dark.
    pub slowest_rpm: u16,
    /// At this speed it returns. The margin keeps it from flickering.
    pub resume_rpm: u16,
    /// Above this speed it is dark, until the arm is 1/64 slower.
    pub fastest_rpm: u16,
    /// Which way the arm turns.
    pub direction: Direction,
    /// Where the arm points at the index pulse, in degrees counter-clockwise from step 0.
    pub barrier_degrees: u16,
    /// From the timer's match to the LEDs' change. Steps are due that much earlier.
    pub latency: Ticks,
}

impl Settings {
    /// A counter-clockwise arm with its barrier at step 0, which returns 1/45 above its slowest.
    pub const fn new(timer_hz: u32, slowest_rpm: u16, fastest_rpm: u16) -> Self {
        Self {
            timer_hz,
            slowest_rpm,
            resume_rpm: slowest_rpm.saturating_add(slowest_rpm.div_ceil(45)),
            fastest_rpm,
            direction: Direction::CounterClockwise,
            barrier_degrees: 0,
            latency: Ticks(0),
        }
    }
}

/// Why [`Settings`] cannot work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TimingError {
    /// The three speeds are not above 0 and in rising order.
    Speeds,
    /// At the fastest speed a step has only this many counts.
    TimerTooSlow(u32),
    /// At the slowest speed a step has this many counts.
    TimerTooFast(u32),
    /// The barrier is at this angle.
    Barrier(u16),
}

impl TimingError {
    /// The rule that the settings break.
    pub const fn reason(&self) -> &'static str {
        match self {
            Self::Speeds => "the speeds must rise from above 0: slowest, resume, fastest",
            Self::TimerTooSlow(_) => "at the fastest speed a step needs 8 timer counts or more",
            Self::TimerTooFast(_) => {
                "at the slowest speed a step may take 8192 timer counts at most"
            }
            Self::Barrier(_) => "the barrier's angle must be below 360 degrees",
        }
    }
}

impl fmt::Display for TimingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason())?;
        match *self {
            Self::Speeds => Ok(()),
            Self::TimerTooSlow(counts) | Self::TimerTooFast(counts) => write!(f, ", not {counts}"),
            Self::Barrier(degrees) => write!(f, ", not {degrees}"),
        }
    }
}

impl core::error::Error for TimingError {}

/// [`Settings`] that work for a turn of `STEPS` steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing<const STEPS: usize> {
    timer_hz: u32,
    pub(super) longest: u32,
    pub(super) resume_longest: u32,
    pub(super) shortest: u32,
    /// The first step that begins after the pulse.
    pub(super) first: u16,
    /// The way from the barrier to it, in 256ths of a step.
    pub(super) lead: u8,
    pub(super) direction: Direction,
    pub(super) latency: Ticks,
}

impl<const STEPS: usize> Timing<STEPS> {
    /// Checks the settings. With [`checked!`](ledframes::checked), wrong ones stop the build.
    pub const fn new(settings: Settings) -> Result<Self, TimingError> {
        const { assert!(matches!(STEPS, 2..=2048), "a turn has 2 to 2048 steps") };
        let (slowest, resume) = (settings.slowest_rpm as u64, settings.resume_rpm as u64);
        let fastest = settings.fastest_rpm as u64;
        if slowest == 0 || resume < slowest || fastest <= resume {
            return Err(TimingError::Speeds);
        }
        let (minute, steps) = (60 * settings.timer_hz as u64, STEPS as u64);
        if let counts @ ..8 = minute / fastest / steps {
            return Err(TimingError::TimerTooSlow(counts as u32));
        }
        if let counts @ 8193.. = minute / slowest / steps {
            let counts = if counts >> 32 == 0 {
                counts as u32
            } else {
                u32::MAX
            };
            return Err(TimingError::TimerTooFast(counts));
        }
        if settings.barrier_degrees >= 360 {
            return Err(TimingError::Barrier(settings.barrier_degrees));
        }

        let barrier = settings.barrier_degrees as u64 * steps * 256 / 360;
        let (first, lead) = match settings.direction {
            Direction::CounterClockwise => (barrier.div_ceil(256), (barrier as u8).wrapping_neg()),
            Direction::Clockwise => (barrier / 256 + steps - 1, barrier as u8),
        };
        // A turn measures up to one count longer or shorter than it is.
        let shortest = (minute / fastest) as u32 - 1;
        Ok(Self {
            timer_hz: settings.timer_hz,
            longest: (minute / slowest) as u32 + 1,
            resume_longest: (minute / resume) as u32 + 1,
            shortest,
            first: (first % steps) as u16,
            lead,
            direction: settings.direction,
            latency: settings.latency,
        })
    }

    /// Counts of the timer in a second.
    pub const fn timer_hz(&self) -> u32 {
        self.timer_hz
    }
}
