//! The shape of protocols that spread a frame over datagrams.

/// What a datagram has done to the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Placed {
    /// Nothing: it is for someone else, out of date, or wholly past the frame's end.
    Nothing,
    /// It has changed a part. If no `Show` follows soon, that packet was lost: show the frame.
    Part,
    /// The frame is due.
    Show,
}

impl Placed {
    pub(crate) const fn after(changed: bool, due: bool) -> Self {
        match (changed, due) {
            (_, true) => Self::Show,
            (true, false) => Self::Part,
            (false, false) => Self::Nothing,
        }
    }
}

/// Puts datagrams into a frame that the caller owns. It never waits for a particular one, so
/// those that are lost, repeated or out of order cannot stall it.
pub trait Assemble {
    /// Why a datagram was refused.
    type Error: core::error::Error;

    /// Takes one datagram. Data past the frame's end is clipped, and the rest of the frame stays.
    fn accept(&mut self, datagram: &[u8], frame: &mut [u8]) -> Result<Placed, Self::Error>;

    /// Tells it that nothing has come for a while, so the next datagram may be a new sender's.
    fn reset(&mut self)
    where
        Self: Default,
    {
        *self = Self::default();
    }
}
