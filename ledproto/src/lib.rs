//! Turns the bytes on an LED display's line into messages, and messages into bytes.
//!
//! ```
//! use ledproto::{Decode, panel};
//!
//! let mut decoder = panel::Decoder::new();
//! # let mut lit = None;
//! for byte in [0xC3, 0x02, 0x05, 0x07, 0x1A, 0x16, 0x20] {
//!     if let Some(Ok(panel::Message::SetPixel { at, color, .. })) = decoder.push(byte) {
//!         lit = Some((at.column(), at.row(), color.levels()));
//!     }
//! }
//! assert_eq!(lit, Some((5, 2, [7, 26, 22])));
//! ```
//!
//! Every protocol has one shape. Its `Message` implements [`Encode`], its `Decoder` implements
//! [`Decode`], and its `Error` says why a frame was refused. Where the far end answers, there are
//! also a `Reply` and a `ReplyDecoder`. [`io`] joins any of them to a serial port or a socket.
//!
//! | Module | Protocol |
//! | --- | --- |
//! | [`panel`] | 16×16 RGB modules on RS-485 |
//! | [`gateway`] | whole pictures for those modules, over TCP |
//! | [`segment`], [`ticker`] | seven-segment and dot-matrix signs, in [`sign`] frames |
//! | [`dcf77`], [`ds18x20`] | the radio clock and the thermometer of those signs |
//! | [`rotor`], [`stator`] | a propeller display and its base, on one line |
//! | [`spinner`] | the ticker's commands, with colour and a motor |
//! | [`tile`] | 25×14 modules in a daisy chain, in hex or in 9-bit characters |
//! | [`adalight`] | frames from ambient-light software, over a serial line |
//! | [`tpm2`] | frames from lighting software, over a serial line or UDP |
//! | [`ddp`] | the same at offsets, over UDP |
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `async` | `io::asynch`, for embedded-io-async |
//! | `defmt` | `defmt::Format` for messages and errors |
#![no_std]

pub mod adalight;
mod assemble;
mod check;
mod codec;
pub mod dcf77;
pub mod ddp;
pub mod ds18x20;
pub mod gateway;
pub mod io;
pub mod panel;
mod payload;
mod propeller;
mod range;
pub mod rotor;
pub mod segment;
pub mod sign;
pub mod spinner;
pub mod stator;
pub mod ticker;
pub mod tile;
pub mod tpm2;

pub use assemble::{Assemble, Placed};
pub use codec::{Decode, Encode, Outcome};
pub use range::{OutOfRange, Quantity};
