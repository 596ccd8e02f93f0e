//! What DCF77 sends, by an outside calendar. The fuzz targets use it too.

use time::{Duration, Month, UtcDateTime};

/// German time, by the law's rule.
pub fn local(utc: UtcDateTime) -> (UtcDateTime, bool) {
    let change = |month| {
        let next = time::Date::from_calendar_date(utc.year(), month, 1).unwrap();
        next.prev_occurrence(time::Weekday::Sunday)
            .with_hms(1, 0, 0)
            .unwrap()
            .as_utc()
    };
    let summer = (change(Month::April)..change(Month::November)).contains(&utc);
    (utc + Duration::hours(1 + i64::from(summer)), summer)
}

/// As a decoded time prints.
pub fn text(utc: UtcDateTime) -> String {
    let time = local(utc).0;
    format!("{} {:02}:{:02}", time.date(), time.hour(), time.minute())
}

/// The bits of the minute before `utc`.
pub fn telegram(utc: UtcDateTime, leap_due: bool) -> Vec<bool> {
    let (time, summer) = local(utc);
    let mut bits: Vec<bool> = (0..17)
        .map(|n| (1..15).contains(&n) && (n * time.minute() as u32) % 3 == 1)
        .collect();
    bits.extend([summer, !summer, leap_due, true]);
    let date = [
        (time.day(), 6),
        (time.weekday().number_from_monday(), 3),
        (time.month().into(), 5),
        ((time.year() % 100) as u8, 8),
    ];
    for group in [&[(time.minute(), 7)][..], &[(time.hour(), 6)], &date] {
        let start = bits.len();
        for &(value, count) in group {
            bits.extend((0..count).map(|n| (value / 10 * 16 + value % 10) >> n & 1 == 1));
        }
        bits.push(bits[start..].iter().filter(|&&bit| bit).count() % 2 == 1);
    }
    bits
}
