//! The gateway's answer.

use core::fmt::{self, Write};

use crate::short_path::scan_and_push;
use crate::{Decode, Encode};

/// 35 printable ASCII characters that begin with `OK` or `ERR`, padded with spaces.
///
/// The length is documented. The contents are ours, and an original gateway's may differ.
///
/// ```
/// use ledproto::{Encode, gateway::Reply};
///
/// let reply = Reply::error("bus is on fire");
/// assert!(reply.bytes().eq(*b"ERR bus is on fire                 "));
/// assert_eq!((reply.is_ok(), reply.detail()), (false, "bus is on fire"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Reply([u8; Reply::LEN]);

impl Reply {
    /// Bytes on the wire.
    pub const LEN: usize = 35;

    /// `OK`, a space and the first 32 characters of `detail`, with `?` for what is not printable
    /// ASCII.
    pub fn ok(detail: impl fmt::Display) -> Self {
        Self::compose(format_args!("OK {detail}"))
    }

    /// `ERR`, a space and the first 31 characters of `cause`, with `?` for what is not printable
    /// ASCII.
    pub fn error(cause: impl fmt::Display) -> Self {
        Self::compose(format_args!("ERR {cause}"))
    }

    fn compose(text: fmt::Arguments<'_>) -> Self {
        struct Fill<'a>(core::slice::IterMut<'a, u8>);

        impl Write for Fill<'_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                for (character, slot) in text.chars().zip(&mut self.0) {
                    let byte = u8::try_from(character).ok();
                    *slot = byte.filter(|&byte| is_printable(byte)).unwrap_or(b'?');
                }
                Ok(())
            }
        }

        let mut bytes = [b' '; Self::LEN];
        // `Fill` never fails, and what a failing `Display` wrote until then is still a reply.
        let _ = Fill(bytes.iter_mut()).write_fmt(text);
        Self(bytes)
    }

    /// Whether the gateway took the picture.
    pub const fn is_ok(&self) -> bool {
        self.0[0] == b'O'
    }

    /// What follows `OK` or `ERR`, without the spaces around it.
    pub fn detail(&self) -> &str {
        let rest = if self.is_ok() {
            &self.0[2..]
        } else {
            &self.0[3..]
        };
        str::from_utf8(rest.trim_ascii()).unwrap_or_default()
    }
}

const fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

impl Encode for Reply {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied()
    }
}

/// The text without its padding.
impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(str::from_utf8(self.0.trim_ascii()).unwrap_or_default())
    }
}

/// Why bytes from a gateway made no reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ReplyError {
    /// This byte stands where `OK` or `ERR` belongs.
    Header(u8),
    /// This byte is not printable ASCII.
    Unprintable(u8),
    /// The stream paused or ended after this many bytes of a reply.
    Cut(u8),
}

impl fmt::Display for ReplyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Header(byte) => write!(f, "a reply begins with OK or ERR, not byte {byte:02X}"),
            Self::Unprintable(byte) => write!(f, "byte {byte:02X} in a reply is not text"),
            Self::Cut(count) => write!(f, "only {count} of {} bytes came", Reply::LEN),
        }
    }
}

impl core::error::Error for ReplyError {}

/// Decodes replies. After damage it skips to the next `OK` or `ERR`.
#[derive(Clone, Debug)]
pub struct ReplyDecoder {
    count: u8,
    skipping: bool,
    bytes: [u8; Reply::LEN],
}

impl ReplyDecoder {
    /// A decoder that waits for a reply.
    pub const fn new() -> Self {
        Self {
            count: 0,
            skipping: false,
            bytes: [b' '; Reply::LEN],
        }
    }

    fn accept(&mut self, byte: u8) -> Result<(), ReplyError> {
        match (self.count, self.bytes[0], byte) {
            (0, _, b'O' | b'E') | (1, b'E', b'R') => {}
            (1, b'O', b'K') | (2, b'E', b'R') => self.skipping = false,
            (0 | 1, ..) | (2, b'E', _) => return Err(ReplyError::Header(byte)),
            _ if is_printable(byte) => {}
            _ => return Err(ReplyError::Unprintable(byte)),
        }
        if let Some(slot) = self.bytes.get_mut(usize::from(self.count)) {
            *slot = byte;
        }
        self.count += 1;
        Ok(())
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        let at = usize::from(self.count);
        match self.bytes.get_mut(at) {
            Some(slot) if (3..Reply::LEN - 1).contains(&at) && is_printable(byte) => {
                (*slot, self.count) = (byte, self.count + 1);
                true
            }
            _ => false,
        }
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<(), ReplyError>> {
        if let Err(error) = self.accept(byte) {
            // The byte that broke one header may begin the next.
            self.bytes[0] = byte;
            self.count = u8::from(matches!(byte, b'O' | b'E'));
            let reported = core::mem::replace(&mut self.skipping, true);
            return (!reported).then_some(Err(error));
        }
        (usize::from(self.count) == Reply::LEN).then(|| {
            self.count = 0;
            Ok(())
        })
    }
}

impl Default for ReplyDecoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decode for ReplyDecoder {
    type Message<'a> = Reply;
    type Error = ReplyError;
    type Found = ();

    scan_and_push!();

    fn scan_pause(&mut self) -> Option<Result<(), ReplyError>> {
        let short = (self.count != 0 && !self.skipping).then_some(ReplyError::Cut(self.count));
        (self.count, self.skipping) = (0, false);
        short.map(Err)
    }

    fn open(&self, (): ()) -> Reply {
        Reply(self.bytes)
    }
}
