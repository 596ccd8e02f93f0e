//! Hex digits, for the protocols that send bytes as text.

/// The value of a hex digit in either case.
#[inline(always)]
pub(crate) const fn value(digit: u8) -> Option<u8> {
    match (digit, digit | 0x20) {
        (b'0'..=b'9', _) => Some(digit - b'0'),
        (_, letter @ b'a'..=b'f') => Some(letter - (b'a' - 10)),
        _ => None,
    }
}

/// The lower-case digit for the low four bits.
#[inline]
pub(crate) const fn lower(bits: u8) -> u8 {
    digit(bits, b'a')
}

/// The upper-case digit for the low four bits.
#[inline]
pub(crate) const fn upper(bits: u8) -> u8 {
    digit(bits, b'A')
}

#[inline(always)]
const fn digit(bits: u8, ten: u8) -> u8 {
    let value = bits & 0x0F;
    value + if value < 10 { b'0' } else { ten - 10 }
}
