//! Finds frames on the line.

use core::fmt;

use super::{MAGIC, Message, check};
use crate::Decode;
use crate::payload::Payload;
use crate::short_path::scan_and_push;

/// What the count in a header means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Count {
    /// The LEDs less one, as documented. A frame that a pause ends one LED short is good too,
    /// since LedFx sends such frames.
    #[default]
    LessOne,
    /// The LEDs, for senders of that kind that leave no pause between frames.
    Exact,
}

/// Why bytes made no frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// This byte stands where `Ada` belongs. Bytes up to the next good header are skipped.
    Header(u8),
    /// The count is damaged.
    Check {
        /// The check byte that came.
        sent: u8,
        /// The one that fits the count.
        computed: u8,
    },
    /// An exact count is 0.
    Empty,
    /// The line paused inside a header.
    CutHeader,
    /// The line paused while this many LEDs were still due.
    Cut(u32),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Header(byte) => write!(f, "byte {byte:02X} stands where the header Ada belongs"),
            Self::Check { sent, computed } => {
                write!(
                    f,
                    "the check is {sent:02X}, but the count gives {computed:02X}"
                )
            }
            Self::Empty => f.write_str("a frame has an exact count of 0 LEDs"),
            Self::CutHeader => f.write_str("a header is cut short"),
            Self::Cut(leds) => write!(f, "a frame lacks {leds} of its LEDs"),
        }
    }
}

impl core::error::Error for Error {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// Looking for a header, with this many bytes since the last frame, up to a header's length.
    Header(u8),
    /// The same, after damage that has been reported.
    Skipping,
    Data,
}

/// Streams frames into a buffer of three bytes an LED, owned or borrowed. LEDs past its end are
/// dropped. The buffer holds a whole frame only while a message is open.
#[derive(Clone, Debug)]
pub struct Decoder<B> {
    state: State,
    meaning: Count,
    /// The latest bytes, so that a header is found even where it begins inside a false one.
    window: [u8; 6],
    /// The frame's LEDs less one.
    last: u16,
    /// LEDs that follow the one in progress.
    following: u16,
    channel: u8,
    payload: Payload<B>,
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Decoder<B> {
    /// A decoder that takes the count as documented.
    pub const fn new(buffer: B) -> Self {
        Self::with_count(buffer, Count::LessOne)
    }

    /// A decoder with either meaning of the count.
    pub const fn with_count(buffer: B, meaning: Count) -> Self {
        Self {
            state: State::Header(0),
            meaning,
            window: [0; 6],
            last: 0,
            following: 0,
            channel: 0,
            payload: Payload::new(buffer),
        }
    }

    /// The data bytes that the frame in progress has announced, once its header is whole.
    pub const fn announced(&self) -> Option<u32> {
        match self.state {
            State::Data => Some(3 * (self.last as u32 + 1)),
            _ => None,
        }
    }

    /// Hands the buffer back.
    pub fn release(self) -> B {
        self.payload.release()
    }

    fn search(&mut self, byte: u8) -> Result<(), Error> {
        let [_, a, b, c, high, low] = self.window;
        self.window = [a, b, c, high, low, byte];
        let computed = check(high, low);
        if [a, b, c] == MAGIC && byte == computed {
            let count = u16::from_be_bytes([high, low]);
            let exact = u16::from(self.meaning == Count::Exact);
            self.last = count.checked_sub(exact).ok_or(Error::Empty)?;
            (self.state, self.following, self.channel) = (State::Data, self.last, 0);
            self.window = [0; 6];
            self.payload.clear();
        } else if let State::Header(seen) = self.state {
            self.state = State::Header(seen + 1);
            return match (seen, byte) {
                (0, b'A') | (1, b'd') | (2, b'a') | (3 | 4, _) => Ok(()),
                (..3, _) => Err(Error::Header(byte)),
                (_, sent) => Err(Error::Check { sent, computed }),
            };
        }
        Ok(())
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        if self.state != State::Data {
            return false;
        }
        if self.channel < 2 {
            self.channel += 1;
        } else if let Some(following) = self.following.checked_sub(1) {
            (self.following, self.channel) = (following, 0);
        } else {
            return false;
        }
        self.payload.push(byte);
        true
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<(), Error>> {
        if self.state == State::Data {
            self.payload.push(byte);
            self.state = State::Header(0);
            return Some(Ok(()));
        }
        let reported = self.state == State::Skipping;
        let error = self.search(byte).err()?;
        self.state = State::Skipping;
        (!reported).then_some(Err(error))
    }
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Decode for Decoder<B> {
    type Message<'a>
        = Message<'a>
    where
        B: 'a;
    type Error = Error;
    type Found = ();

    scan_and_push!();

    fn scan_pause(&mut self) -> Option<Result<(), Error>> {
        self.window = [0; 6];
        let one_short = self.following == 0 && self.channel == 0 && self.last > 0;
        match core::mem::replace(&mut self.state, State::Header(0)) {
            State::Header(0) | State::Skipping => None,
            State::Header(_) => Some(Err(Error::CutHeader)),
            State::Data if one_short && self.meaning == Count::LessOne => Some(Ok(())),
            State::Data => Some(Err(Error::Cut(u32::from(self.following) + 1))),
        }
    }

    fn open(&self, (): ()) -> Message<'_> {
        Message {
            pixels: self.payload.bytes().as_chunks().0,
        }
    }
}
