//! The bus master: decides which pixels go next.

use core::fmt;

use ledproto::panel::{Address, Message, Picture, Position, Run};

use crate::Instant;

const PIXELS: usize = 256;
/// Unchanged pixels in a row that cost more than the 8 bytes around a new run.
const RUN_GAP: usize = 3;
/// A wall's pictures come one after the other. This much quiet means that all have come.
const SETTLE_MS: u32 = 10;
/// The longest that a picture waits for that quiet.
const PATIENCE_MS: u32 = 50;

/// The messages that a master uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Protocol {
    /// One message for each pixel, which every module understands.
    #[default]
    Documented,
    /// Checked runs of pixels, and then one `Show` for all modules. Original modules lack it.
    Extended,
}

/// The master already keeps pictures for as many modules as it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Full {
    /// That number.
    pub modules: usize,
}

impl fmt::Display for Full {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no room beyond {} modules", self.modules)
    }
}

impl core::error::Error for Full {}

#[derive(Clone, Debug)]
struct Slot {
    address: Address,
    newest: Picture,
    /// What the module has, once the `due` pixels have gone.
    sent: Picture,
    due: [u8; PIXELS / 8],
}

impl Slot {
    fn is_due(&self, index: usize) -> bool {
        (self.due.get(index / 8)).is_some_and(|bits| bits & 1 << (index % 8) != 0)
    }

    fn set_due(&mut self, index: usize, due: bool) {
        if let Some(bits) = self.due.get_mut(index / 8) {
            *bits = *bits & !(1 << (index % 8)) | u8::from(due) << (index % 8);
        }
    }

    /// Makes the newest colour of a pixel the one to send.
    fn take_newest(&mut self, at: Position) {
        if self.sent[at] != self.newest[at] {
            self.sent[at] = self.newest[at];
            self.set_due(at.index().into(), true);
        }
    }
}

/// A place in the sweep over all modules' pixels.
#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    slot: usize,
    pixel: usize,
}

impl Cursor {
    fn at(self) -> Position {
        Position::from_index(self.pixel as u8)
    }

    fn advance(&mut self, pixels: usize, slots: usize) {
        self.pixel += pixels;
        if self.pixel >= PIXELS {
            let next = self.slot + 1;
            (self.slot, self.pixel) = (if next < slots { next } else { 0 }, 0);
        }
    }
}

/// Keeps the pictures of up to `MODULES` modules, at 1.6 kB each, and sends what has changed.
///
/// It sweeps over the modules in turn, so none starves. A newer picture replaces what is unsent of
/// an older one. With [`Protocol::Extended`] a sweep takes all its pictures at its start and ends
/// with a `Show`, so that a wall changes in one step.
#[derive(Clone, Debug)]
pub struct Master<const MODULES: usize> {
    protocol: Protocol,
    slots: heapless::Vec<Slot, MODULES>,
    changes: Cursor,
    repeats: Cursor,
    /// When the first and the latest picture came that no extended sweep has taken.
    untaken: Option<(Instant, Instant)>,
    sweeping: bool,
    show_due: bool,
}

impl<const MODULES: usize> Master<MODULES> {
    /// A master that knows no module yet.
    pub const fn new(protocol: Protocol) -> Self {
        let start = Cursor { slot: 0, pixel: 0 };
        Self {
            protocol,
            slots: heapless::Vec::new(),
            changes: start,
            repeats: start,
            untaken: None,
            sweeping: false,
            show_due: false,
        }
    }

    /// Takes a module's new picture. Its first is sent whole, since it may be showing anything.
    pub fn submit(&mut self, to: Address, picture: &Picture, now: Instant) -> Result<(), Full> {
        match self.slots.iter_mut().find(|slot| slot.address == to) {
            Some(slot) => slot.newest.clone_from(picture),
            None => {
                let slot = Slot {
                    address: to,
                    newest: picture.clone(),
                    sent: picture.clone(),
                    due: [0xFF; PIXELS / 8],
                };
                self.slots
                    .push(slot)
                    .map_err(|_| Full { modules: MODULES })?;
            }
        }
        if self.protocol == Protocol::Extended {
            self.untaken = Some((self.untaken.map_or(now, |(first, _)| first), now));
        }
        Ok(())
    }

