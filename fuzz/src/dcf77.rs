//! A radio clock's signal. The input is a byte of flags, the clock's count, the minute at which the
//! signal starts, and pieces of signal.

use ledproto::dcf77::{DateTime, Decoder, Minute};
use time::macros::utc_datetime;
use time::{Duration, UtcDateTime};

use crate::broadcast;
use crate::script::{bit, head, pieces};

/// Each piece may be a minute long, which is slow to follow.
const MOST_PIECES: usize = 8;
/// One to lock on, two to agree, and one more where a change of zone or a false start is in the way.
const MINUTES_TO_RECOVER: usize = 4;

/// Two decoders on one signal. One gets its edges, and the other further samples between them.
struct Receivers {
    by_edges: Decoder,
    by_samples: Decoder,
    is_inverted: bool,
    now_ms: u32,
    level: bool,
    minutes: Vec<Minute>,
    /// When the minute that is sent next begins.
    utc: UtcDateTime,
}

impl Receivers {
    fn hold(&mut self, level: bool, ms: u32) {
        let (start, level) = (self.now_ms, level != self.is_inverted);
        self.now_ms = start.wrapping_add(ms);
        let at = |decoder: &mut Decoder, times: &[u32]| {
            let read = times
                .iter()
                .filter_map(|&ms| decoder.update(start.wrapping_add(ms), level));
            read.last()
        };
        let read = at(&mut self.by_edges, &[0, ms]);
        assert_eq!(read, at(&mut self.by_samples, &[0, ms / 7, ms / 2, ms]));
        self.minutes.extend(read);
    }

    /// Each byte is the length of a level, with the long ones spread out.
    fn noise(&mut self, lengths: &[u8]) {
        for &length in lengths.iter().take(200) {
            self.level = !self.level;
            let length = u32::from(length);
            self.hold(self.level, length + 12 * length.saturating_sub(200));
        }
    }

    /// Each pair of bytes is a second, and a quarter of the length that its pulse has instead.
    fn minute(&mut self, damage: &[u8]) {
        self.utc += Duration::MINUTE;
        let bits = broadcast::telegram(self.utc, false).into_iter();
        let mut pulses: Vec<u32> = bits.map(|bit| 100 << u8::from(bit)).chain([0]).collect();
        for &[second, length] in damage.as_chunks().0 {
            pulses[usize::from(second) % 60] = 1000.min(4 * u32::from(length));
        }
        for pulse in pulses {
            self.hold(true, pulse);
            self.hold(false, 1000 - pulse);
        }
    }
}

/// Any minute from 2000 to 2095.
fn minute_at(count: [u8; 4]) -> UtcDateTime {
    let minutes = u32::from_le_bytes(count) % 50_000_000;
    utc_datetime!(2000-01-01 0:00) + Duration::minutes(minutes.into())
}

pub fn run(input: &[u8]) {
    let ([flags], rest) = head(input);
    let (clock, rest) = head(rest);
    let (start, rest) = head(rest);
    let mut receivers = Receivers {
        by_edges: Decoder::new(),
        by_samples: Decoder::new(),
        is_inverted: bit(flags, 0),
        now_ms: u32::from_le_bytes(clock),
        level: false,
        minutes: Vec::new(),
        utc: minute_at(start),
    };
    // One damaged second in each minute can never make another date, as parity is even.
    let mut is_truthful = true;
    for piece in pieces(rest).take(MOST_PIECES) {
        match head(piece) {
            ([b'm'], damage) => {
                is_truthful &= damage.len() < 4;
                receivers.minute(damage);
            }
            ([b't'], time) => (receivers.utc, is_truthful) = (minute_at(head(time).0), false),
            _ => {
                is_truthful = false;
                receivers.noise(piece);
            }
        }
    }
    (0..MINUTES_TO_RECOVER).for_each(|_| receivers.minute(&[]));
    let end = receivers.now_ms;
    receivers.hold(true, 100);

    for minute in &receivers.minutes {
        let time = minute.time;
        assert_eq!(
            DateTime::new(time.date(), time.time(), time.zone()),
            Ok(time)
        );
        if is_truthful {
            let ago = end.wrapping_sub(minute.mark_ms).wrapping_add(30_000) / 60_000;
            let utc = receivers.utc - Duration::minutes(ago.into());
            assert_eq!(time.to_string(), broadcast::text(utc));
        }
    }
    let last = receivers.minutes.last().expect("no minute");
    assert_eq!(last.time.to_string(), broadcast::text(receivers.utc));
    assert!(last.confirmed && last.mark_ms.wrapping_sub(end).cast_signed().abs() <= 20);
}
