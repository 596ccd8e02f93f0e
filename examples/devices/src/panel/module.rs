//! A module: from bus bytes and switches to port data.

use ledframes::light::Curve;
use ledframes::planes::{PinLight, PinMap};
use ledproto::Decode;
use ledproto::panel::{Address, Color, Decoder, Message, Position, SIZE};

use super::Planes;

/// The planes that are being scanned, which an interrupt may be reading.
pub trait Screen<const PORTS: usize> {
    /// Waits until the scanner is between rows, and lends `change` the planes and the number of the
    /// next row. A change takes no longer than converting one row.
    fn edit(&mut self, change: impl FnOnce(&mut Planes<PORTS>, usize));
}

/// Planes that nothing is reading now.
impl<const PORTS: usize> Screen<PORTS> for Planes<PORTS> {
    fn edit(&mut self, change: impl FnOnce(&mut Planes<PORTS>, usize)) {
        change(self, 0);
    }
}

/// A set of rows, with bit 0 for the top one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct RowSet(u16);

impl RowSet {
    const NONE: Self = Self(0);

    fn insert(&mut self, row: u8) {
        self.0 |= 1 << row;
    }

    /// Removes the first row that a scan from `start` meets.
    fn take_from(&mut self, start: usize) -> usize {
        let row = (start + self.0.rotate_right(start as u32).trailing_zeros() as usize) % SIZE;
        self.0 &= !(1 << row);
        row
    }
}

/// Turns bus levels into port data.
#[derive(Clone, Copy, Debug)]
struct Painter<'a, const PORTS: usize> {
    pins: &'a PinMap<SIZE, 3, PORTS>,
    curve: &'a Curve<32>,
}

// None is inlined: one copy serves all callers, and the benchmark times them by name.
impl<const PORTS: usize> Painter<'_, PORTS> {
    #[inline(never)]
    fn stage(&self, staged: &mut PinLight<SIZE, PORTS>, at: Position, color: Color) -> [u8; 3] {
        let [red, green, blue] = color.levels();
        let light = [
            self.curve.light(red),
            self.curve.light(green),
            self.curve.light(blue),
        ];
        staged.set(self.pins, at.column().into(), at.row().into(), light);
        light
    }

    #[inline(never)]
    fn show_pixel(&self, shown: &mut Planes<PORTS>, at: Position, light: [u8; 3]) {
        shown.set(self.pins, at.column().into(), at.row().into(), light);
    }

    #[inline(never)]
    fn show_row(shown: &mut Planes<PORTS>, staged: &PinLight<SIZE, PORTS>, row: usize) {
        shown.load_row(staged, row);
    }
}

/// One 16×16 module.
#[derive(Debug)]
pub struct Module<'a, const PORTS: usize> {
    painter: Painter<'a, PORTS>,
    /// `None` until the switches have been read.
    address: Option<Address>,
    /// The latest reading of the switches, and how often in a row it has come.
    switches: (Address, u8),
    /// The rows in which `staged` is ahead of the screen, until a `Show`.
    waiting: RowSet,
    decoder: Decoder,
    staged: PinLight<SIZE, PORTS>,
}

impl<'a, const PORTS: usize> Module<'a, PORTS> {
    /// Equal readings after which a new address counts, so that a bouncing switch does nothing.
    pub const STEADY_READINGS: u8 = 4;

    /// A module that obeys nothing until it has read its switches.
    pub const fn new(pins: &'a PinMap<SIZE, 3, PORTS>, curve: &'a Curve<32>) -> Self {
        Self {
            painter: Painter { pins, curve },
            address: None,
            switches: (Address::MASTER, 0),
            waiting: RowSet::NONE,
            decoder: Decoder::new(),
            staged: PinLight::new(),
        }
    }

    /// Takes the switches' setting: once at the start, which counts at once, and then about once a
    /// frame.
    ///
    /// A new address makes it dark, since its picture was another module's. At 0 the module shows the test picture and ignores the bus. Red rises along the rows, green
    /// down the columns, and blue falls as red rises, each through all 256 levels.
    pub fn read_switches(&mut self, setting: Address, screen: &mut impl Screen<PORTS>) {
        let (last, count) = self.switches;
        let count = if setting == last {
            count.saturating_add(1)
        } else {
            1
        };
        self.switches = (setting, count);
        if self
            .address
            .is_some_and(|address| address == setting || count < Self::STEADY_READINGS)
        {
            return;
        }
        let before = self.address.replace(setting);
        if setting != Address::MASTER && before.is_none() {
            return;
        }
        for y in 0..SIZE as u8 {
            for x in 0..SIZE as u8 {
                let light = match setting {
                    Address::MASTER => [y << 4 | x, x << 4 | y, !(y << 4 | x)],
                    _ => [0; 3],
                };
                self.staged
                    .set(self.painter.pins, x.into(), y.into(), light);
            }
            self.waiting.insert(y);
        }
        self.show(screen);
    }

    /// Takes one byte from the bus. Only a whole, good message for this module changes anything.
    // In a caller with a large frame, LLVM's AVR code loses a product: see docs/firmware.md.
    #[inline(never)]
    pub fn receive(&mut self, byte: u8, screen: &mut impl Screen<PORTS>) {
        let Some(Ok(message)) = self.decoder.push(byte) else {
            return;
        };
        let (painter, staged) = (&self.painter, &mut self.staged);
        let is_mine = |to| to != Address::MASTER && Some(to) == self.address;
        match message {
            Message::SetPixel { to, at, color, .. } if is_mine(to) => {
                let light = painter.stage(staged, at, color);
                screen.edit(|shown, _| painter.show_pixel(shown, at, light));
            }
            Message::Load { to, run, .. } if is_mine(to) => {
                for (at, color) in run.pixels() {
                    painter.stage(staged, at, color);
                    self.waiting.insert(at.row());
                }
            }
            Message::Show { .. } => self.show(screen),
            Message::SetPixel { .. } | Message::Load { .. } => {}
        }
    }

    /// Replaces each waiting row just ahead of the scan, so that no old row follows a new one.
    fn show(&mut self, screen: &mut impl Screen<PORTS>) {
        while self.waiting != RowSet::NONE {
            screen.edit(|shown, next_row| {
                Painter::show_row(shown, &self.staged, self.waiting.take_from(next_row));
            });
        }
    }
}
