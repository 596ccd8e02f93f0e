//! From XY to polar.

use core::fmt;

use crate::Frame;

/// Directions are vectors of length 2 to the power of this.
const UNIT: u32 = 28;
/// Lengths count this many to a pixel.
const PIXEL: i64 = 256;

/// The part of a circle that the LEDs sweep. They are evenly spaced along the arm.
///
/// ```
/// use ledframes::polar::{Disc, Polar};
/// use ledframes::{Mono, checked};
///
/// const DISC: Disc = checked!(Disc::new(23, 85));
///
/// // A hairline from the centre to the top.
/// let mut picture = Mono::<501, 501>::new();
/// (0..250).for_each(|y| picture.set(250, y, true));
///
/// let mut frame = Polar::<180, 32>::new();
/// DISC.project(&picture, &mut frame);
/// assert_eq!(frame.step(45), [0xFF; 4]);
/// assert_eq!(frame.step(46), [0; 4]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Disc {
    inner: u16,
    outer: u16,
}

/// The radii of a [`Disc`] are in the wrong order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DiscError {
    /// The innermost LED's radius.
    pub inner: u16,
    /// The outermost's.
    pub outer: u16,
}

impl DiscError {
    /// The rule that they break.
    pub const fn reason(&self) -> &'static str {
        "the innermost LED must be nearer to the axis than the outermost"
    }
}

impl fmt::Display for DiscError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { inner, outer } = self;
        write!(f, "{}, but {inner} is not below {outer}", self.reason())
    }
}

impl core::error::Error for DiscError {}

impl Disc {
    /// The distances from the axis to the innermost and the outermost LED, in any one unit.
    pub const fn new(inner: u16, outer: u16) -> Result<Self, DiscError> {
        match inner < outer {
            true => Ok(Self { inner, outer }),
            false => Err(DiscError { inner, outer }),
        }
    }

    /// The innermost LED's radius.
    pub const fn inner(self) -> u16 {
        self.inner
    }

    /// The outermost LED's radius.
    pub const fn outer(self) -> u16 {
        self.outer
    }

    /// Fills `target` from an XY picture with a dark background. See
    /// [`project_with`](Self::project_with).
    pub fn project<S, T>(self, source: &S, target: &mut T)
    where
        S: Frame<Pixel: PartialEq>,
        T: Frame<Pixel = S::Pixel>,
    {
        const {
            let longest = u16::MAX as usize;
            let fits = S::WIDTH <= longest && S::HEIGHT <= longest;
            assert!(fits, "a picture's sides are at most 65535 pixels long");
        }
        let (size, dark) = ((S::WIDTH as u16, S::HEIGHT as u16), S::Pixel::default());
        self.project_with(size, |x, y| source.get(x.into(), y.into()), dark, target);
    }

    /// Fills `target` from an XY picture of `size` pixels, whose longer side spans the disc.
    ///
    /// An LED takes the pixel under it. If that is `background`, it takes any other pixel whose
    /// centre it sweeps over, so that no line is too thin to show. Beyond the picture it is dark.
    pub fn project_with<T: Frame<Pixel: PartialEq>>(
        self,
        size: (u16, u16),
        pixel: impl Fn(u16, u16) -> T::Pixel,
        background: T::Pixel,
        target: &mut T,
    ) {
        let picture = Centred(size.0.into(), size.1.into());
        let at = |(x, y): (i64, i64)| pixel(x as u16, y as u16);
        let radius = |halves| self.radius(halves, T::HEIGHT, size.0.max(size.1));
        let toward = |halves| direction(halves as u64, 2 * T::WIDTH as u64);
        for step in 0..T::WIDTH {
            let [from, middle, to] = [0, 1, 2].map(|half| toward(2 * step + half));
            for ring in 0..T::HEIGHT {
                let [far, centre, near] = [0, 1, 2].map(|half| radius(2 * ring + half));
                let cell = Cell {
                    from,
                    to,
                    near,
                    far,
                };
                let under = picture.pixel_at(along(middle, centre)).map(at);
                let swept = || {
                    let pixels = picture.pixels_in(cell.bounds(middle));
                    let within = pixels.filter(|&place| cell.holds(picture.centre_of(place)));
                    within.map(at).find(|&ink| ink != background)
                };
                let ink = under.filter(|&ink| ink != background).or_else(swept);
                target.set(step, ring, ink.or(under).unwrap_or_default());
            }
        }
    }

