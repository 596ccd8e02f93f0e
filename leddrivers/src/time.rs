//! Time as a firmware's timer counts it.

/// A span of time, in counts of the firmware's own timer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ticks(pub u16);

/// What a free-running 16-bit timer reads at some moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Count(pub u16);

/// A moment, in counts of a free-running timer. It wraps round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timestamp(pub u32);

impl Timestamp {
    /// The nearest moment at which a 16-bit timer reads `count`. Calling this at least every 32,767
    /// counts widens such a timer, with no overflow interrupt.
    ///
    /// ```
    /// use leddrivers::{Count, Timestamp};
    ///
    /// assert_eq!(Timestamp(0xFFF0).nearest(Count(0x0010)), Timestamp(0x1_0010));
    /// assert_eq!(Timestamp(0x1_0010).nearest(Count(0xFFF0)), Timestamp(0xFFF0));
    /// ```
    #[must_use]
    #[inline]
    pub const fn nearest(self, count: Count) -> Self {
        let ahead = count.0.wrapping_sub(self.0 as u16) as i16;
        Self(self.0.wrapping_add_signed(ahead as i32))
    }

    /// The counts since `earlier`, or 0 if that is still to come.
    #[inline]
    pub const fn since(self, earlier: Self) -> u32 {
        match self.0.wrapping_sub(earlier.0) {
            counts @ ..0x8000_0000 => counts,
            _ => 0,
        }
    }

    /// So many counts later.
    #[must_use]
    #[inline]
    pub const fn after(self, counts: u32) -> Self {
        Self(self.0.wrapping_add(counts))
    }

    /// What a 16-bit timer reads then.
    #[inline]
    pub const fn count(self) -> Count {
        Count(self.0 as u16)
    }
}
