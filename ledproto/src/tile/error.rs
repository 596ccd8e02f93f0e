//! Why characters made no message.

use core::fmt;

use super::{Address, Character, Command, Errors};

/// What was wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// The number of hex digits is odd.
    Odd,
    /// ETX came after only this many bytes of data and check.
    Short(u8),
    /// Another command or a pause came before ETX.
    Cut,
    /// There is more than the data and the check.
    Long,
    /// This character is no hex digit.
    NotHex(u8),
    /// The message was damaged.
    Check {
        /// The check value that came.
        sent: u16,
        /// The one that would fit the data.
        computed: u16,
    },
    /// This control character is no command.
    Unknown(Character),
    /// This character, data or ETX, came outside a message.
    Stray(Character),
    /// No module can have this address.
    Address(u8),
    /// This byte of a file or pipe has no ninth bit behind it.
    Unpaired(u8),
}

impl Fault {
    /// The bit that it sets in a module's ERROR.
    #[inline]
    pub const fn bit(self) -> Errors {
        match self {
            Self::Odd => Errors::ODD,
            Self::Short(_) | Self::Cut => Errors::SHORT,
            Self::Long => Errors::LONG,
            Self::NotHex(_) => Errors::NOT_HEX,
            Self::Check { .. } => Errors::CHECK,
            Self::Unknown(_) | Self::Stray(_) | Self::Address(_) => Errors::COMMAND,
            Self::Unpaired(_) => Errors::FRAMING,
        }
    }
}

/// A fault and its place. Characters up to the next command are skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Error {
    /// The message that it spoilt, if it was in one.
    pub within: Option<Command>,
    /// What was wrong.
    pub fault: Fault,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(command) = self.within {
            write!(f, "{command}: ")?;
        }
        let right = self.within.map_or(0, Command::data_len) + 2;
        match self.fault {
            Fault::Odd => f.write_str("the number of hex digits is odd"),
            Fault::Short(bytes) => write!(f, "data and check are {bytes} bytes, not {right}"),
            Fault::Cut => f.write_str("the message has no ETX"),
            Fault::Long => write!(f, "data and check are more than {right} bytes"),
            Fault::NotHex(byte) => write!(f, "character {byte:02X} is no hex digit"),
            Fault::Check { sent, computed } => {
                write!(
                    f,
                    "the check is {sent:04X}, but the data gives {computed:04X}"
                )
            }
            Fault::Unknown(character) => write!(f, "character {character} is no command"),
            Fault::Stray(character) => write!(f, "character {character} is outside any message"),
            Fault::Address(address) => write!(f, "address {address} is above {}", Address::MAX),
            Fault::Unpaired(byte) => {
                write!(
                    f,
                    "byte {byte:02X} is not followed by a ninth bit, 00 or 01"
                )
            }
        }
    }
}

impl core::error::Error for Error {}
