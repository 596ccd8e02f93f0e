//! The boards, one for each firmware. Each also has its benchmark.

pub mod spinner;
pub mod strip;

use rig_report::{Memory, Stats};

/// Copies the measurements that every benchmark prints.
fn take_costs(stats: &mut Stats, run: &Stats) {
    stats
        .take(run, &["cpu_percent", "rx_overruns"])
        .take(run, &Memory::FIGURES);
}
