//! TPM2: frames of channel data, over a serial line or, as [`net`], in UDP packets.
//!
//! | Start | Type | Length, high byte first | Data | End |
//! | --- | --- | --- | --- | --- |
//! | `C9` | `DA` | 2 bytes | usually red, green and blue for each LED | `36` |
//!
//! ```
//! use ledproto::{Decode, Encode, tpm2};
//!
//! let bytes = [0xC9, 0xDA, 0x00, 0x03, 255, 0, 9, 0x36];
//! assert!(tpm2::Message::new(&[255, 0, 9])?.bytes().eq(bytes));
//!
//! let mut decoder = tpm2::Decoder::new([0; 900]);
//! assert_eq!(decoder.feed(&mut &bytes[..]).unwrap().unwrap().data(), [255, 0, 9]);
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

mod framing;
pub mod net;

use core::fmt;

pub use framing::Error;
use framing::{DATA_TYPE, END, Framing};

pub use crate::adalight::{BAUD, PAUSE_MS};
use crate::range::require;
use crate::{Decode, Encode, OutOfRange};

const START: u8 = 0xC9;

/// One frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Message<'a> {
    data: &'a [u8],
}

impl<'a> Message<'a> {
    /// A frame of up to 65,535 bytes.
    pub const fn new(data: &'a [u8]) -> Result<Self, OutOfRange> {
        require!(DataLength, data.len(), 0, u16::MAX as usize);
        Ok(Self { data })
    }

    /// The data. A decoder gives as much as its buffer holds.
    pub const fn data(&self) -> &'a [u8] {
        self.data
    }
}

impl Encode for Message<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        let [high, low] = (self.data.len() as u16).to_be_bytes();
        ([START, DATA_TYPE, high, low].into_iter())
            .chain(self.data.iter().copied())
            .chain([END])
    }
}

/// One line of text, as `ledctl decode` prints it.
impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "frame of {} bytes:", self.data.len())?;
        crate::payload::preview(self.data, f)
    }
}

/// Streams frames into a buffer, owned or borrowed. Data past its end is dropped. The buffer holds
/// a whole frame only while a message is open.
#[derive(Clone, Debug)]
pub struct Decoder<B>(Framing<B, START, 2>);

impl<B: AsRef<[u8]> + AsMut<[u8]>> Decoder<B> {
    /// A decoder that waits for a start byte.
    pub const fn new(buffer: B) -> Self {
        Self(Framing::new(buffer))
    }

    /// The data bytes that the frame in progress has announced, once its header is whole.
    pub const fn announced(&self) -> Option<u32> {
        self.0.announced()
    }

    /// Hands the buffer back.
    pub fn release(self) -> B {
        self.0.payload.release()
    }
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Decode for Decoder<B> {
    type Message<'a>
        = Message<'a>
    where
        B: 'a;
    type Error = Error;
    type Found = ();

    #[inline]
    fn scan(&mut self, byte: u8) -> Option<Result<(), Error>> {
        self.0.scan(byte)
    }

    fn scan_pause(&mut self) -> Option<Result<(), Error>> {
        self.0.pause().map(Err)
    }

    fn open(&self, (): ()) -> Message<'_> {
        let data = self.0.payload.bytes();
        Message { data }
    }
}
