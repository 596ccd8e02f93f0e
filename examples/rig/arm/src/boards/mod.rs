//! The boards, one for each firmware. Each also has its benchmark.

pub mod spinner;
pub mod strip;

/// The measurements that every benchmark prints.
const COSTS: [&str; 5] = [
    "cpu_percent",
    "rx_overruns",
    "flash_bytes",
    "ram_bytes",
    "stack_bytes",
];
