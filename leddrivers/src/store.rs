//! Keeps settings or a text in an EEPROM, through a power cut at any moment, and never waits.
//!
//! ```
//! use leddrivers::Instant;
//! use leddrivers::model::eeprom::Eeprom;
//! use leddrivers::store::{Kind, Store};
//!
//! // On a board, this is any embedded-storage driver, such as eeprom24x's.
//! let eeprom = Eeprom::blank(256);
//! let mut buffer = [0; 16];
//! let (mut store, found) = Store::open(eeprom.clone(), Kind(b'M'), &mut buffer);
//! assert_eq!(found, None);
//!
//! store.changed();
//! (0..100).for_each(|ms| store.poll(Instant(ms), b"Open at 9"));
//!
//! let (_, found) = Store::open(eeprom.restarted(), Kind(b'M'), &mut buffer);
//! assert_eq!(found.map(|length| &buffer[..length]), Some(&b"Open at 9"[..]));
//! ```
//!
//! # Format
//!
//! Each half of the EEPROM is a bank. A write goes to the one that is not in use, and its first
//! byte is set last. Of two good banks, the one with the later count is in use.
//!
//! | Byte | Holds |
//! | --- | --- |
//! | 0 | the format, 1, or anything else while the bank is being written |
//! | 1 | the [`Kind`] |
//! | 2 | a count of writes, which wraps |
//! | 3, 4 | the contents' length, low byte first |
//! | 5, 6 | the CRC-16/IBM-3740 of bytes 1 to 4 and the contents, low byte first |
//! | from 8 | the contents |

use crc::{CRC_16_IBM_3740, Crc, NoTable};
use embedded_storage::Storage;

use crate::Instant;

const FORMAT: u8 = 1;
const HEADER: usize = 8;
/// The smallest page of any 24C chip, so that one write never wraps.
const PIECE: usize = 4;
/// A chip that is busy or absent is asked again after this long.
const RETRY_MS: u32 = 2;
/// Reads that a chip may refuse at start-up. They outlast a write from before a reset.
const START_TRIES: u8 = 150;
/// Writes of one piece, after which the chip counts as worn out or protected.
const WRITE_TRIES: u8 = 3;

const CRC: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_IBM_3740);

/// This CRC has no final step, so its value is also its state.
fn add(check: u16, bytes: &[u8]) -> u16 {
    let mut digest = CRC.digest_with_initial(check);
    digest.update(bytes);
    digest.finalize()
}

/// A byte of your choice that says whose contents a bank has. Those of another kind count as blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Kind(pub u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    /// Not knowing which bank is in use, it must not write.
    Absent,
    Idle,
    /// Finds out whether the bank in use already has these contents, from this byte on.
    Compare(usize),
    Invalidate,
    /// From this byte on. Past the last, it writes the header's first page.
    Contents(usize),
    Header,
    /// With the length that the header has. The contents may have changed since.
    Commit(usize),
}

#[derive(Clone, Copy, Debug)]
struct Bank {
    start: u32,
    count: u8,
    length: usize,
}

/// The store. Give it storage whose `write` does not wait: it asks a busy chip again later.
#[derive(Debug)]
pub struct Store<S> {
    storage: S,
    kind: Kind,
    in_use: Option<Bank>,
    step: Step,
    /// Whether the contents have changed since this write began.
    stale: bool,
    check: u16,
    writes: u8,
    refused: Option<Instant>,
}

impl<S: Storage> Store<S> {
    /// Reads the newest good contents into `buffer`, and gives their length if there are any.
    pub fn open(storage: S, kind: Kind, buffer: &mut [u8]) -> (Self, Option<usize>) {
        let mut store = Self {
            storage,
            kind,
            in_use: None,
            step: Step::Idle,
            stale: false,
            check: 0,
            writes: 0,
            refused: None,
        };
        if store.load(buffer).is_none() {
            store.step = Step::Absent;
        }
        let length = store.in_use.map(|bank| bank.length);
        (store, length)
    }

    /// The most bytes of contents: half of the EEPROM, less 8.
    pub fn room(&self) -> usize {
        (self.bank_size() as usize)
            .saturating_sub(HEADER)
            .min(u16::MAX.into())
    }

    /// Says that the contents have changed. [`poll`](Self::poll) then writes them.
    pub fn changed(&mut self) {
        self.stale = self.step != Step::Absent;
    }

    /// Whether there is more to write.
    pub fn is_busy(&self) -> bool {
        self.stale || !matches!(self.step, Step::Idle | Step::Absent)
    }

    /// Reads, and perhaps writes, four bytes at most. Contents that do not fit are not written.
    pub fn poll(&mut self, now: Instant, contents: &[u8]) {
        if !self.is_busy()
            || self
                .refused
                .is_some_and(|at| now.millis_since(at) < RETRY_MS)
        {
            return;
        }
        // A commit may already have happened, so it is seen through first.
        if self.stale && !matches!(self.step, Step::Commit(_)) {
            self.step = if contents.len() <= self.room() {
                Step::Compare(0)
            } else {
                Step::Idle
            };
            (self.stale, self.writes) = (false, 0);
        }
        self.refused = self.advance(contents).is_err().then_some(now);
    }