    /// Says that a wall's pictures have all come, so that none waits for more.
    pub fn flush(&mut self) {
        if let Some((first, _)) = &mut self.untaken {
            first.0 = first.0.wrapping_sub(PATIENCE_MS);
        }
    }

    /// The next message that changes a module, if one is ready. Ask when the line is free.
    pub fn next_change(&mut self, now: Instant) -> Option<Message<'_>> {
        let next = self.find_change(now)?;
        self.message(next)
    }

    /// Like [`next_change`](Self::next_change), but with nothing new it repeats the pictures, so
    /// that a module that was reset catches up. After `None`, ask again a little later.
    pub fn next_message(&mut self, now: Instant) -> Option<Message<'_>> {
        let next = self.find_change(now).or_else(|| self.find_repeat())?;
        self.message(next)
    }

    fn find_change(&mut self, now: Instant) -> Option<Next> {
        if self.protocol == Protocol::Documented {
            return self.find_pixel();
        }
        loop {
            if self.sweeping {
                if let Some(run) = self.find_run() {
                    return Some(run);
                }
                self.sweeping = false;
                if core::mem::take(&mut self.show_due) {
                    return Some(Next::Show);
                }
            }
            self.untaken.take_if(|&mut (first, latest)| {
                now.millis_since(latest) >= SETTLE_MS || now.millis_since(first) >= PATIENCE_MS
            })?;
            for slot in &mut self.slots {
                Position::all().for_each(|at| slot.take_newest(at));
            }
            (self.sweeping, self.changes) = (true, Cursor::default());
        }
    }

    fn find_pixel(&mut self) -> Option<Next> {
        let slots = self.slots.len();
        for _ in 0..slots * PIXELS {
            let here = self.changes;
            self.changes.advance(1, slots);
            let slot = self.slots.get_mut(here.slot)?;
            slot.take_newest(here.at());
            if slot.is_due(here.pixel) {
                slot.set_due(here.pixel, false);
                return Some(Next::Pixels(here, 1));
            }
        }
        None
    }

    fn find_run(&mut self) -> Option<Next> {
        while let Some(slot) = self.slots.get_mut(self.changes.slot) {
            let Some(pixel) = (0..PIXELS).find(|&pixel| slot.is_due(pixel)) else {
                self.changes.slot += 1;
                continue;
            };
            let (start, mut end) = (
                Cursor {
                    pixel,
                    ..self.changes
                },
                pixel,
            );
            for next in pixel..pixel + Run::room(start.at()) {
                if slot.is_due(next) && next - end < RUN_GAP {
                    slot.set_due(next, false);
                    end = next + 1;
                }
            }
            self.show_due = true;
            return Some(Next::Pixels(start, end - pixel));
        }
        None
    }

    fn find_repeat(&mut self) -> Option<Next> {
        if self.repeats.pixel == 0 && core::mem::take(&mut self.show_due) {
            return Some(Next::Show);
        }
        let here = self.repeats;
        // A first picture that waits for the rest of its wall must not be shown early.
        if self.slots.get(here.slot)?.is_due(here.pixel) {
            self.repeats.advance(PIXELS, self.slots.len());
            return None;
        }
        let count = match self.protocol {
            Protocol::Documented => 1,
            Protocol::Extended => Run::MAX_PIXELS,
        };
        self.show_due = self.protocol == Protocol::Extended;
        self.repeats.advance(count, self.slots.len());
        Some(Next::Pixels(here, count))
    }

    fn message(&self, next: Next) -> Option<Message<'_>> {
        let from = Address::MASTER;
        let Next::Pixels(start, count) = next else {
            return Some(Message::Show { from });
        };
        let (slot, at) = (self.slots.get(start.slot)?, start.at());
        let to = slot.address;
        Some(match self.protocol {
            Protocol::Documented => {
                let color = slot.sent[at];
                Message::SetPixel {
                    to,
                    from,
                    at,
                    color,
                }
            }
            Protocol::Extended => {
                let run = Run::new(at, slot.sent.0.get(start.pixel..start.pixel + count)?).ok()?;
                Message::Load { to, from, run }
            }
        })
    }
}

#[derive(Clone, Copy, Debug)]
enum Next {
    Pixels(Cursor, usize),
    Show,
}
