//! The bus's messages and their bytes.

use core::fmt;

use super::{Color, FIELD, Position, SIZE, STOP};
use crate::check::Check;
use crate::range::require;
use crate::{Encode, OutOfRange};

/// A station on the bus: the master is 0, and modules are 1 to 31.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address(u8);

impl Address {
    /// The bus master.
    pub const MASTER: Self = Self(0);
    /// The highest address, which is also the most modules on one bus.
    pub const MAX: Self = Self(FIELD);

    /// Any station, 0 to 31.
    pub const fn new(address: u8) -> Result<Self, OutOfRange> {
        require!(Address, address, 0, FIELD as usize);
        Ok(Self(address))
    }

    /// A module, 1 to 31.
    pub const fn module(address: u8) -> Result<Self, OutOfRange> {
        require!(Address, address, 1, FIELD as usize);
        Ok(Self(address))
    }

    /// The address in the low five bits of `bits`, as switches or a start byte hold it.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits & FIELD)
    }

    /// The address as a number.
    pub const fn get(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The top two bits of a start byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
pub enum Command {
    /// Command 1, [`Message::Load`].
    Load = 0x40,
    /// Command 2, [`Message::Show`].
    Show = 0x80,
    /// Command 3, [`Message::SetPixel`].
    SetPixel = 0xC0,
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Load => "load",
            Self::Show => "show",
            Self::SetPixel => "set-pixel",
        })
    }
}

/// Pixels that follow each other in reading order, from one row into the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Run<'a> {
    pub(super) start: Position,
    pub(super) colors: &'a [Color],
}

impl<'a> Run<'a> {
    /// The most pixels in a run. A module holds them all until it has seen the check.
    pub const MAX_PIXELS: usize = 32;

    /// A run of 1 to 32 pixels that does not go past the last LED.
    pub const fn new(start: Position, colors: &'a [Color]) -> Result<Self, OutOfRange> {
        require!(PixelCount, colors.len(), 1, Self::room(start));
        Ok(Self { start, colors })
    }

    /// The most pixels in a run that begins at `start`.
    pub const fn room(start: Position) -> usize {
        match SIZE * SIZE - start.index() as usize {
            left if left < Self::MAX_PIXELS => left,
            _ => Self::MAX_PIXELS,
        }
    }

    /// Where the first pixel goes.
    pub const fn start(&self) -> Position {
        self.start
    }

    /// The colours, first pixel first.
    pub const fn colors(&self) -> &'a [Color] {
        self.colors
    }

    /// Each colour with its position.
    pub fn pixels(&self) -> impl Iterator<Item = (Position, Color)> + use<'a> {
        let mut next = self.start.index();
        self.colors.iter().map(move |&color| {
            let at = Position::from_index(next);
            next = next.wrapping_add(1);
            (at, color)
        })
    }
}

/// One message on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Message<'a> {
    /// Sets one LED at once. It has no check.
    SetPixel {
        /// The module.
        to: Address,
        /// The sender.
        from: Address,
        /// The LED.
        at: Position,
        /// Its new colour.
        color: Color,
    },
    /// Extension: gives a module pixels that it holds back until [`Show`](Self::Show).
    Load {
        /// The module.
        to: Address,
        /// The sender.
        from: Address,
        /// The pixels.
        run: Run<'a>,
    },
    /// Extension: every module shows what it was loaded with.
    Show {
        /// The sender.
        from: Address,
    },
}

impl Encode for Message<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        let (command, to, from, at, colors) = match self {
            Self::SetPixel {
                to,
                from,
                at,
                color,
            } => {
                let colors = core::slice::from_ref(color);
                (Command::SetPixel, *to, from, Some(*at), colors)
            }
            Self::Load { to, from, run } => (Command::Load, *to, from, Some(run.start), run.colors),
            Self::Show { from } => (Command::Show, Address::MASTER, from, None, &[][..]),
        };
        let start = command as u8 | to.0;
        let rest = (at.into_iter().flat_map(|at| [at.row(), at.column()]))
            .chain(colors.iter().flat_map(|color| color.levels()))
            .chain([STOP | from.0]);
        let check = (command != Command::SetPixel)
            .then(|| rest.clone().fold(Check::START.add(start), Check::add));
        [start]
            .into_iter()
            .chain(check.into_iter().flat_map(Check::digits))
            .chain(rest)
    }
}

/// One line of text, as `ledctl decode` prints it.
impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (command, to, from, at, colors) = match self {
            Self::Show { from } => return write!(f, "show from {from}"),
            Self::Load { to, from, run } => (Command::Load, to, from, run.start, run.colors),
            Self::SetPixel {
                to,
                from,
                at,
                color,
            } => {
                let colors = core::slice::from_ref(color);
                (Command::SetPixel, to, from, *at, colors)
            }
        };
        let (row, column) = (at.row(), at.column());
        write!(
            f,
            "{command} to {to} from {from} row {row} column {column}:"
        )?;
        colors.iter().try_for_each(|color| {
            let [red, green, blue] = color.levels();
            write!(f, " {red},{green},{blue}")
        })
    }
}
