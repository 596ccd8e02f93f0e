//! All of a module that shines.

use core::fmt;

use leddrivers::matrix::{self, Columns, Rows, Scanner};
use leddrivers::mcp42xxx::{Potentiometers, Wiper};
use leddrivers::{PinGroup, Ticks};
use ledproto::tile::{Brightness, Icons};

use super::Planes;

/// What a frame needs beside its planes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lighting {
    /// The potentiometers.
    pub brightness: Brightness,
    /// The icons.
    pub icons: Icons,
}

/// The part of a [`Display`] that failed, with its driver's error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DisplayError<S, P, I> {
    /// The phases or the MM5451.
    Scanner(S),
    /// The potentiometers.
    Potentiometers(P),
    /// An icon's pin.
    Icons(I),
}

impl<S: fmt::Debug, P: fmt::Debug, I: fmt::Debug> fmt::Display for DisplayError<S, P, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scanner(error) => write!(f, "scanning failed: {error:?}"),
            Self::Potentiometers(error) => write!(f, "a potentiometer failed: {error:?}"),
            Self::Icons(error) => write!(f, "an icon's pin failed: {error:?}"),
        }
    }
}

impl<S: fmt::Debug, P: fmt::Debug, I: fmt::Debug> core::error::Error for DisplayError<S, P, I> {}

type Failure<R, C, P, I> = DisplayError<
    matrix::Error<<R as Rows<5>>::Error, <C as Columns<10>>::Error>,
    <P as Potentiometers>::Error,
    <I as PinGroup<2>>::Error,
>;

/// The scanner, the potentiometers and the icons. It changes only between two frames.
#[derive(Debug)]
pub struct Display<R, C, P, I> {
    scanner: Scanner<R, C, 5, 10, 1>,
    potentiometers: P,
    icons: I,
}

impl<R: Rows<5>, C: Columns<10>, P: Potentiometers, I: PinGroup<2>> Display<R, C, P, I> {
    /// The first potentiometer is the upper half's. An icon is lit while its pin is high.
    #[inline]
    pub const fn new(scanner: Scanner<R, C, 5, 10, 1>, potentiometers: P, icons: I) -> Self {
        Self {
            scanner,
            potentiometers,
            icons,
        }
    }

    /// Does the scanner's next step, and returns the time from its start to that of the next.
    ///
    /// While the last phase is lit it calls `next_frame`, which should call
    /// [`Module::next_frame`](super::Module::next_frame). The planes are the caller's, so that
    /// the rest can live in registers, where a constant timing folds away.
    #[inline]
    pub fn step(
        &mut self,
        planes: &mut Planes,
        next_frame: impl FnOnce(&mut Planes) -> Lighting,
    ) -> Result<Ticks, Failure<R, C, P, I>> {
        let period = (self.scanner.step(planes)).map_err(DisplayError::Scanner)?;
        if self.scanner.is_between_rows() && self.scanner.next_row() == 0 {
            let Lighting { brightness, icons } = next_frame(planes);
            // Setting them every time repairs what noise may have changed.
            (self.potentiometers.set(Wiper::First, brightness.upper))
                .and_then(|()| self.potentiometers.set(Wiper::Second, brightness.lower))
                .map_err(DisplayError::Potentiometers)?;
            self.icons.set(icons).map_err(DisplayError::Icons)?;
        }
        Ok(period)
    }
}