    /// Hands the storage back.
    pub fn release(self) -> S {
        self.storage
    }

    fn bank_size(&self) -> u32 {
        (self.storage.capacity() / 2 / PIECE * PIECE) as u32
    }

    /// `None` if the chip does not answer.
    fn load(&mut self, buffer: &mut [u8]) -> Option<()> {
        let mut banks = [(0, [0; HEADER]), (self.bank_size(), [0; HEADER])];
        for (start, header) in &mut banks {
            self.read_patiently(*start, header)?;
        }
        if banks[1].1[2].wrapping_sub(banks[0].1[2]).cast_signed() > 0 {
            banks.reverse();
        }
        // Each is tried twice, so that noise on the bus does not bring older contents back.
        for (start, _) in [banks[0], banks[0], banks[1], banks[1]] {
            let mut header = [0; HEADER];
            self.read_patiently(start, &mut header)?;
            let [format, kind, count, low, high, check @ .., _] = header;
            let length = usize::from(u16::from_le_bytes([low, high]));
            let is_ours = format == FORMAT && kind == self.kind.0 && length <= self.room();
            let Some(contents) = buffer.get_mut(..length).filter(|_| is_ours) else {
                continue;
            };
            self.read_patiently(start + HEADER as u32, contents)?;
            if add(add(0xFFFF, &[kind, count, low, high]), contents) == u16::from_le_bytes(check) {
                self.in_use = Some(Bank {
                    start,
                    count,
                    length,
                });
                break;
            }
        }
        Some(())
    }

    fn read_patiently(&mut self, at: u32, bytes: &mut [u8]) -> Option<()> {
        (bytes.is_empty() || (0..START_TRIES).any(|_| self.storage.read(at, bytes).is_ok()))
            .then_some(())
    }

    fn advance(&mut self, contents: &[u8]) -> Result<(), S::Error> {
        let spare = Bank {
            start: self.in_use.map_or(0, |bank| self.bank_size() - bank.start),
            count: self.in_use.map_or(0, |bank| bank.count.wrapping_add(1)),
            length: if let Step::Commit(length) = self.step {
                length
            } else {
                contents.len()
            },
        };
        let ([low, high], check) = (
            (spare.length as u16).to_le_bytes(),
            self.check.to_le_bytes(),
        );
        let fields = [self.kind.0, spare.count, low, high];
        let piece = |at: usize| {
            contents
                .get(at..)
                .and_then(|rest| rest.chunks(PIECE).next())
        };

        let (at, bytes, next): (_, &[u8], _) = match self.step {
            Step::Absent | Step::Idle => return Ok(()),
            Step::Compare(at) => {
                self.step = match (
                    self.in_use.filter(|bank| bank.length == spare.length),
                    piece(at),
                ) {
                    (Some(_), None) => Step::Idle,
                    (Some(bank), Some(piece)) if self.holds(bank, HEADER + at, piece)? => {
                        Step::Compare(at + PIECE)
                    }
                    _ => Step::Invalidate,
                };
                self.check = add(0xFFFF, &fields);
                return Ok(());
            }
            Step::Invalidate => (0, &[0xFF], Step::Contents(0)),
            Step::Contents(at) => match piece(at) {
                Some(piece) => (HEADER + at, piece, Step::Contents(at + PIECE)),
                None => (1, &fields[..3], Step::Header),
            },
            Step::Header => (4, &[high, check[0], check[1]], Step::Commit(spare.length)),
            Step::Commit(_) => (0, &[FORMAT], Step::Idle),
        };

        // A piece is done once it reads back. So one that is already there is not written at all.
        // Any other first byte is invalid enough, and a cut write over it might leave the format's.
        let invalidates = self.step == Step::Invalidate;
        let sought = if invalidates { &[FORMAT] } else { bytes };
        if self.holds(spare, at, sought)? != invalidates {
            match next {
                Step::Contents(1..) => self.check = add(self.check, bytes),
                Step::Idle => self.in_use = Some(spare),
                _ => {}
            }
            (self.step, self.writes) = (next, 0);
        } else if self.writes < WRITE_TRIES {
            self.storage.write(spare.start + at as u32, bytes)?;
            self.writes += 1;
        } else {
            self.step = Step::Idle;
        }
        Ok(())
    }

    fn holds(&mut self, bank: Bank, at: usize, bytes: &[u8]) -> Result<bool, S::Error> {
        let mut buffer = [0; PIECE];
        let read = buffer.get_mut(..bytes.len()).unwrap_or_default();
        self.storage.read(bank.start + at as u32, read)?;
        Ok(read == bytes)
    }
}

/// Storage for a board that has none. Its contents last until the power goes.
#[derive(Clone, Copy, Debug)]
pub struct NoEeprom;

impl embedded_storage::ReadStorage for NoEeprom {
    type Error = ();

    fn read(&mut self, _: u32, _: &mut [u8]) -> Result<(), ()> {
        Err(())
    }

    /// That of a 24C16, so that no text is too long.
    fn capacity(&self) -> usize {
        2048
    }
}

impl Storage for NoEeprom {
    fn write(&mut self, _: u32, _: &[u8]) -> Result<(), ()> {
        Err(())
    }
}
