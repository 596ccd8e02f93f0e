//! Whole pictures for [`panel`](crate::panel) modules, sent to their gateway over TCP.
//!
//! A [`Message`] has 773 bytes: `LED`, the module's address, 256 × (red, green, blue) at levels 0
//! to 31 in reading order, and a last byte that means nothing. The gateway answers each with a
//! [`Reply`] of 35 bytes.
//!
//! ```
//! use ledproto::panel::{Address, Color, Picture};
//! use ledproto::{Decode, Encode, gateway};
//!
//! let white = Picture([Color::WHITE; 256]);
//! let bytes: Vec<u8> = gateway::Message::new(Address::new(3)?, &white)?.bytes().collect();
//! assert_eq!((&bytes[..5], bytes.len()), (&b"LED\x03\x1F"[..], 773));
//!
//! // The picture streams into a buffer of the caller's, lent or given.
//! let mut buffer = Picture::new();
//! let mut decoder = gateway::Decoder::new(&mut buffer);
//! let message = decoder.feed(&mut &bytes[..]).unwrap().unwrap();
//! assert_eq!(message.picture(), &white);
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

mod message;
mod reply;

pub use message::{Decoder, Error, Message};
pub use reply::{Reply, ReplyDecoder, ReplyError};

/// The gateway's TCP port.
pub const PORT: u16 = 50486;
