//! Time as a device counts it.

/// Milliseconds since any start. The count wraps after 49.7 days, so only differences mean
/// something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instant(pub u32);

impl Instant {
    /// Milliseconds from `earlier` to this, which is right across a wrap.
    pub const fn millis_since(self, earlier: Self) -> u32 {
        self.0.wrapping_sub(earlier.0)
    }
}

/// From the time since start.
impl From<core::time::Duration> for Instant {
    fn from(time: core::time::Duration) -> Self {
        Self(time.as_millis() as u32)
    }
}
