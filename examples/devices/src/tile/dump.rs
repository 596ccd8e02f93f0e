//! The registers, drawn on the LEDs.

use ledframes::tile;
use ledproto::tile::Status;

/// The offset of a column's upper byte. Its lower one follows.
const fn offset(x: usize) -> usize {
    match tile::bit(x, 0) {
        Some(bit) => bit.byte,
        None => panic!("the dump must be on the tile"),
    }
}

/// Gives columns 0 to 4 a register each, with bit 0 at the top, and column 5 the closing mark.
/// The rows below the eighth stay.
#[inline]
pub(super) fn draw(status: Status, picture: &mut [u8]) {
    let column = |bytes: &mut [u8], bits: u8| {
        if let [upper, lower, ..] = bytes {
            (*upper, *lower) = (bits & 0x7F, *lower & !1 | bits >> 7);
        }
    };
    // Each of the first five columns begins a phase.
    let phases = picture.as_chunks_mut::<{ offset(1) }>().0;
    for (phase, register) in phases.iter_mut().zip(&status.to_bytes()) {
        column(phase, *register);
    }
    if let Some(mark) = picture.get_mut(const { offset(5) }..) {
        column(mark, 0xFF);
    }
}
