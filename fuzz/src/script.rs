//! How a target reads its input.

use crate::grammar::Grammar;

/// A piece of a few bytes may stand for a long frame.
const MOST_PIECES: usize = 16;
/// Parts an input into pieces. Unlike a length, a mark survives bytes being put in and taken out.
const MARK: &[u8] = b"\n~";

/// The first `N` bytes, filled up with zeros, and the rest.
pub fn head<const N: usize>(input: &[u8]) -> ([u8; N], &[u8]) {
    let (first, rest) = input.split_at(N.min(input.len()));
    let mut head = [0; N];
    head[..first.len()].copy_from_slice(first);
    (head, rest)
}

/// The bytes between the marks. There is at least one piece.
pub fn pieces(input: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(input);
    std::iter::from_fn(move || {
        let bytes = rest?;
        let mark = bytes.windows(MARK.len()).position(|pair| pair == MARK);
        rest = mark.map(|at| &bytes[at + MARK.len()..]);
        Some(&bytes[..mark.unwrap_or(bytes.len())])
    })
}

/// Whether bit `place` is set.
pub fn bit(flags: u8, place: u8) -> bool {
    flags >> place & 1 == 1
}

/// `data` over and over, or zeros, up to this length.
pub fn repeated(data: &[u8], length: usize) -> Vec<u8> {
    let endless = data.iter().copied().cycle().chain(std::iter::repeat(0));
    endless.take(length).collect()
}

/// Bytes that come back to back, and a pause after them.
#[derive(Default)]
pub struct Burst {
    pub bytes: Vec<u8>,
    /// How much longer the pause is than it has to be, in a unit of the target's choice.
    pub longer: u8,
}

/// What is on a line. A piece's first byte says what becomes of its others:
///
/// | Byte | The line gets |
/// | --- | --- |
/// | `g` | a good frame |
/// | `s` | a frame with the right length and check, whatever it says |
/// | `c` | a good frame, cut at the place that two bytes give |
/// | `d` | a good frame, in which a third byte is put at that place |
/// | `p` | a pause |
/// | any other | the whole piece as it is |
pub fn bursts(script: &[u8], grammar: &dyn Grammar) -> Vec<Burst> {
    let (mut bursts, mut bytes) = (Vec::new(), Vec::new());
    for piece in pieces(script).take(MOST_PIECES) {
        let ([kind], data) = head(piece);
        let ([low, high, byte], rest) = head(data);
        let place = usize::from(u16::from_le_bytes([low, high]));
        match kind {
            b'g' => bytes.extend(grammar.good(data)),
            b's' => bytes.extend(grammar.sealed(data)),
            b'c' | b'd' => {
                let mut frame = grammar.good(rest);
                let place = place % frame.len();
                frame[place] = byte;
                bytes.extend(if kind == b'c' {
                    &frame[..place]
                } else {
                    &frame
                });
            }
            b'p' => bursts.push(Burst {
                bytes: std::mem::take(&mut bytes),
                longer: low,
            }),
            _ => bytes.extend(piece),
        }
    }
    bursts.push(Burst { bytes, longer: 0 });
    bursts
}

/// What a target makes its closing, good frame of: the last piece without its first byte.
pub fn closing(script: &[u8]) -> &[u8] {
    head::<1>(pieces(script).last().unwrap_or_default()).1
}
