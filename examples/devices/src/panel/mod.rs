//! Both ends of the panel bus: the [`Module`] that shows pictures and the [`Master`] that sends
//! them.
//!
//! ```
//! use leddevices::Instant;
//! use leddevices::panel::{GAMMA, Master, Module, Planes, Protocol};
//! use ledframes::planes::PinMap;
//! use ledproto::Encode;
//! use ledproto::panel::{Address, Color, Picture};
//!
//! const PINS: PinMap<16, 3, 6> = PinMap::in_order();
//! let (mut module, mut shown) = (Module::new(&PINS, &GAMMA), Planes::<6>::new());
//! let address = Address::new(3)?;
//! module.read_switches(address, &mut shown);
//!
//! let mut master = Master::<1>::new(Protocol::Extended);
//! master.submit(address, &Picture([Color::WHITE; 256]), Instant(0)).unwrap();
//! while let Some(message) = master.next_change(Instant(100)) {
//!     message.bytes().for_each(|byte| module.receive(byte, &mut shown));
//! }
//! assert_eq!(shown.plane(15, 7), Some(&[0xFF; 6]));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

mod master;
mod module;

use ledframes::light::{Curve, Gamma};
use ledproto::panel::SIZE;
pub use master::{Full, Master, Protocol};
pub use module::{Module, Screen};

/// A module's port data: 256 levels for each colour.
pub type Planes<const PORTS: usize> = ledframes::planes::Planes<SIZE, PORTS, 8>;

/// The least number of frames a second.
pub const REFRESH_HZ: u16 = 200;

/// The usual curve from the bus's 32 levels to light. Level 1 shines, and all differ.
pub const GAMMA: Curve<32> = Curve::new(Gamma::DEFAULT);

/// Light in proportion to the level, as original modules give it.
pub const LINEAR: Curve<32> = Curve::new(Gamma::LINEAR);
