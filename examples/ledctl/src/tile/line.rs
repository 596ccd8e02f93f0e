//! A channel as the line of a tile controller.

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::{Error, Result, bail};
use leddevices::tile::{CharacterTimes, Line};
use ledproto::tile::{Character, Command, Mode, Unpacker};

use super::{character_time, mode_of};
use crate::channel::Channel;
use crate::link::{LineSettings, Received};
use crate::target::Target;

/// A USB adapter may still be sending when it says that it has finished.
const PORT_LAG: Duration = Duration::from_millis(5);
/// How much longer than on the wire a PC may take to get an answer.
const PC_PATIENCE: u32 = 5;

/// What lies between a channel and the first module.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// Nothing: the modules are in simulated time.
    Simulated,
    /// A serial port, which reads no ninth bit.
    Port,
    /// A file, a pipe or a network, none of which keeps a pause.
    Stream,
}

impl Way {
    /// The way to this target.
    pub fn to(target: Option<&Target>) -> Self {
        match target {
            None => Self::Simulated,
            Some(Target::Serial(_)) => Self::Port,
            Some(_) => Self::Stream,
        }
    }
}

/// Gives a [`Controller`](leddevices::tile::Controller) a channel.
pub struct ChannelLine<'a> {
    channel: &'a mut Channel,
    settings: LineSettings,
    way: Way,
    unpacker: Unpacker,
    received: VecDeque<u8>,
    /// The bytes of data and check that the message coming in still has.
    data_left: u8,
}

impl<'a> ChannelLine<'a> {
    /// `settings` are those that the channel was opened with.
    pub fn new(channel: &'a mut Channel, settings: LineSettings, way: Way) -> Self {
        Self {
            channel,
            settings,
            way,
            unpacker: Unpacker::new(mode_of(settings)),
            received: VecDeque::new(),
            data_left: 0,
        }
    }

    /// The channel.
    pub fn channel(&mut self) -> &mut Channel {
        self.channel
    }

    fn unpack(&mut self, byte: u8) -> Option<Character> {
        if self.way != Way::Port || self.mode() == Mode::Hex {
            return Some(self.unpacker.push(byte)?.unwrap_or_else(Character::from));
        }
        // A port has one parity for both directions, and answers begin while it is still sending.
        // So the ninth bit is told from the messages' lengths, which their checks confirm.
        let ninth = self.data_left == 0;
        self.data_left = match Command::from_code(byte).map(Command::data_len) {
            Some(length @ 1..) if ninth => length + 2,
            _ => self.data_left.saturating_sub(1),
        };
        Some(Character { byte, ninth })
    }
}

impl Line for ChannelLine<'_> {
    type Error = Error;

    fn mode(&self) -> Mode {
        self.unpacker.mode()
    }

    fn send(&mut self, characters: impl Iterator<Item = Character>) -> Result<()> {
        let bytes = characters.flat_map(|character| self.mode().pack(character));
        let bytes: Vec<_> = bytes.collect();
        self.channel.send(&bytes)
    }

    fn pause(&mut self, CharacterTimes(count): CharacterTimes) -> Result<()> {
        let time = character_time(self.settings) * count.into();
        match self.way {
            Way::Simulated => self.channel.pause(time),
            Way::Port => self.channel.pause(time + PORT_LAG),
            Way::Stream => self.send(std::iter::repeat_n(self.mode().filler(), count.into())),
        }
    }

    fn receive(&mut self, CharacterTimes(count): CharacterTimes) -> Result<Option<Character>> {
        let factor = if self.way == Way::Simulated {
            1
        } else {
            PC_PATIENCE
        };
        let patience = character_time(self.settings) * count.into() * factor;
        loop {
            while let Some(byte) = self.received.pop_front() {
                if let Some(character) = self.unpack(byte) {
                    return Ok(Some(character));
                }
            }
            let mut buffer = [0; 256];
            match self.channel.read(&mut buffer, patience)? {
                Received::Bytes(count) => self.received.extend(&buffer[..count]),
                Received::Closed => bail!("the line to the wall was closed before it answered"),
                Received::TimedOut | Received::WriteOnly => break,
            }
        }
        self.unpacker.reset();
        self.data_left = 0;
        Ok(None)
    }
}
