//! A serial line as a device sees it.

/// What a serial port has to tell, in the order in which it happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEvent {
    /// A good byte.
    Byte(u8),
    /// The line has been silent for as long as the protocol's timeout.
    Pause,
    /// Bytes were lost here, to an overrun or a framing error.
    Fault,
}
