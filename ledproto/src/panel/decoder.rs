//! Finds messages in the bus's bytes.

use core::fmt;

use super::{Address, Color, Command, FIELD, Levels, Message, Position, Run, STOP};
use crate::check::Check;
use crate::short_path::scan_and_push;
use crate::{Decode, OutOfRange};

const CHECK_BYTES: u8 = 4;
/// Data bytes before the first colour of a `Load`: the check, the row and the column.
const HEAD_BYTES: u8 = CHECK_BYTES + 2;

/// Why bytes on the bus made no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// A data or stop byte came outside a message. Bytes up to the next start byte are skipped.
    Stray(u8),
    /// A byte has both a command and the stop bit.
    BadByte(u8),
    /// A start byte or a pause came before this command's stop byte.
    Cut(Command),
    /// A message has the wrong number of data bytes.
    Length {
        /// The message's command.
        command: Command,
        /// Its data bytes. Counting stops where the longest run would have ended.
        data_bytes: u8,
    },
    /// A row, a column, the length of a run or the receiver of a `Show` is impossible.
    Range(OutOfRange),
    /// An extension message was damaged.
    Check {
        /// The four check bytes that came.
        sent: [u8; 4],
        /// Those that would fit the rest of the message.
        computed: [u8; 4],
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Stray(byte) => write!(f, "byte {byte:02X} is outside any message"),
            Self::BadByte(byte) => write!(f, "byte {byte:02X} is no start, data or stop byte"),
            Self::Cut(command) => write!(f, "a {command} message has no stop byte"),
            Self::Length {
                command,
                data_bytes,
            } => {
                let right = match command {
                    Command::SetPixel => "5",
                    Command::Show => "4",
                    Command::Load => "6 and then 3 for each of 1-32 pixels",
                };
                write!(
                    f,
                    "a {command} message has {data_bytes} data bytes, but takes {right}"
                )
            }
            Self::Range(error) => error.fmt(f),
            Self::Check { sent, computed } => write!(
                f,
                "the check is {:08X}, but the message gives {:08X}",
                u32::from_be_bytes(sent),
                u32::from_be_bytes(computed)
            ),
        }
    }
}

impl core::error::Error for Error {}

#[derive(Clone, Copy, Debug)]
enum State {
    Between,
    /// The damage has been reported, and only a start byte ends it.
    Skipping,
    Within(Command),
}

/// Decodes the messages for all addresses. It holds a run until its check is known.
// The buffer is last, so that an AVR reaches the other fields in one instruction.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Decoder {
    state: State,
    to: Address,
    check: Check,
    /// The next place in `head`. `SetPixel` starts behind the check, which it lacks.
    head_len: u8,
    levels: Levels,
    head: [u8; HEAD_BYTES as usize],
    colors: [Color; Run::MAX_PIXELS],
}

/// A good frame, until the decoder opens it.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    command: Command,
    from: Address,
    at: Position,
}

impl Decoder {
    /// A decoder that waits for a start byte.
    pub const fn new() -> Self {
        Self {
            state: State::Between,
            to: Address::MASTER,
            check: Check::START,
            head_len: 0,
            levels: Levels::NONE,
            head: [0; HEAD_BYTES as usize],
            colors: [Color::BLACK; Run::MAX_PIXELS],
        }
    }

    #[inline(always)]
    fn start(&mut self, byte: u8) {
        let (command, head_len) = match byte & !FIELD {
            0x40 => (Command::Load, 0),
            0x80 => (Command::Show, 0),
            _ => (Command::SetPixel, CHECK_BYTES),
        };
        self.state = State::Within(command);
        self.to = Address::from_bits(byte);
        if command != Command::SetPixel {
            self.check = Check::START.add(byte);
        }
        (self.head_len, self.levels) = (head_len, Levels::NONE);
    }

