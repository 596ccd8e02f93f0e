//! A module's five registers.

use core::fmt;

/// Declares a register whose bits each say one thing.
macro_rules! register {
    ($(#[$about:meta])* $name:ident { $($(#[$meaning:meta])* $bit:literal $flag:ident $word:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(pub u8);

        impl $name {
            /// No bit.
            pub const NONE: Self = Self(0);
            $($(#[$meaning])* pub const $flag: Self = Self(1 << $bit);)*

            /// Whether any of these bits is set.
            #[inline(always)]
            pub const fn has(self, bits: Self) -> bool {
                self.0 & bits.0 != 0
            }

            /// Sets or clears these bits.
            #[inline(always)]
            pub const fn set(&mut self, bits: Self, on: bool) {
                self.0 = if on { self.0 | bits.0 } else { self.0 & !bits.0 };
            }
        }

        impl core::ops::BitOr for $name {
            type Output = Self;

            #[inline(always)]
            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        /// The value in hex, and the names of its bits.
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                describe(self.0, [$($word),*], f)
            }
        }
    };
}

fn describe(bits: u8, words: [&str; 8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{bits:02X}")?;
    let mut before = " (";
    for (_, word) in (0..8).zip(words).filter(|(bit, _)| bits >> bit & 1 == 1) {
        write!(f, "{}{word}", core::mem::replace(&mut before, " "))?;
    }
    f.write_str(if bits == 0 { "" } else { ")" })
}

register! {
    /// STATE: how the module is now.
    State {
        /// Its input is connected to its output, or will be once ETB has left.
        0 BUS "bus",
        /// It obeys.
        1 SELECTED "selected",
        /// It holds a picture back.
        2 WAITING "waiting",
        /// It shows its registers alone.
        3 TEST "test",
        /// It lights every LED.
        4 LAMPS "lamps",
        /// The first icon is on.
        5 ICON_1 "icon1",
        /// The second icon is on.
        6 ICON_2 "icon2",
        /// The line has nine bits.
        7 NINE_BIT "nine-bit",
    }
}

register! {
    /// EVENTS: what has happened at least once since the module started.
    Events {
        /// It was numbered.
        0 NUMBERED "numbered",
        /// It went to bus.
        1 BUS "bus",
        /// It came back to chain.
        2 CHAIN "chain",
        /// It took a good picture.
        3 LOADED "loaded",
        /// It showed one.
        4 SHOWN "shown",
        /// Its brightness was set.
        5 DIMMED "dimmed",
        /// ERROR was set.
        6 ERROR "error",
        /// It was the watchdog that started it.
        7 WATCHDOG "watchdog",
    }
}

register! {
    /// ERROR: what has gone wrong since the last good picture was shown.
    Errors {
        /// A message had an odd number of hex digits.
        0 ODD "odd",
        /// A message was too short, or had no end.
        1 SHORT "short",
        /// A message was too long.
        2 LONG "long",
        /// A message had a character that is no hex digit.
        3 NOT_HEX "not-hex",
        /// A check value was wrong.
        4 CHECK "check",
        /// A character's stop bit was low.
        5 FRAMING "framing",
        /// A character was lost, on its way in or out.
        6 OVERRUN "overrun",
        /// A command or address was unknown, or data came with no command.
        7 COMMAND "command",
    }
}

/// The registers that a module reports, and shows in its dump.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status {
    /// STATE.
    pub state: State,
    /// ADRS: the module's address, or 0 if it has none.
    pub address: u8,
    /// EVENTS.
    pub events: Events,
    /// EVENTS_CHK: EVENTS as the report before this one had it.
    pub checked: Events,
    /// ERROR.
    pub errors: Errors,
}

impl Status {
    /// The registers in the order of the line and of the dump.
    #[inline(always)]
    pub const fn to_bytes(self) -> [u8; 5] {
        [
            self.state.0,
            self.address,
            self.events.0,
            self.checked.0,
            self.errors.0,
        ]
    }

    /// The inverse of [`to_bytes`](Self::to_bytes).
    #[inline(always)]
    pub const fn from_bytes([state, address, events, checked, errors]: [u8; 5]) -> Self {
        Self {
            state: State(state),
            address,
            events: Events(events),
            checked: Events(checked),
            errors: Errors(errors),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "STATE {}, ADRS {}, EVENTS {}, EVENTS_CHK {:02X}, ERROR {}",
            self.state, self.address, self.events, self.checked.0, self.errors
        )
    }
}
