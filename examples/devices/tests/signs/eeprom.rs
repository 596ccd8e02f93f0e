//! A 24C chip with 4-byte pages, whose power can fail.

use std::cell::RefCell;
use std::rc::Rc;

use embedded_storage::{ReadStorage, Storage};

#[derive(Default)]
pub struct Chip {
    pub bytes: Vec<u8>,
    pub written: usize,
    /// The power fails in the write of this byte, which is left with this value.
    pub cut: Option<(usize, u8)>,
    pub is_protected: bool,
    is_dead: bool,
    /// Calls that go unanswered after a write.
    busy: u8,
}

#[derive(Clone)]
pub struct Eeprom(pub Rc<RefCell<Chip>>);

impl Eeprom {
    pub fn holding(bytes: &[u8]) -> Self {
        Self(Rc::new(RefCell::new(Chip {
            bytes: bytes.into(),
            ..Chip::default()
        })))
    }

    pub fn blank(size: usize) -> Self {
        Self::holding(&vec![0xFF; size])
    }

    /// The same chip after the power has come back.
    pub fn restarted(&self) -> Self {
        Self::holding(&self.0.borrow().bytes)
    }

    pub fn written(&self) -> usize {
        self.0.borrow().written
    }
}

impl Chip {
    fn answer(&mut self) -> Result<(), ()> {
        let is_busy = self.busy > 0;
        self.busy = self.busy.saturating_sub(1);
        (!is_busy && !self.is_dead).then_some(()).ok_or(())
    }
}

impl ReadStorage for Eeprom {
    type Error = ();

    fn read(&mut self, at: u32, bytes: &mut [u8]) -> Result<(), ()> {
        let mut chip = self.0.borrow_mut();
        chip.answer()?;
        bytes.copy_from_slice(&chip.bytes[at as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.borrow().bytes.len()
    }
}

impl Storage for Eeprom {
    fn write(&mut self, at: u32, bytes: &[u8]) -> Result<(), ()> {
        let (chip, at) = (&mut *self.0.borrow_mut(), at as usize);
        chip.answer()?;
        for (offset, &byte) in bytes.iter().enumerate() {
            let torn = chip.cut.filter(|&(count, _)| count == chip.written);
            if !chip.is_dead && !chip.is_protected {
                chip.bytes[at & !3 | (at + offset) & 3] = torn.map_or(byte, |(_, value)| value);
            }
            chip.is_dead |= torn.is_some();
            chip.written += 1;
        }
        chip.busy = 2;
        Ok(())
    }
}
