//! Finds messages in the line's characters.

use super::{
    Address, Brightness, Character, Command, ETX, Error, Fault, Message, Mode, PICTURE_LEN,
    Selection, Status, Unpacker,
};
use crate::check::Check;
use crate::short_path::{apart, scan_and_push};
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
    sent_check: [u8; 2],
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
            sent_check: [0; 2],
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
    #[inline(always)]
    pub fn push_character(&mut self, character: Character) -> Option<Outcome<'_, Self>> {
        match self.absorb_character(character) {
            true => None,
            false => apart(self, character, Self::examine_character),
        }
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
        match self.absorb_character(character) {
            true => None,
            false => self.examine_character(character),
        }
    }

    #[inline(always)]
    pub(super) fn absorb(&mut self, byte: u8) -> bool {
        match (self.mode(), self.unpacker.low) {
            (Mode::Hex, _) => self.take_digit(byte),
            (Mode::NineBit, None) => {
                self.unpacker.low = Some(byte);
                true
            }
            (Mode::NineBit, Some(low)) => {
                let is_taken = byte == 0 && self.take_data(low);
                if is_taken {
                    self.unpacker.low = None;
                }
                is_taken
            }
        }
    }

    #[inline(always)]
    fn absorb_character(&mut self, Character { byte, ninth }: Character) -> bool {
        match self.mode() {
            Mode::Hex => self.take_digit(byte),
            Mode::NineBit => !ninth && self.take_data(byte),
        }
    }

    #[inline(always)]
    pub(super) fn examine(&mut self, byte: u8) -> Scanned {
        match self.unpacker.push(byte)? {
            Ok(character) => self.examine_character(character),
            Err(low) => self.conclude(Err(Fault::Unpaired(low)), self.within),
        }
    }

    #[inline(always)]
    fn examine_character(&mut self, character: Character) -> Scanned {
        let Character { byte, ninth } = character;
        let is_control = match self.mode() {
            Mode::Hex => byte < b' ' || byte == 0xFF,
            Mode::NineBit => ninth,
        };
        let within = if self.data_len == 0 {
            None
        } else {
            self.within
        };
        if is_control && let Some(command) = Command::from_code(byte) {
            return self.start(command, within);
        }
        let outcome = match (is_control, byte, within) {
            (true, b'\r' | b'\n' | 0xFF, _) => return None,
            (true, ETX, Some(command)) => self.end(command),
            (false, _, None) | (true, ETX, None) => Err(Fault::Stray(character)),
            (true, ..) => Err(Fault::Unknown(character)),
            _ if self.mode() == Mode::Hex && hex::value(byte).is_none() => Err(Fault::NotHex(byte)),
            _ => Err(Fault::Long),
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
        (self.skipping, self.data_len) = (false, command.data_len());
        if self.data_len == 0 && unfinished.is_none() {
            self.within = None;
            return Some(Ok(command));
        }
        (self.within, self.count, self.high_digit) = (Some(command), 0, None);
        self.check = Check::START.add(command as u8);
        unfinished.map(|_| {
            Err(Error {
                within: unfinished,
                fault: Fault::Cut,
            })
        })
    }

    /// Takes a hex digit, if it is one and one is due.
    #[inline(always)]
    fn take_digit(&mut self, byte: u8) -> bool {
        if self.data_len == 0 {
            return false;
        }
        let Some(digit) = hex::value(byte) else {
            return false;
        };
        let Some(high) = self.high_digit else {
            self.high_digit = Some(digit << 4);
            return true;
        };
        let is_taken = self.take_data(high | digit);
        if is_taken {
            self.high_digit = None;
        }
        is_taken
    }

    /// Takes a byte of the data or the check, if one is due.
    #[inline(always)]
    fn take_data(&mut self, byte: u8) -> bool {
        let count = self.count;
        if count < self.data_len {
            self.check = self.check.add(byte);
            if let Some(slot) = self.data.get_mut(usize::from(count)) {
                *slot = byte;
            }
        } else if self.data_len != 0 && count - self.data_len < 2 {
            self.sent_check = [self.sent_check[1], byte];
        } else {
            return false;
        }
        self.count = count + 1;
        true
    }

    #[inline(always)]
    fn end(&self, command: Command) -> Result<Command, Fault> {
        let (sent, computed) = (u16::from_be_bytes(self.sent_check), self.check.get());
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

    scan_and_push!();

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
