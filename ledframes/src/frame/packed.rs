//! Works out a row's bytes from its bits, which stable Rust cannot do in an array's length.

/// A width in pixels, as a type. Only code that is generic over a [`Mono`](crate::Mono)'s width
/// names it, as `where Width<W>: Packed`.
#[derive(Debug)]
pub struct Width<const W: usize>;

/// The widths that a [`Mono`](crate::Mono) can have: 1 to 1,024.
#[diagnostic::on_unimplemented(message = "a one-colour frame is 1 to 1024 pixels wide")]
pub trait Packed {
    /// The bytes of one row.
    type Row: AsRef<[u8]> + AsMut<[u8]> + Copy + Eq;
    /// A dark row.
    const DARK: Self::Row;
}

/// Each `x` doubles the number of widths that are covered.
macro_rules! widths {
    ($index:expr;) => {
        #[doc(hidden)]
        impl Packed for Width<{ $index + 1 }> {
            type Row = [u8; $index / 8 + 1];
            const DARK: Self::Row = [0; $index / 8 + 1];
        }
    };
    ($index:expr; x $($rest:tt)*) => {
        widths!(2 * $index; $($rest)*);
        widths!(2 * $index + 1; $($rest)*);
    };
}

widths!(0; x x x x x x x x x x);
