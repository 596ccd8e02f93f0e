//! Both ends of the tile line: the [`Module`] with its [`Display`], and the [`Controller`] of a wall.
//!
//! ```
//! use leddevices::tile::{Module, Planes};
//! use ledframes::tile::ShiftOrder;
//! use ledproto::tile::{Message, Mode, Selection};
//!
//! const CORNER: ShiftOrder = ShiftOrder::from_art(&["##", "#."]);
//!
//! let mut module = Module::new(Mode::Hex);
//! for message in [Message::Select(Selection::All), Message::Load(&CORNER.0), Message::Show] {
//!     for character in message.coded(Mode::Hex).characters() {
//!         module.receive(character);
//!         assert_eq!(module.transmit(), Some(character), "it passes everything on");
//!     }
//! }
//! let mut planes = Planes::new();
//! module.next_frame(&mut planes);
//! assert_eq!(planes.as_bytes(), CORNER.0);
//! ```

mod controller;
mod display;
mod dump;
mod line;
mod module;
mod outbox;

pub use controller::{Controller, Error};
pub use display::{Display, DisplayError, Lighting};
pub use line::{CharacterTimes, Line, SerialLine};
pub use module::Module;

/// What the five phases shift out: a picture's bytes, as they are.
pub type Planes = ledframes::planes::Planes<5, 10, 1>;

/// The least number of frames a second.
pub const REFRESH_HZ: u16 = 210;
