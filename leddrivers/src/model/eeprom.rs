//! A 24C EEPROM with 4-byte pages, as its driver offers it, whose power can fail.
//!
//! ```
//! use embedded_storage::Storage;
//! use leddrivers::model::eeprom::Eeprom;
//!
//! let mut chip = Eeprom::blank(4);
//! chip.cut_power(1, 0x00);
//! chip.write(0, b"abc").unwrap();
//! assert_eq!(chip.bytes(), [b'a', 0x00, 0xFF, 0xFF]);
//! ```

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;

use embedded_storage::{ReadStorage, Storage};

/// A write that runs past the end of its page goes on at the page's start.
const PAGE: usize = 4;
/// Calls that go unanswered after a write.
const BUSY_CALLS: u8 = 2;

/// The chip is busy with a write, has no power, or has no such address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoAnswer;

impl fmt::Display for NoAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the EEPROM does not answer")
    }
}

impl core::error::Error for NoAnswer {}

#[derive(Debug, Default)]
struct Chip {
    bytes: Vec<u8>,
    written: usize,
    cut: Option<(usize, u8)>,
    is_protected: bool,
    is_dead: bool,
    busy: u8,
}

impl Chip {
    fn answer(&mut self) -> Result<(), NoAnswer> {
        let is_busy = self.busy > 0;
        self.busy = self.busy.saturating_sub(1);
        (!is_busy && !self.is_dead).then_some(()).ok_or(NoAnswer)
    }
}

/// The chip. Clones share it, so a test can keep one and give another away.
#[derive(Clone, Debug)]
pub struct Eeprom(Rc<RefCell<Chip>>);

impl Eeprom {
    /// A chip of as many bytes as these.
    pub fn holding(bytes: &[u8]) -> Self {
        Self(Rc::new(RefCell::new(Chip {
            bytes: bytes.into(),
            ..Chip::default()
        })))
    }

    /// A new chip of `size` bytes.
    pub fn blank(size: usize) -> Self {
        Self::holding(&vec![0xFF; size])
    }

    /// A copy of the chip as it is after the power has come back.
    #[must_use]
    pub fn restarted(&self) -> Self {
        Self::holding(&self.0.borrow().bytes)
    }

    /// What it holds.
    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().bytes.clone()
    }

    /// How many bytes it was told to write since power-up.
    pub fn written(&self) -> usize {
        self.0.borrow().written
    }

    /// The power will fail once [`written`](Self::written) is `after`, within the write of the next
    /// byte. That byte is left with the value `torn`.
    pub fn cut_power(&self, after: usize, torn: u8) {
        self.0.borrow_mut().cut = Some((after, torn));
    }

    /// Ties WP high, so that writes are accepted and change nothing.
    pub fn protect(&self) {
        self.0.borrow_mut().is_protected = true;
    }
}

impl ReadStorage for Eeprom {
    type Error = NoAnswer;

    fn read(&mut self, at: u32, bytes: &mut [u8]) -> Result<(), NoAnswer> {
        let mut chip = self.0.borrow_mut();
        chip.answer()?;
        let held = chip
            .bytes
            .get(at as usize..)
            .and_then(|rest| rest.get(..bytes.len()));
        bytes.copy_from_slice(held.ok_or(NoAnswer)?);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.borrow().bytes.len()
    }
}

impl Storage for Eeprom {
    fn write(&mut self, at: u32, bytes: &[u8]) -> Result<(), NoAnswer> {
        let (chip, at) = (&mut *self.0.borrow_mut(), at as usize);
        chip.answer()?;
        for (offset, &byte) in bytes.iter().enumerate() {
            let torn = chip.cut.filter(|&(count, _)| count == chip.written);
            let place = at / PAGE * PAGE + (at + offset) % PAGE;
            let cell = chip.bytes.get_mut(place).ok_or(NoAnswer)?;
            if !chip.is_dead && !chip.is_protected {
                *cell = torn.map_or(byte, |(_, value)| value);
            }
            chip.is_dead |= torn.is_some();
            chip.written += 1;
        }
        chip.busy = BUSY_CALLS;
        Ok(())
    }
}
