//! Finds the seconds in a noisy signal, and measures each.

/// The signal is taken in slices of this length.
pub(super) const SLICE_MS: u8 = 10;
const SLICES: u8 = 100;

/// The milliseconds of pulse in three parts of one second.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Second {
    /// Of the 80 that every pulse covers.
    pulse: u8,
    /// Of the 60 that only a long pulse covers.
    tail: u8,
    /// Of those that no pulse covers, up to 255.
    pub(super) noise: u8,
}

/// What a second most likely was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Gap,
    Sure(bool),
    Guess(bool),
}

impl Second {
    pub(super) const fn symbol(self) -> Symbol {
        match (self.pulse, self.tail) {
            (..40, ..30) => Symbol::Gap,
            (40.., ..=15) => Symbol::Sure(false),
            (40.., 45..) => Symbol::Sure(true),
            (_, tail) => Symbol::Guess(tail >= 30),
        }
    }
}

/// A phase-locked loop. It lays the last few seconds over each other, where noise averages out and
/// the pulses stand.
#[derive(Clone, Debug)]
pub(super) struct Seconds {
    /// The mean level of each slice of a second, from 0 to 240.
    profile: [u8; SLICES as usize],
    slot: u8,
    inverted: bool,
    /// Slices since this second began, and at which it ends.
    age: u8,
    length: u8,
    second: Second,
}

impl Seconds {
    pub(super) const fn new() -> Self {
        Self {
            profile: [120; SLICES as usize],
            slot: 0,
            inverted: false,
            age: 0,
            length: SLICES,
            second: Second {
                pulse: 0,
                tail: 0,
                noise: 0,
            },
        }
    }

    /// Takes the milliseconds for which a slice was high, and gives the second that it ends.
    pub(super) fn add(&mut self, high_ms: u8) -> Option<Second> {
        if let Some(mean) = self.profile.get_mut(usize::from(self.slot)) {
            *mean = *mean - mean.div_ceil(8) + 3 * high_ms;
        }
        self.slot = wrap(self.slot + 1);

        let active = if self.inverted {
            SLICE_MS - high_ms
        } else {
            high_ms
        };
        match self.age {
            1..9 => self.second.pulse += active,
            13..19 => self.second.tail += active,
            27..95 => self.second.noise = self.second.noise.saturating_add(active),
            _ => {}
        }
        self.age += 1;
        if self.age == SLICES / 2 {
            // Halfway through, the end can move either way without losing or adding a second.
            self.length = self.age + 1 + wrap(self.find_start() + SLICES - 1 - self.slot);
        }
        (self.age > SLICES / 2 && self.age == self.length).then(|| {
            self.age = 0;
            core::mem::take(&mut self.second)
        })
    }

    /// The slot at which the profile looks most like a pause, a pulse and half a pulse.
    fn find_start(&mut self) -> u8 {
        let total: u16 = self.profile.iter().copied().map(u16::from).sum();
        self.inverted = total > 120 * u16::from(SLICES);
        let level = |slot: u8| {
            let mean = i16::from(
                self.profile
                    .get(usize::from(wrap(slot)))
                    .copied()
                    .unwrap_or(0),
            );
            if self.inverted { -mean } else { mean }
        };
        // Each score follows from the one before, so only differences are needed.
        let (mut best, mut score) = ((0, 0), 0i16);
        for start in 1..SLICES {
            let slot = start - 1;
            score += 3 * level(slot + SLICES - 10) - 5 * level(slot)
                + level(slot + 10)
                + level(slot + 20);
            if score > best.1 {
                best = (start, score);
            }
        }
        best.0
    }
}

const fn wrap(slot: u8) -> u8 {
    if slot < SLICES { slot } else { slot - SLICES }
}
