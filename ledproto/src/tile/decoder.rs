//! Finds messages in the line's characters.

use super::{
    Address, Brightness, Character, Command, ETX, Error, Fault, Message, Mode, PICTURE_LEN,
    Selection, Status, Unpacker,
};
use crate::check::Check;
use crate::{Decode, Outcome, hex};

type Scanned = Option<Result<Command, Error>>;

/// Decodes the messages for all modules. It holds a picture until its check is known.
///
/// A command that cuts another message short gives that one's error first. If it has no data, it
/// then comes from [`poll`](Decode::poll).
///
/// Line ends (CR and LF) and [fillers](Mode::filler) are skipped wherever they come.
// The buffer is last, so that an AVR reaches the other fields in one instruction.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Decoder {
    unpacker: Unpacker,
    within: Option<Command>,
    /// The damage has been reported, and only a command ends it.
    skipping: bool,
    /// Bytes of data and check so far.
    count: u8,
    /// The data's full length, or 0 while none is expected.
    data_len: u8,
    high_digit: Option<u8>,
    check: Check,
    sent_check: u16,
    data: [u8; PICTURE_LEN],
}

impl Decoder {
    /// A decoder for [`Mode::Hex`].
    pub const fn new() -> Self {
        Self::with_mode(Mode::Hex)
    }

    /// A decoder for either mode.
    pub const fn with_mode(mode: Mode) -> Self {
        Self {
            unpacker: Unpacker::new(mode),
            within: None,
            skipping: false,
            count: 0,
            data_len: 0,
            high_digit: None,
            check: Check::START,
            sent_check: 0,
            data: [0; PICTURE_LEN],
        }
    }

    /// The mode that it was made for.
    pub const fn mode(&self) -> Mode {
        self.unpacker.mode()
    }

    /// The command of the message that is coming in.
    pub const fn within(&self) -> Option<Command> {
        self.within
    }

    /// Like [`push`](Decode::push), for a whole character.
    #[inline]
    pub fn push_character(&mut self, character: Character) -> Option<Outcome<'_, Self>> {
        let found = self.scan_character(character)?;
        Some(found.map(|command| self.open(command)))
    }

    /// Says that a character was lost or damaged. The message in progress is dropped, and all up to
    /// the next command is skipped.
    #[inline]
    pub fn skip(&mut self) {
        (self.within, self.data_len, self.skipping) = (None, 0, true);
    }

    /// Like [`scan`](Decode::scan), for a whole character.
    #[inline]
    pub fn scan_character(&mut self, character: Character) -> Option<Result<Command, Error>> {
        let Character { byte, ninth } = character;
        let is_control = match self.mode() {
            Mode::Hex => byte < b' ' || byte == 0xFF,
            Mode::NineBit => ninth,
        };
        if !is_control && self.data_len != 0 {
            let fault = self.take_data(byte).err()?;
            return self.conclude(Err(fault), self.within);
        }
        let within = self.within.filter(|_| self.data_len != 0);
        let outcome = match (is_control, byte, within) {
            (true, b'\r' | b'\n' | 0xFF, _) => return None,
            (true, ETX, Some(command)) => self.end(command),
            (false, ..) | (true, ETX, None) => Err(Fault::Stray(character)),
            (true, ..) => match Command::from_code(byte) {
                Some(command) => return self.start(command, within),
                None => Err(Fault::Unknown(character)),
            },
        };
        self.conclude(outcome, within)
    }

    #[inline(always)]
    fn conclude(&mut self, outcome: Result<Command, Fault>, within: Option<Command>) -> Scanned {
        let was_skipping = core::mem::replace(&mut self.skipping, outcome.is_err());
        (self.within, self.data_len) = (None, 0);
        (!was_skipping).then_some(outcome.map_err(|fault| Error { within, fault }))
    }

    #[inline(always)]
    fn start(&mut self, command: Command, unfinished: Option<Command>) -> Scanned {
        (self.within, self.skipping) = (Some(command), false);
        (self.count, self.data_len, self.high_digit) = (0, command.data_len(), None);
        self.check = Check::START.add(command as u8);
        match unfinished {
            None => self.scan_backlog(),
            within => Some(Err(Error {
                within,
                fault: Fault::Cut,
            })),
        }
    }

    #[inline(always)]
    fn take_data(&mut self, mut byte: u8) -> Result<(), Fault> {
        if self.mode() == Mode::Hex {
            let digit = hex::value(byte).ok_or(Fault::NotHex(byte))?;
            let Some(high) = self.high_digit.take() else {
                self.high_digit = Some(digit << 4);
                return Ok(());
            };
            byte = high | digit;
        }
        if self.count < self.data_len {
            if let Some(slot) = self.data.get_mut(usize::from(self.count)) {
                *slot = byte;
            }
            self.check = self.check.add(byte);
        } else if self.count - self.data_len < 2 {
            self.sent_check = self.sent_check << 8 | u16::from(byte);
        } else {
            return Err(Fault::Long);
        }
        self.count += 1;
        Ok(())
    }

    #[inline(always)]
    fn end(&self, command: Command) -> Result<Command, Fault> {
        let (sent, computed) = (self.sent_check, self.check.get());
        if self.high_digit.is_some() {
            Err(Fault::Odd)
        } else if self.count != self.data_len.wrapping_add(2) {
            Err(Fault::Short(self.count))
        } else if sent != computed {
            Err(Fault::Check { sent, computed })
        } else if command == Command::Select && self.data[0] > Address::MAX.get() {
            Err(Fault::Address(self.data[0]))
        } else {
            Ok(command)
        }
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
    type Found = Command;

    #[inline]
    fn scan(&mut self, byte: u8) -> Scanned {
        // Going round the unpacker saves an AVR a sixth of its cycles.
        let character = match self.mode() {
            Mode::Hex => byte.into(),
            Mode::NineBit => match self.unpacker.push(byte)? {
                Ok(character) => character,
                Err(low) => return self.conclude(Err(Fault::Unpaired(low)), self.within),
            },
        };
        self.scan_character(character)
    }

    #[inline]
    fn scan_pause(&mut self) -> Scanned {
        let unfinished = self.within.map(|_| Fault::Cut);
        let fault = self.unpacker.reset().map(Fault::Unpaired).or(unfinished);
        let found = (self.scan_backlog()).or_else(|| self.conclude(Err(fault?), self.within));
        self.skipping = false;
        found
    }

    #[inline(always)]
    fn scan_backlog(&mut self) -> Scanned {
        self.within.take_if(|_| self.data_len == 0).map(Ok)
    }

    #[inline(always)]
    fn open(&self, command: Command) -> Message<'_> {
        let [first, second, third, fourth, fifth, ..] = self.data;
        match command {
            Command::Load => Message::Load(&self.data),
            Command::Echo => Message::Echo,
            Command::Ask => Message::Ask,
            Command::Status => {
                Message::Status(Status::from_bytes([first, second, third, fourth, fifth]))
            }
            Command::Test => Message::Test,
            Command::Show => Message::Show,
            Command::Lamps => Message::Lamps,
            Command::Resume => Message::Resume,
            Command::Select => {
                Message::Select(Address::new(first).map_or(Selection::All, Selection::One))
            }
            Command::Number => Message::Number(first),
            Command::Brightness => Message::Brightness(Brightness {
                upper: first,
                lower: second,
            }),
            Command::Bus => Message::Bus,
            Command::Chain => Message::Chain,
            Command::Icons => Message::Icons([first & 1 != 0, first & 2 != 0]),
        }
    }
}
