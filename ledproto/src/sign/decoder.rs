//! Finds frames, also inside broken ones.

use core::marker::PhantomData;

use super::frame::sum;
use super::{Checksum, END, Error, OVERHEAD, START};
use crate::{Decode, Quantity};

/// What the commands in a frame mean.
pub trait CommandSet {
    /// One command.
    type Message<'a>;

    /// Reads the command and data of a frame that came undamaged.
    fn parse(command: u8, data: &[u8]) -> Result<Self::Message<'_>, Error>;

    /// What [`Decode::open`] gives if it is called out of turn.
    fn blank<'a>() -> Self::Message<'a>;
}

/// Decodes the command set `S`, in frames of up to `N` bytes. It takes about that much RAM.
#[derive(Clone, Debug)]
pub struct Decoder<S, const N: usize> {
    checksum: Checksum,
    /// `bytes[start..end]` are still to be searched.
    start: usize,
    end: usize,
    /// The end of the latest broken frame. False starts before it are not worth an error each.
    damaged: usize,
    /// Whether stray bytes belong to damage that has been reported.
    skipping: bool,
    /// Whether the line paused after `end`, so that no frame can grow.
    paused: bool,
    bytes: [u8; N],
    commands: PhantomData<S>,
}

/// A good frame, until the decoder opens it.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    start: usize,
}

impl<S: CommandSet, const N: usize> Decoder<S, N> {
    /// A decoder for checksums modulo 255.
    pub const fn new() -> Self {
        Self::with_checksum(Checksum::Modulo255)
    }

    /// A decoder for one rule of checksum.
    pub const fn with_checksum(checksum: Checksum) -> Self {
        const { assert!(N >= OVERHEAD, "the shortest frame has 5 bytes") };
        Self {
            checksum,
            start: 0,
            end: 0,
            damaged: 0,
            skipping: false,
            paused: false,
            bytes: [0; N],
            commands: PhantomData,
        }
    }

    fn waiting(&self) -> &[u8] {
        self.bytes.get(self.start..self.end).unwrap_or_default()
    }

    #[inline(never)]
    fn make_room(&mut self) {
        if self.paused {
            (self.start, self.skipping, self.paused) = (self.end, false, false);
        }
        let count = self.waiting().len();
        for to in 0..count {
            let byte = self.bytes.get(self.start + to).copied();
            if let (Some(slot), Some(byte)) = (self.bytes.get_mut(to), byte) {
                *slot = byte;
            }
        }
        self.damaged = self.damaged.saturating_sub(self.start);
        (self.start, self.end) = (0, count);
    }

    /// Judges the frame that the waiting bytes begin with, and gives its length so far. `None` if it
    /// is too early to say.
    fn judge(&self) -> Option<(usize, Result<(), Error>)> {
        let bytes = self.waiting();
        let short = || {
            self.paused
                .then_some((bytes.len(), Err(Error::Cut(bytes.len() as u16))))
        };
        let Some(&length) = bytes.get(2) else {
            return short();
        };
        if let Err(error) = Quantity::DataLength.check(length.into(), 0, N - OVERHEAD) {
            return Some((3, Err(error.into())));
        }
        let length = usize::from(length) + OVERHEAD;
        let Some([_, summed @ .., sent, last]) = bytes.get(..length) else {
            return short();
        };
        if *last != END {
            return Some((length, Err(Error::End(*last))));
        }
        let (sum, other) = (sum(summed.iter().copied()), self.checksum.other());
        let verdict = match (*sent, self.checksum.of(sum)) {
            (sent, computed) if sent == computed => Ok(()),
            (sent, _) if sent == other.of(sum) => Err(Error::OtherChecksum(other)),
            (sent, computed) => Err(Error::Check { sent, computed }),
        };
        Some((length, verdict))
    }

    fn parse(&self, Found { start }: Found) -> Result<S::Message<'_>, Error> {
        match self.bytes.get(start..self.start) {
            Some([_, command, _, data @ .., _, _]) => S::parse(*command, data),
            _ => Err(Error::Cut(0)),
        }
    }
}

impl<S: CommandSet, const N: usize> Default for Decoder<S, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: CommandSet, const N: usize> Decode for Decoder<S, N> {
    type Message<'a>
        = S::Message<'a>
    where
        S: 'a;
    type Error = Error;
    type Found = Found;

    #[inline]
    fn scan(&mut self, byte: u8) -> Option<Result<Found, Error>> {
        if self.paused || self.start == self.end || self.end >= N {
            self.make_room();
        }
        *self.bytes.get_mut(self.end)? = byte;
        self.end += 1;
        match *self.waiting() {
            // Most bytes are in the middle of a frame.
            [START, _, length, _, ref rest @ ..] if rest.len() <= length.into() && self.end < N => {
                None
            }
            _ => self.scan_backlog(),
        }
    }

    fn scan_pause(&mut self) -> Option<Result<Found, Error>> {
        self.paused = true;
        self.scan_backlog()
    }

    #[inline(never)]
    fn scan_backlog(&mut self) -> Option<Result<Found, Error>> {
        loop {
            let (&first, start) = (self.waiting().first()?, self.start);
            if first != START {
                self.start += 1;
                if !core::mem::replace(&mut self.skipping, true) {
                    return Some(Err(Error::Stray(first)));
                }
                continue;
            }
            let (length, verdict) = self.judge()?;
            self.skipping = verdict.is_err();
            let Err(error) = verdict else {
                (self.start, self.damaged) = (start + length, 0);
                return Some(self.parse(Found { start }).map(|_| Found { start }));
            };
            self.start += 1;
            let is_framed = matches!(error, Error::Check { .. } | Error::OtherChecksum(_));
            if start >= self.damaged || is_framed {
                self.damaged = start + length;
                return Some(Err(error));
            }
        }
    }

    fn open(&self, found: Found) -> S::Message<'_> {
        self.parse(found).unwrap_or_else(|_| S::blank())
    }
}
