//! Finds packets in a stream.

use super::message::{HEADER_LEN, has_time_code};
use super::{Error, Message};
use crate::Decode;
use crate::payload::Payload;
use crate::short_path::scan_and_push;

/// Finds packets that follow each other in a stream, such as a capture. Data past the end of its
/// buffer is dropped. For a datagram, use [`Message::parse`].
///
/// Little marks the start of a packet, so after damage only a pause is sure to bring it back.
#[derive(Clone, Debug)]
pub struct Decoder<B> {
    header: [u8; HEADER_LEN],
    time_code: [u8; 4],
    /// Bytes so far of the header and its time code, and how many they have.
    seen: u8,
    head_len: u8,
    due: u16,
    skipping: bool,
    payload: Payload<B>,
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Decoder<B> {
    /// A decoder that waits for a header.
    pub const fn new(buffer: B) -> Self {
        Self {
            header: [0; HEADER_LEN],
            time_code: [0; 4],
            seen: 0,
            head_len: 0,
            due: 0,
            skipping: false,
            payload: Payload::new(buffer),
        }
    }

    /// Hands the buffer back.
    pub fn release(self) -> B {
        self.payload.release()
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        if self.seen == 0 || self.seen < self.head_len || self.due <= 1 {
            return false;
        }
        self.due -= 1;
        self.payload.push(byte);
        true
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<(), Error>> {
        if self.seen == 0 {
            let timed = has_time_code(byte);
            let reported = core::mem::replace(&mut self.skipping, timed.is_err());
            self.head_len = match timed {
                Ok(timed) => HEADER_LEN as u8 + 4 * u8::from(timed),
                Err(error) => return (!reported).then_some(Err(error)),
            };
            self.time_code = [0; 4];
            self.payload.clear();
        }
        if self.seen < self.head_len {
            let at = usize::from(self.seen);
            *match at.checked_sub(HEADER_LEN) {
                Some(at) => self.time_code.get_mut(at)?,
                None => self.header.get_mut(at)?,
            } = byte;
            (self.seen, self.due) = (self.seen + 1, Message::data_len(&self.header));
        } else {
            self.payload.push(byte);
            self.due = self.due.wrapping_sub(1);
        }
        (self.seen == self.head_len && self.due == 0).then(|| {
            self.seen = 0;
            Ok(())
        })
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
        self.skipping = false;
        (core::mem::take(&mut self.seen) > 0).then_some(Err(Error::Cut))
    }

    fn open(&self, (): ()) -> Message<'_> {
        Message::assemble(&self.header, &self.time_code, self.payload.bytes())
    }
}
