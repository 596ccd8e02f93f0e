//! The commands, and what they carry.

use core::fmt;
use core::num::NonZeroU8;

use super::{PICTURE_LEN, Status};
use crate::OutOfRange;
use crate::range::require;

/// A module's place in the chain. The one next to the controller is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address(NonZeroU8);

impl Address {
    /// The first module.
    pub const FIRST: Self = Self(NonZeroU8::MIN);
    /// The last module of the longest chain.
    pub const MAX: Self = Self(NonZeroU8::MIN.saturating_add(63));

    /// A module, 1 to 64.
    #[inline]
    pub const fn new(address: u8) -> Result<Self, OutOfRange> {
        require!(Address, address, 1, Self::MAX.get() as usize);
        Ok(Self(NonZeroU8::MIN.saturating_add(address - 1)))
    }

    /// Every address, from the first.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (1..=Self::MAX.get()).filter_map(|address| Self::new(address).ok())
    }

    /// The address as a number.
    pub const fn get(self) -> u8 {
        self.0.get()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The modules that obey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Selection {
    /// All, numbered or not.
    All,
    /// The one with this address.
    One(Address),
}

/// The potentiometers' settings, from 0 for the least current to 255 for the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Brightness {
    /// Rows 0 to 6.
    pub upper: u8,
    /// Rows 7 to 13.
    pub lower: u8,
}

impl Brightness {
    /// What a module starts with.
    pub const FULL: Self = Self::even(u8::MAX);

    /// The same for both halves.
    pub const fn even(level: u8) -> Self {
        Self {
            upper: level,
            lower: level,
        }
    }
}

/// Whether the first and the second icon are lit.
pub type Icons = [bool; 2];

/// The control character that begins a [`Message`] of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
#[non_exhaustive]
pub enum Command {
    /// STX.
    Load = 0x02,
    /// EOT.
    Echo = 0x04,
    /// ENQ.
    Ask = 0x05,
    /// ACK.
    Status = 0x06,
    /// BEL.
    Test = 0x07,
    /// FF.
    Show = 0x0C,
    /// SO.
    Lamps = 0x0E,
    /// SI.
    Resume = 0x0F,
    /// DLE.
    Select = 0x10,
    /// DC2.
    Number = 0x12,
    /// DC4.
    Brightness = 0x14,
    /// ETB.
    Bus = 0x17,
    /// EM.
    Chain = 0x19,
    /// RS.
    Icons = 0x1E,
}

impl Command {
    /// The command with this ASCII code, if there is one.
    #[inline]
    pub const fn from_code(code: u8) -> Option<Self> {
        Some(match code {
            0x02 => Self::Load,
            0x04 => Self::Echo,
            0x05 => Self::Ask,
            0x06 => Self::Status,
            0x07 => Self::Test,
            0x0C => Self::Show,
            0x0E => Self::Lamps,
            0x0F => Self::Resume,
            0x10 => Self::Select,
            0x12 => Self::Number,
            0x14 => Self::Brightness,
            0x17 => Self::Bus,
            0x19 => Self::Chain,
            0x1E => Self::Icons,
            _ => return None,
        })
    }

    /// Its bytes of data, without the check. With none, the command is the whole message.
    #[inline]
    pub const fn data_len(self) -> u8 {
        // One `match` would become a table in an AVR's RAM, behind a loop of shifts.
        if (self as u8) < Self::Select as u8 {
            return match self {
                Self::Load => PICTURE_LEN as u8,
                Self::Status => 5,
                _ => 0,
            };
        }
        match self {
            Self::Brightness => 2,
            Self::Bus | Self::Chain => 0,
            _ => 1,
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Load => "load",
            Self::Echo => "echo",
            Self::Ask => "ask",
            Self::Status => "status",
            Self::Test => "test",
            Self::Show => "show",
            Self::Lamps => "lamps",
            Self::Resume => "resume",
            Self::Select => "select",
            Self::Number => "number",
            Self::Brightness => "brightness",
            Self::Bus => "bus",
            Self::Chain => "chain",
            Self::Icons => "icons",
        })
    }
}

/// One message on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Message<'a> {
    /// Each module passes this on, and then connects its input to its output.
    Bus,
    /// All modules go back to passing characters on.
    Chain,
    /// So many modules come before the receiver. It takes the next address, and sends that on.
    Number(u8),
    /// Says which modules obey from now on.
    Select(Selection),
    /// The selected modules keep this picture until [`Show`](Self::Show).
    Load(&'a [u8; PICTURE_LEN]),
    /// Every module that holds a picture back shows it.
    Show,
    /// Sets the selected modules' potentiometers.
    Brightness(Brightness),
    /// Switches their icons.
    Icons(Icons),
    /// They show their registers, and nothing else.
    Test,
    /// They light every LED and both icons.
    Lamps,
    /// They end either test, and show their pictures again.
    Resume,
    /// Each of them sends its [`Status`](Self::Status) on behind this.
    Ask,
    /// A module's answer. The modules after it only pass it on.
    Status(Status),
    /// Does nothing. When it comes back, so has every answer to what was sent before it.
    Echo,
}

impl Message<'_> {
    /// The character that begins it.
    #[inline]
    pub const fn command(&self) -> Command {
        match self {
            Self::Bus => Command::Bus,
            Self::Chain => Command::Chain,
            Self::Number(_) => Command::Number,
            Self::Select(_) => Command::Select,
            Self::Load(_) => Command::Load,
            Self::Show => Command::Show,
            Self::Brightness(_) => Command::Brightness,
            Self::Icons(_) => Command::Icons,
            Self::Test => Command::Test,
            Self::Lamps => Command::Lamps,
            Self::Resume => Command::Resume,
            Self::Ask => Command::Ask,
            Self::Status(_) => Command::Status,
            Self::Echo => Command::Echo,
        }
    }
}

/// One line of text, as `ledctl decode` prints it.
impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.command().fmt(f)?;
        match self {
            Self::Number(before) => write!(f, " after {before}"),
            Self::Select(Selection::All) => f.write_str(" all"),
            Self::Select(Selection::One(address)) => write!(f, " {address}"),
            Self::Load(picture) => {
                f.write_str(" ")?;
                picture.iter().try_for_each(|byte| write!(f, "{byte:02X}"))
            }
            Self::Brightness(Brightness { upper, lower }) => {
                write!(f, " upper {upper} lower {lower}")
            }
            Self::Icons(icons) => {
                (icons.iter()).try_for_each(|&lit| f.write_str(if lit { " on" } else { " off" }))
            }
            Self::Status(status) => write!(f, " {status}"),
            _ => Ok(()),
        }
    }
}
