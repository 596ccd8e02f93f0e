//! What the bits of a minute mean.

use super::{DateTime, Zone};

/// The first of the bits that give the time. Those before it carry weather and warnings.
pub(super) const FIRST: u8 = 17;
/// Announces a leap second, so the date does not tell it.
pub(super) const LEAP_DUE: u8 = 19;
/// The bits in a minute without a leap second.
pub(super) const BITS: u8 = 59;

const MINUTE: u8 = 21;
const HOUR: u8 = 29;
const DAY: u8 = 36;
const WEEKDAY: u8 = 42;
const MONTH: u8 = 45;
const YEAR: u8 = 50;

/// A bit of the minute that announces `time`.
pub(super) fn bit(time: DateTime, second: u8) -> bool {
    let bcd = |value: u8| value + value / 10 * 6;
    let odd = |bits: u8| bits.count_ones() % 2 == 1;
    let (value, first) = match second {
        17 => return time.zone == Zone::Cest,
        18 => return time.zone == Zone::Cet,
        20 => return true,
        28 => return odd(bcd(time.minute)),
        35 => return odd(bcd(time.hour)),
        58 => return odd(bcd(time.day) ^ time.weekday() ^ bcd(time.month) ^ bcd(time.year)),
        ..MINUTE | BITS.. => return false,
        MINUTE..HOUR => (time.minute, MINUTE),
        HOUR..DAY => (time.hour, HOUR),
        DAY..WEEKDAY => (time.day, DAY),
        WEEKDAY..MONTH => (time.weekday(), WEEKDAY),
        MONTH..YEAR => (time.month, MONTH),
        YEAR.. => (time.year, YEAR),
    };
    bcd(value) >> (second - first) & 1 == 1
}

/// The date that the fields spell, if there is such a date. Comparing its bits with those that came
/// then checks parity, weekday, zone and BCD all at once.
pub(super) fn read(bit: impl Fn(u8) -> bool) -> Option<DateTime> {
    let field = |first: u8, count: u8| {
        let bcd = (first..first + count).rfold(0, |bcd, second| bcd << 1 | u8::from(bit(second)));
        bcd - bcd / 16 * 6
    };
    let date = (
        2000 + u16::from(field(YEAR, 8)),
        field(MONTH, 5),
        field(DAY, 6),
    );
    let zone = if bit(17) { Zone::Cest } else { Zone::Cet };
    DateTime::new(date, (field(HOUR, 6), field(MINUTE, 7)), zone).ok()
}
