//! From seconds to minutes that can be trusted.

use super::seconds::{SLICE_MS, Seconds, Symbol};
use super::telegram::{self, BITS, FIRST, LEAP_DUE};
use super::{DateTime, Zone};

/// The bits that give the time, a leap second, and the gap.
const KEPT: usize = (BITS - FIRST) as usize + 2;
/// After this long without a reading, counting minutes by a poor clock is no longer safe.
const MEMORY_MS: u32 = 30 * 60_000;
/// Noise, in milliseconds a second, up to which a minute counts as clean.
const QUIET: u8 = 40;

/// A minute that has just begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Minute {
    /// Its date and time.
    pub time: DateTime,
    /// When it began, on the caller's clock, to within about 20 ms.
    pub mark_ms: u32,
    /// Whether it agrees with an earlier minute. If not, it stands alone but was received cleanly.
    /// Set a clock from confirmed minutes only.
    pub confirmed: bool,
}

impl Minute {
    /// The minute that begins at `mark_ms`, if this one is right.
    fn predict(self, mark_ms: u32) -> DateTime {
        let minutes = (mark_ms.wrapping_sub(self.mark_ms) + 30_000) / 60_000;
        (0..minutes).fold(self.time, |time, _| time.next_minute())
    }
}

/// How the bits that came compare with those of a date.
#[derive(Default)]
struct Agreement {
    /// Clear bits that differ.
    wrong: u8,
    /// Unclear or missing ones.
    doubtful: u8,
    /// Of those, the ones that lean the other way.
    leaning_wrong: u8,
}

/// Reads the signal, in about 200 bytes of RAM.
#[derive(Clone, Debug)]
pub struct Decoder {
    /// Up to when the level has been counted.
    now_ms: Option<u32>,
    high: bool,
    /// The milliseconds of this slice so far, and those that were high.
    slice: (u8, u8),
    seconds: Seconds,
    /// The latest seconds, newest first.
    symbols: [Symbol; KEPT],
    noise: u8,
    /// The latest confirmed minute.
    known: Option<Minute>,
    /// The latest one that passed all checks but waits for another to agree.
    candidate: Option<Minute>,
}

impl Decoder {
    /// A decoder that has heard nothing.
    pub const fn new() -> Self {
        Self {
            now_ms: None,
            high: false,
            slice: (0, 0),
            seconds: Seconds::new(),
            symbols: [Symbol::Gap; KEPT],
            noise: 0,
            known: None,
            candidate: None,
        }
    }

    /// Says that the receiver's output has this level from `now_ms` on. Call it at each edge, or
    /// with a sample every 10 ms or sooner. The count may wrap.
    ///
    /// Time that goes back, or jumps by more than 30 minutes, starts the decoder afresh.
    pub fn update(&mut self, now_ms: u32, high: bool) -> Option<Minute> {
        let mut left = now_ms.wrapping_sub(self.now_ms.unwrap_or(now_ms));
        if left > MEMORY_MS {
            (*self, left) = (Self::new(), 0);
        }
        let mut read = None;
        while left > 0 {
            let (filled, high_ms) = self.slice;
            let step = left.min((SLICE_MS - filled).into()) as u8;
            left -= u32::from(step);
            self.slice = (filled + step, high_ms + if self.high { step } else { 0 });
            if self.slice.0 == SLICE_MS {
                read = self.end_slice(now_ms.wrapping_sub(left)).or(read);
            }
        }
        (self.now_ms, self.high) = (Some(now_ms), high);
        read
    }

    #[inline(never)]
    fn end_slice(&mut self, now_ms: u32) -> Option<Minute> {
        let second = self.seconds.add(core::mem::take(&mut self.slice).1)?;
        self.noise = self.noise - self.noise.div_ceil(16) + second.noise / 16;
        self.symbols
            .iter_mut()
            .fold(second.symbol(), |newer, slot| {
                core::mem::replace(slot, newer)
            });
        for memory in [&mut self.known, &mut self.candidate] {
            memory.take_if(|minute| now_ms.wrapping_sub(minute.mark_ms) > MEMORY_MS);
        }
        // A drop-out looks like a gap too, but the bits before it then make no date.
        if second.symbol() != Symbol::Gap {
            return None;
        }
        let minute = self
            .recognise(now_ms)
            .or_else(|| self.read(now_ms, false))
            .or_else(|| self.read(now_ms, true))?;
        if minute.confirmed {
            (self.known, self.candidate) = (Some(minute), None);
        }
        Some(minute)
    }

    /// Takes a damaged minute if it is the one that is due. Any other date differs in two bits or
    /// more.
    fn recognise(&self, mark_ms: u32) -> Option<Minute> {
        let time = self.known?.predict(mark_ms);
        let Agreement {
            wrong,
            doubtful,
            leaning_wrong,
        } = self.compare(time, self.has_leap_second(time));
        let confirmed = wrong + leaning_wrong <= 1 || wrong == 0 && leaning_wrong <= 3;
        (confirmed && doubtful <= 14).then_some(Minute {
            time,
            mark_ms,
            confirmed,
        })
    }

    /// Reads the bits with no help from earlier minutes.
    fn read(&mut self, mark_ms: u32, leap: bool) -> Option<Minute> {
        let is_one = |second| {
            matches!(
                self.symbol(second, leap),
                Symbol::Sure(true) | Symbol::Guess(true)
            )
        };
        let time = telegram::read(is_one).filter(|&time| self.has_leap_second(time) == leap)?;
        let agreement = self.compare(time, leap);
        if agreement.wrong + agreement.leaning_wrong > 0 {
            return None;
        }
        let confirmed = self
            .candidate
            .is_some_and(|earlier| earlier.predict(mark_ms) == time);
        let is_alone = self.known.is_none() && self.candidate.is_none();
        let minute = Minute {
            time,
            mark_ms,
            confirmed,
        };
        self.candidate = Some(minute);
        (confirmed || is_alone && agreement.doubtful <= 1 && self.noise <= QUIET).then_some(minute)
    }

    /// Leap seconds come before midnight UTC at the end of a month. Only a clear 0 in the bit that
    /// announces them rules one out, or a drop-out could pass for the gap a second early.
    fn has_leap_second(&self, time: DateTime) -> bool {
        let midnight = if time.zone == Zone::Cet { 1 } else { 2 };
        // In the longer minute, the shorter one's place for that bit has bit 20, which is always 1.
        (time.day, time.hour, time.minute) == (1, midnight, 0)
            && self.symbol(LEAP_DUE, false) != Symbol::Sure(false)
    }

    fn compare(&self, time: DateTime, leap: bool) -> Agreement {
        let mut agreement = Agreement::default();
        for second in (FIRST..BITS).filter(|&second| second != LEAP_DUE) {
            let right = telegram::bit(time, second);
            match self.symbol(second, leap) {
                Symbol::Sure(bit) => agreement.wrong += u8::from(bit != right),
                unclear => {
                    agreement.doubtful += 1;
                    agreement.leaning_wrong += u8::from((unclear == Symbol::Guess(true)) != right);
                }
            }
        }
        agreement
    }

    /// A second of the minute that the latest gap ended.
    fn symbol(&self, second: u8, leap: bool) -> Symbol {
        let age = BITS - second + u8::from(leap);
        self.symbols
            .get(usize::from(age))
            .copied()
            .unwrap_or(Symbol::Gap)
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}
