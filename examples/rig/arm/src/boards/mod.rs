//! The boards, one for each firmware. Each also has its benchmark.

pub mod spinner;
pub mod strip;
