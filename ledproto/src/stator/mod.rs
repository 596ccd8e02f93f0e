//! The base of a propeller display, which runs the motor. It shares its line with the
//! [`rotor`](crate::rotor), and each decoder passes over the other's frames.
//!
//! | Frame | As a [`Message`] | As a [`Reply`] |
//! | --- | --- | --- |
//! | `SSSZs`, `SSSVs`, `SSSIs`, `SSS!s` | motor on, motor off, measure, ping | the same was heard |
//! | `SSSD`, 20 hex digits, `s` | | measurements |
//! | `SSSFs` | | the motor is at full speed |
//! | `SSSEs` | | the motor was stopped on a fault |
//!
//! The requests and the letter `D` are documented. The rest of the replies is ours.
//!
//! ```
//! use ledproto::stator::{Message, Reply, ReplyDecoder};
//! use ledproto::{Decode, Encode};
//!
//! assert!(Message::Measure.bytes().eq(*b"SSSIs"));
//!
//! let mut line = &b"SSSD033300c8003200960bb8s"[..];
//! let Some(Ok(Reply::Measurements(measured))) = ReplyDecoder::new().feed(&mut line) else {
//!     panic!("no measurements");
//! };
//! assert_eq!(measured.supply.millivolts(), 11_876);
//! assert_eq!(measured.total.milliamps(), 1000);
//! assert_eq!(measured.rpm, 3000);
//! ```

mod measurements;
mod message;
mod reply;

pub use crate::propeller::{BAUD, FrameError as Error, PAUSE_MS};
pub use measurements::{Current, Measurements, Voltage};
pub use message::{Decoder, Message};
pub use reply::{Reply, ReplyDecoder};

const END: u8 = b's';
