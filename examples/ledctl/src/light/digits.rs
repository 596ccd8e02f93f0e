//! The light of seven-segment digits.

use super::{Kind, Linear, Matrix};

/// A digit in dots, with the name of the segment that each belongs to.
const DOTS: [&[u8; 6]; 8] = [
    b" aa   ", b"f  b  ", b"f  b  ", b" gg   ", b"e  c  ", b"e  c  ", b" dd h ", b"      ",
];
/// So many digits fit across a terminal.
const IN_A_ROW: usize = 13;
const RED: Linear = Linear([255, 8, 4]);

/// A chain of digits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Digits {
    segments: Vec<u8>,
    dots: Matrix,
}

impl Digits {
    /// Each digit's lit segments, a to h in bits 0 to 7, and the level at which they shine.
    pub fn new(segments: Vec<u8>, level: u8) -> Self {
        let (width, height) = (DOTS[0].len(), DOTS.len());
        let dot = |x: usize, y: usize| {
            let digit = segments
                .get(y / height * IN_A_ROW + x / width)
                .unwrap_or(&0);
            let segment = DOTS[y % height][x % width].checked_sub(b'a');
            Linear([segment.map_or(0, |segment| (digit >> segment & 1) * level); 3])
        };
        let (across, down) = (
            segments.len().min(IN_A_ROW),
            segments.len().div_ceil(IN_A_ROW),
        );
        let dots = Matrix::new(across * width, down * height, Kind::Mono { tint: RED }, dot);
        Self { segments, dots }
    }

    /// Each digit's lit segments, from the first.
    pub fn segments(&self) -> &[u8] {
        &self.segments
    }

    /// The digits drawn in dots, 13 to a row.
    pub fn dots(&self) -> &Matrix {
        &self.dots
    }
}
