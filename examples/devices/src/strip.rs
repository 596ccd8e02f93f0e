//! A strip or matrix of RGB LEDs that takes Adalight and TPM2 on one serial line.
//!
//! ```
//! use leddevices::strip::Strip;
//! use leddevices::{Instant, LineEvent};
//! use ledframes::Rgb;
//! use ledproto::adalight::Count;
//!
//! let mut strip = Strip::new([const { Rgb::<2, 1>::new() }; 3], Count::LessOne);
//! for &byte in b"Ada\x00\x00\x55\xFF\x1B\x00" {
//!     strip.receive(LineEvent::Byte(byte));
//! }
//! assert_eq!(strip.next_frame(Instant(1)).unwrap().to_string(), "ff1b00 000000\n");
//! assert!(strip.next_frame(Instant(500)).is_none());
//! ```

use ledframes::color::{Hue, Rainbow};
use ledproto::adalight::{self, Count};
use ledproto::{Decode, tpm2};

use crate::{Instant, LineEvent};

/// The LEDs of the shipped firmware.
pub const LEDS: usize = 300;

const RAINBOW_STEP_MS: u32 = 20;
/// Dim, since the supply is unknown: 300 LEDs draw about 1.4 A.
const RAINBOW_VALUE: u8 = 32;
const GREETING_MS: u32 = 1000;

/// A frame's protocol, and the data bytes that it announced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Header {
    Adalight(u32),
    Tpm2(u32),
}

impl Header {
    const fn len(self) -> u32 {
        let (Self::Adalight(len) | Self::Tpm2(len)) = self;
        len
    }
}

/// The device. `B` is a frame of three bytes an LED, such as `ledframes::Rgb`.
///
/// Only whole frames show, exactly as they were sent. LEDs that a frame does not reach go dark.
/// Until the first, there is a rainbow.
#[derive(Debug)]
pub struct Strip<B> {
    adalight: adalight::Decoder<B>,
    tpm2: tpm2::Decoder<B>,
    frame: B,
    is_fresh: bool,
    was_fed: bool,
    drawn: Option<Instant>,
    greeted: Option<Instant>,
    latest: Option<Header>,
    /// The data bytes so far of the frame in progress.
    taken: u32,
    /// So many bytes may still be the pixels of a frame that a fault has broken.
    doubtful: u32,
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Strip<B> {
    /// Takes three frames of one size: one for each protocol to fill, and one to show.
    pub fn new([first, second, frame]: [B; 3], count: Count) -> Self {
        Self {
            adalight: adalight::Decoder::with_count(first, count),
            tpm2: tpm2::Decoder::new(second),
            frame,
            is_fresh: false,
            was_fed: false,
            drawn: None,
            greeted: None,
            latest: None,
            taken: 0,
            doubtful: 0,
        }
    }

    /// Takes what has happened on the line. A pause is [`adalight::PAUSE_MS`] long.
    pub fn receive(&mut self, event: LineEvent) {
        let shown = match (event, self.in_progress()) {
            (LineEvent::Byte(byte), Some(header)) => {
                self.taken += 1;
                self.push(byte, header)
            }
            (LineEvent::Byte(byte), None) => return self.search(byte),
            (LineEvent::Pause, _) => {
                self.doubtful = 0;
                self.tpm2.reset();
                let frame = self.adalight.reset().and_then(Result::ok);
                frame.map(|frame| fill(self.frame.as_mut(), frame.pixels().as_flattened()))
            }
            (LineEvent::Fault, header) => {
                let taken = header.map_or(0, |_| self.taken);
                self.doubtful = self.latest.map_or(0, Header::len).saturating_sub(taken);
                return self.abandon();
            }
        };
        self.is_fresh |= shown.is_some();
        self.was_fed |= shown.is_some();
    }

    /// The picture, if it has changed since the last call. One that was never fetched is dropped.
    pub fn next_frame(&mut self, now: Instant) -> Option<&B> {
        if !self.was_fed && is_due(&mut self.drawn, RAINBOW_STEP_MS, now) {
            let (pixels, _) = self.frame.as_mut().as_chunks_mut();
            let start = Hue((now.0 / RAINBOW_STEP_MS) as u8);
            let rainbow = Rainbow::new(start, pixels.len().try_into().unwrap_or(u16::MAX));
            for (pixel, color) in pixels.iter_mut().zip(rainbow.with_value(RAINBOW_VALUE)) {
                *pixel = color.into();
            }
            self.is_fresh = true;
        }
        core::mem::take(&mut self.is_fresh).then_some(&self.frame)
    }

    /// The greeting to send: at once, then each second until the first frame, since opening a port
    /// does not reset every board.
    pub fn greeting(&mut self, now: Instant) -> Option<adalight::Reply> {
        let is_wanted = !self.was_fed || self.greeted.is_none();
        (is_wanted && is_due(&mut self.greeted, GREETING_MS, now)).then_some(adalight::Reply)
    }

    fn in_progress(&self) -> Option<Header> {
        (self.adalight.announced().map(Header::Adalight))
            .or(self.tpm2.announced().map(Header::Tpm2))
    }

    fn push(&mut self, byte: u8, header: Header) -> Option<()> {
        let data = match header {
            Header::Adalight(_) => self.adalight.push(byte)?.ok()?.pixels().as_flattened(),
            Header::Tpm2(_) => self.tpm2.push(byte)?.ok()?.data(),
        };
        fill(self.frame.as_mut(), data);
        Some(())
    }

    /// Both decoders look for a header, and the first to find one gets the frame.
    fn search(&mut self, byte: u8) {
        self.adalight.push(byte);
        self.tpm2.push(byte);
        self.doubtful = self.doubtful.saturating_sub(1);
        let Some(header) = self.in_progress() else {
            return;
        };
        // Pixels that look like a header would swallow good frames with their false length.
        if self.doubtful > 0 && self.latest != Some(header) {
            return self.abandon();
        }
        match header {
            Header::Adalight(_) => _ = self.tpm2.reset(),
            Header::Tpm2(_) => _ = self.adalight.reset(),
        }
        (self.latest, self.taken, self.doubtful) = (Some(header), 0, 0);
    }

    fn abandon(&mut self) {
        self.adalight.reset();
        self.tpm2.reset();
    }
}

fn fill(frame: &mut [u8], data: &[u8]) {
    let data = data.iter().copied().chain(core::iter::repeat(0));
    frame.iter_mut().zip(data).for_each(|(to, from)| *to = from);
}

/// Whether `period_ms` has passed since `last`, which then becomes `now`.
fn is_due(last: &mut Option<Instant>, period_ms: u32, now: Instant) -> bool {
    let is_due = last.is_none_or(|last| now.millis_since(last) >= period_ms);
    if is_due {
        *last = Some(now);
    }
    is_due
}