    /// The distance from the axis, so many half rings in from the rim of a disc `pixels` wide.
    fn radius(self, halves: usize, rings: usize, pixels: u16) -> i64 {
        let (half_ring, gaps) = (i64::from(self.outer - self.inner), rings.max(2) as i64 - 1);
        let rim = 2 * gaps * i64::from(self.outer) + half_ring;
        let left = (rim - halves as i64 * half_ring).max(0);
        (left * i64::from(pixels) * (PIXEL / 2))
            .checked_div(rim)
            .unwrap_or(0)
    }
}

/// A place or a direction, from the axis, with y upward.
type Point = (i64, i64);

/// A picture's width and height, with its centre on the axis.
#[derive(Clone, Copy)]
struct Centred(i64, i64);

impl Centred {
    fn place_of(self, (x, y): Point) -> (i64, i64) {
        let from_edge = |offset: i64, side: i64| (offset + side * (PIXEL / 2)).div_euclid(PIXEL);
        (from_edge(x, self.0), from_edge(-y, self.1))
    }

    fn pixel_at(self, point: Point) -> Option<(i64, i64)> {
        let (x, y) = self.place_of(point);
        ((0..self.0).contains(&x) && (0..self.1).contains(&y)).then_some((x, y))
    }

    fn centre_of(self, (x, y): (i64, i64)) -> Point {
        let from_axis = |place: i64, side: i64| (2 * place + 1 - side) * (PIXEL / 2);
        (from_axis(x, self.0), -from_axis(y, self.1))
    }

    fn pixels_in(self, (low, high): (Point, Point)) -> impl Iterator<Item = (i64, i64)> {
        let ((left, bottom), (right, top)) = (self.place_of(low), self.place_of(high));
        let across = left.max(0)..(right + 1).min(self.0);
        let down = top.max(0)..(bottom + 1).min(self.1);
        down.flat_map(move |y| across.clone().map(move |x| (x, y)))
    }
}

/// What one LED sweeps in one step.
struct Cell {
    from: Point,
    to: Point,
    near: i64,
    far: i64,
}

impl Cell {
    fn holds(&self, (x, y): Point) -> bool {
        let left_of = |(along_x, along_y): Point| along_x * y - along_y * x >= 0;
        let in_step = self.from == self.to || left_of(self.from) && !left_of(self.to);
        in_step && (self.near * self.near..self.far * self.far).contains(&(x * x + y * y))
    }

    /// Opposite corners of a box round it. An arc bulges most where it crosses an axis.
    fn bounds(&self, middle: Point) -> (Point, Point) {
        let corners =
            [self.from, self.to].map(|edge| [self.near, self.far].map(|r| along(edge, r)));
        let reach = self.far - 1;
        let axes = [(reach, 0), (0, reach), (-reach, 0), (0, -reach)];
        let bulges = axes.into_iter().filter(|&point| self.holds(point));
        let start = along(middle, self.far);
        let points = corners.into_iter().flatten().chain(bulges);
        points.fold((start, start), |(low, high), (x, y)| {
            ((low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y)))
        })
    }
}

fn along((x, y): Point, length: i64) -> Point {
    ((x * length) >> UNIT, (y * length) >> UNIT)
}

/// The direction that is `part / whole` of a turn counter-clockwise from the right.
fn direction(part: u64, whole: u64) -> Point {
    /// π/2, in the same units.
    const QUARTER_TURN: i64 = 421_657_428;
    let quarters = ((4 * part) << UNIT).checked_div(whole).unwrap_or(0);
    let angle = ((quarters % (1 << UNIT)) as i64 * QUARTER_TURN) >> UNIT;

    // The power series of cosine and sine together: each term is a right angle on from the last.
    let (mut sum, mut term) = ((0, 0), (1 << UNIT, 0));
    for order in 1..16 {
        sum = (sum.0 + term.0, sum.1 + term.1);
        let (x, y) = along(term, angle);
        term = (-y / order, x / order);
    }
    (0..(quarters >> UNIT) % 4).fold(sum, |(x, y), _| (-y, x))
}