    /// Stores a data byte, if there is room for it.
    #[inline(always)]
    fn data(&mut self, command: Command, byte: u8) -> bool {
        if self.levels.pixels >= Run::MAX_PIXELS as u8 {
            return false;
        }
        let at = self.head_len;
        if command != Command::SetPixel && at >= CHECK_BYTES {
            self.check = self.check.add(byte);
        }
        match self.head.get_mut(usize::from(at)) {
            Some(slot) => (*slot, self.head_len) = (byte, at + 1),
            None => self.levels.push(byte, &mut self.colors),
        }
        true
    }

    #[inline(always)]
    fn stop(&self, command: Command, byte: u8) -> Result<Found, Error> {
        let whole = match command {
            Command::SetPixel => self.levels.pixels == 1 && self.levels.channels == 0,
            Command::Load => self.levels.pixels >= 1 && self.levels.channels == 0,
            Command::Show => self.head_len == CHECK_BYTES,
        };
        if !whole {
            return Err(self.wrong_length(command));
        }
        let [sent @ .., row, column] = self.head;
        if command != Command::SetPixel {
            let computed = self.check.add(byte).digits();
            if sent != computed {
                return Err(Error::Check { sent, computed });
            }
        }
        let at = match command {
            Command::Show => {
                let to = crate::Quantity::Address.check(self.to.get().into(), 0, 0);
                to.map(|()| Position::default()).map_err(Error::Range)?
            }
            _ => Position::new(column, row).map_err(Error::Range)?,
        };
        if command == Command::Load {
            Run::new(at, self.run()).map_err(Error::Range)?;
        }
        Ok(Found {
            command,
            from: Address::from_bits(byte),
            at,
        })
    }

    fn run(&self) -> &[Color] {
        self.colors
            .get(..usize::from(self.levels.pixels))
            .unwrap_or(&[])
    }

    fn wrong_length(&self, command: Command) -> Error {
        let absent = match command {
            Command::SetPixel => CHECK_BYTES,
            _ => 0,
        };
        Error::Length {
            command,
            data_bytes: self.head_len - absent + 3 * self.levels.pixels + self.levels.channels,
        }
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        match self.state {
            State::Within(command) => byte <= FIELD && self.data(command, byte),
            _ if byte > FIELD && byte & STOP == 0 => {
                self.start(byte);
                true
            }
            _ => false,
        }
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<Found, Error>> {
        let has_command = byte > (STOP | FIELD);
        let error = match (self.state, has_command, byte & STOP != 0) {
            (State::Within(command), false, false) => {
                // There was no room for it.
                self.levels.channels += 1;
                self.wrong_length(command)
            }
            (State::Within(command), false, true) => {
                self.state = State::Between;
                return Some(self.stop(command, byte));
            }
            (_, true, false) => {
                let unfinished = self.scan_pause();
                self.start(byte);
                return unfinished;
            }
            (State::Skipping, ..) => return None,
            (_, true, true) => Error::BadByte(byte),
            (State::Between, false, _) => Error::Stray(byte),
        };
        self.state = State::Skipping;
        Some(Err(error))
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decode for Decoder {
    type Message<'a> = Message<'a>;
    type Error = Error;
    type Found = Found;

    scan_and_push!();

    #[inline]
    fn scan_pause(&mut self) -> Option<Result<Found, Error>> {
        match core::mem::replace(&mut self.state, State::Between) {
            State::Within(command) => Some(Err(Error::Cut(command))),
            State::Between | State::Skipping => None,
        }
    }

    #[inline]
    fn open(&self, Found { command, from, at }: Found) -> Message<'_> {
        let to = self.to;
        match command {
            Command::Show => Message::Show { from },
            Command::SetPixel => Message::SetPixel {
                to,
                from,
                at,
                color: self.colors[0],
            },
            Command::Load => Message::Load {
                to,
                from,
                run: Run {
                    start: at,
                    colors: self.run(),
                },
            },
        }
    }
}
