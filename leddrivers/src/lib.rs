//! Drives LED hardware through embedded-hal 1.0, and models that hardware so that firmware can be
//! tested on a PC.
//!
//! | Hardware | Driver |
//! | --- | --- |
//! | multiplexed matrix on ULN2803, one colour or RGB | [`matrix`] |
//! | matrix whose column walks along a shift register | [`walking`] |
//! | 4094 chain | [`cd4094`] |
//! | seven-segment digits on any chain | [`seven_segment`] |
//! | half-duplex RS-485 transceiver, such as the MAX485 | [`rs485`] |
//! | any shift registers, on SPI or plain pins | [`shift`] |
//! | STP16CP05 | [`stp16cp05`] |
//! | an arm that turns, with an index pulse | [`rotation`] |
//! | 74HC594 | [`hc594`] |
//! | MM5451 and MM5450, alone, several on one clock, or scanned | [`mm5451`] |
//! | MCP42010, MCP42050 and MCP42100 potentiometers | [`mcp42xxx`] |
//! | WS2812, WS2811 and SK6812, on SPI or a timer | [`ws281x`] |
//!
//! A driver takes its pins and hands them back with `release`. Its outputs are dark from
//! construction until the first frame. It owns no timer: you call it, and it says when to call
//! again.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `model` | `model`: the same chips in software. For tests on a PC; it needs `alloc`. |
//! | `async` | embedded-io-async for [`rs485`], and async SPI for [`shift`] and the drivers on it |
//! | `smart-leds` | the smart-leds traits for [`ws281x`]; with `async`, the async one too |
//! | `defmt` | `defmt::Format` for settings and errors |
#![no_std]

#[cfg(feature = "model")]
extern crate alloc;

pub mod cd4094;
pub mod hc594;
pub mod light_sensor;
pub mod matrix;
pub mod mcp42xxx;
pub mod mm5451;
#[cfg(feature = "model")]
pub mod model;
mod output;
pub mod rotation;
pub mod rs485;
pub mod seven_segment;
pub mod shift;
pub mod store;
pub mod stp16cp05;
mod time;
pub mod walking;
pub mod ws281x;

pub use output::{Inverted, PinGroup, Polarity, Port, Slow};
pub use time::{Count, Instant, Metronome, Ticks, Timestamp};
