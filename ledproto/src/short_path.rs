//! Keeps the usual byte cheap.
//!
//! An AVR function saves every register that any of its paths needs, and for a decoder that costs
//! more than storing a byte does. So a decoder has two halves. `absorb` takes a byte that ends
//! nothing, or says `false` and changes nothing. `examine` takes the bytes that `absorb` refused.

use crate::{Decode, Outcome};

/// What [`Decode::scan`] gives.
pub(crate) type Scanned<D> = Option<Result<<D as Decode>::Found, <D as Decode>::Error>>;

/// Examines the input and opens the message, in a function with registers and a frame of its own.
#[inline(never)]
pub(crate) fn apart<D: Decode, I>(
    decoder: &mut D,
    input: I,
    examine: impl FnOnce(&mut D, I) -> Scanned<D>,
) -> Option<Outcome<'_, D>> {
    let found = examine(decoder, input)?;
    Some(found.map(|found| decoder.open(found)))
}

/// [`Decode::scan`] and [`Decode::push`], from the two halves.
macro_rules! scan_and_push {
    () => {
        #[inline(always)]
        fn scan(&mut self, byte: u8) -> Option<Result<Self::Found, Self::Error>> {
            match self.absorb(byte) {
                true => None,
                false => self.examine(byte),
            }
        }

        #[inline(always)]
        fn push(&mut self, byte: u8) -> Option<$crate::Outcome<'_, Self>> {
            match self.absorb(byte) {
                true => None,
                false => $crate::short_path::apart(self, byte, Self::examine),
            }
        }
    };
}
pub(crate) use scan_and_push;
