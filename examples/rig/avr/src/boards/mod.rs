//! The boards, one for each firmware. Each also has its benchmark.

pub mod panel;
mod scan;

pub use scan::ScannedMatrix;
