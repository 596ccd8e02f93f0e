//! The calendar, to the minute.

use core::fmt;

use crate::OutOfRange;
use crate::range::require;

/// Germany's two time zones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Zone {
    /// UTC + 1 hour, in winter.
    Cet,
    /// UTC + 2 hours, in summer.
    Cest,
}

/// A minute of local time in 2000 to 2099. The signal has no century.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DateTime {
    pub(super) year: u8,
    pub(super) month: u8,
    pub(super) day: u8,
    pub(super) hour: u8,
    pub(super) minute: u8,
    pub(super) zone: Zone,
}

const fn days_in(year: u8, month: u8) -> u8 {
    match month {
        2 => 28 + year.is_multiple_of(4) as u8,
        // Odd months are long up to July, and even ones from August.
        _ => 30 + (month + month / 8) % 2,
    }
}

impl DateTime {
    /// From (year, month, day) and (hour, minute).
    pub const fn new(
        (year, month, day): (u16, u8, u8),
        (hour, minute): (u8, u8),
        zone: Zone,
    ) -> Result<Self, OutOfRange> {
        require!(Year, year, 2000, 2099);
        let year = (year - 2000) as u8;
        require!(Month, month, 1, 12);
        require!(Day, day, 1, days_in(year, month) as usize);
        require!(Hour, hour, 0, 23);
        require!(Minute, minute, 0, 59);
        Ok(Self {
            year,
            month,
            day,
            hour,
            minute,
            zone,
        })
    }

    /// (year, month, day).
    pub const fn date(self) -> (u16, u8, u8) {
        (2000 + self.year as u16, self.month, self.day)
    }

    /// (hour, minute).
    pub const fn time(self) -> (u8, u8) {
        (self.hour, self.minute)
    }

    /// The zone that the time is in.
    pub const fn zone(self) -> Zone {
        self.zone
    }

    /// 1 is Monday and 7 is Sunday.
    pub const fn weekday(self) -> u8 {
        // A year moves the weekday by one, and a leap day by one more. 2000 began on a Saturday.
        let mut days = 4 + self.year + self.year.div_ceil(4) + self.day;
        let mut month = 1;
        while month < self.month {
            days += days_in(self.year, month) - 28;
            month += 1;
        }
        days % 7 + 1
    }

    /// The minute after this one. Summer time begins and ends as it does in the EU: at 01:00 UTC on
    /// the last Sundays of March and October.
    #[must_use]
    pub const fn next_minute(mut self) -> Self {
        self.minute += 1;
        if self.minute < 60 {
            return self;
        }
        (self.hour, self.minute) = (self.hour + 1, 0);
        if self.day >= 25 && self.weekday() == 7 {
            match (self.month, self.hour, self.zone) {
                (3, 2, Zone::Cet) => (self.hour, self.zone) = (3, Zone::Cest),
                (10, 3, Zone::Cest) => (self.hour, self.zone) = (2, Zone::Cet),
                _ => {}
            }
        }
        if self.hour == 24 {
            (self.day, self.hour) = (self.day + 1, 0);
        }
        if self.day > days_in(self.year, self.month) {
            (self.month, self.day) = (self.month + 1, 1);
        }
        if self.month > 12 {
            (self.year, self.month) = (if self.year < 99 { self.year + 1 } else { 0 }, 1);
        }
        self
    }

    /// The length of the pulse that starts a second in the minute *before* this one, which
    /// announces it. Second 59 has none.
    pub fn pulse_ms(self, second: u8) -> u16 {
        match second {
            ..59 if super::telegram::bit(self, second) => 200,
            ..59 => 100,
            _ => 0,
        }
    }
}

/// `YYYY-MM-DD HH:MM`.
impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((year, month, day), (hour, minute)) = (self.date(), self.time());
        write!(f, "{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
    }
}
