//! What every emulator in the rig takes and reports.
//!
//! simavr's and unicorn's licences keep them in separate programs, so this crate links neither.

pub mod built;
mod emulate;
mod image;
mod stats;
mod vcd;

pub use emulate::{EmulateArgs, Emulation, VcdFile};
pub use image::{Image, ImageError, Processor, Segment, Symbol};
pub use stats::Stats;
pub use vcd::{Level, Vcd, Wire};
