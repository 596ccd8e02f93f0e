//! The controller: commands a wall, and keeps the pauses that its switches need.

use core::fmt;

use ledframes::tile::ShiftOrder;
use ledproto::tile::{self, Address, Message, Reply, ReplyDecoder, Selection, Status};

use super::{CharacterTimes, Line};

/// A module has moved its switch within two characters' time. This is twice that.
const SWITCHING: u16 = 4;
const LONGEST_CHAIN: u16 = Address::MAX.get() as u16;
/// All that was sent has come round by now.
const QUIET: CharacterTimes = CharacterTimes(2 * LONGEST_CHAIN);
/// Each module holds a `Number` of eight characters back until it has all of it.
const PATIENCE: CharacterTimes = CharacterTimes(10 * LONGEST_CHAIN);
/// More characters than any answer has, with what a PC's port may have stored before it.
const ENDLESS: u16 = 16_384;

/// Why a question got no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error<E> {
    /// The controller's own UART failed.
    Line(E),
    /// The question did not come back.
    TimedOut,
    /// What came back was damaged.
    Damaged(tile::Error),
    /// The return line never falls silent.
    Noise,
}

impl<E> From<E> for Error<E> {
    fn from(error: E) -> Self {
        Self::Line(error)
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(error) => error.fmt(f),
            Self::TimedOut => f.write_str(
                "timed out waiting for the chain: check each module's power, the cables between \
                 them, the return line from the last one, and that all have this baud rate and \
                 line mode (in a lamp test, the break is before the first module that stays dark)",
            ),
            Self::Damaged(error) => write!(
                f,
                "the chain's answer was damaged ({error}): check the cables, the baud rate and \
                 the line mode"
            ),
            Self::Noise => f.write_str(
                "the return line never falls silent: check that it comes from the last module",
            ),
        }
    }
}

impl<E: core::error::Error> core::error::Error for Error<E> {}

/// Commands a wall. It keeps no picture and needs no return line, except to ask.
///
/// ```
/// use leddevices::tile::{Controller, Line};
/// use ledframes::{layout::Layout, text::Text, tile::Wall};
/// use ledproto::tile::{Brightness, Message, Selection};
///
/// fn announce<L: Line>(line: L) -> Result<(), L::Error> {
///     let mut wall = Wall::<3, 1>::new(Layout::rows());
///     "Gleis 13".draw(&mut wall, 14, 3, true);
///
///     let mut controller = Controller::new(line, 3);
///     controller.restore()?;
///     controller.tell(Selection::All, Message::Brightness(Brightness::even(128)))?;
///     controller.to_bus()?;
///     controller.show(wall.pictures())
/// }
/// ```
#[derive(Debug)]
pub struct Controller<L> {
    line: L,
    modules: u8,
}

impl<L: Line> Controller<L> {
    /// A controller for a chain of so many modules. The number sets the length of its pauses.
    pub const fn new(line: L, modules: u8) -> Self {
        Self { line, modules }
    }

    /// The line.
    pub fn line(&mut self) -> &mut L {
        &mut self.line
    }

    /// Hands the line back.
    pub fn release(self) -> L {
        self.line
    }

    /// Sends one message, and then pauses for as long as the chain needs after it.
    pub fn send(&mut self, message: Message<'_>) -> Result<(), L::Error> {
        let modules = u16::from(self.modules);
        self.write(message)?;
        self.line.pause(CharacterTimes(match message {
            Message::Bus => modules + SWITCHING,
            Message::Chain => SWITCHING,
            Message::Number(_) => {
                modules * message.coded(self.line.mode()).characters().count() as u16
            }
            _ => return Ok(()),
        }))
    }

    /// Selects modules, and sends them a message.
    pub fn tell(&mut self, to: Selection, message: Message<'_>) -> Result<(), L::Error> {
        self.send(Message::Select(to))?;
        self.send(message)
    }

    /// Turns the chain into a bus, on which all modules hear a message at the same moment.
    pub fn to_bus(&mut self) -> Result<(), L::Error> {
        self.send(Message::Bus)
    }

    /// Turns the bus, or any mixture of bus and chain, into a chain.
    pub fn to_chain(&mut self) -> Result<(), L::Error> {
        self.send(Message::Chain)
    }

    /// Makes a numbered chain of the wall, whatever state it is in and whichever module was reset.
    pub fn restore(&mut self) -> Result<(), L::Error> {
        self.to_chain()?;
        self.send(Message::Number(0))
    }

    /// Loads a picture into each module from the first, and then shows them all.
    pub fn show<'a>(
        &mut self,
        pictures: impl IntoIterator<Item = &'a ShiftOrder>,
    ) -> Result<(), L::Error> {
        for (address, picture) in Address::all().zip(pictures) {
            self.tell(Selection::One(address), Message::Load(&picture.0))?;
        }
        self.send(Message::Show)
    }

    /// Does what [`restore`](Self::restore) does, and returns the number of modules, up to 255.
    /// From then on the pauses fit that number.
    pub fn count(&mut self) -> Result<u8, Error<L::Error>> {
        self.to_chain()?;
        self.await_silence()?;
        self.write(Message::Number(0))?;
        self.modules = self.listen(|reply| match reply {
            Reply::Count(count) => Some(count),
            _ => None,
        })?;
        Ok(self.modules)
    }

    /// Makes a chain, and calls `each` with the selected modules' registers, last module first.
    /// It does not number them, so one that was reset shows address 0.
    pub fn status(
        &mut self,
        of: Selection,
        mut each: impl FnMut(Status),
    ) -> Result<(), Error<L::Error>> {
        self.to_chain()?;
        self.write(Message::Select(of))?;
        // Only two characters are sent after this, so a UART with no buffer loses none coming back.
        self.await_silence()?;
        self.write(Message::Ask)?;
        self.write(Message::Echo)?;
        self.listen(|reply| {
            if let Reply::Status(status) = reply {
                each(status);
            }
            (reply == Reply::Echo).then_some(())
        })
    }

    fn write(&mut self, message: Message<'_>) -> Result<(), L::Error> {
        (self.line).send(message.coded(self.line.mode()).characters())
    }

    /// Drops what is left of earlier traffic, so that it is not taken for the answer.
    fn await_silence(&mut self) -> Result<(), Error<L::Error>> {
        for _ in 0..ENDLESS {
            if self.line.receive(QUIET)?.is_none() {
                return Ok(());
            }
        }
        Err(Error::Noise)
    }

    fn listen<T>(
        &mut self,
        mut take: impl FnMut(Reply) -> Option<T>,
    ) -> Result<T, Error<L::Error>> {
        let mut decoder = ReplyDecoder::with_mode(self.line.mode());
        for _ in 0..ENDLESS {
            let character = self.line.receive(PATIENCE)?.ok_or(Error::TimedOut)?;
            let reply = decoder.push_character(character).transpose();
            if let Some(answer) = reply.map_err(Error::Damaged)?.and_then(&mut take) {
                return Ok(answer);
            }
        }
        Err(Error::Noise)
    }
}
