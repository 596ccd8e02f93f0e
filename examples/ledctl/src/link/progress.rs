//! The progress bar for a transfer.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const TEMPLATE: &str = "{wide_bar} {pos}/{len} bytes, {eta} left";

/// A bar for sending `bytes`. It is drawn on stderr if that is a terminal, and vanishes on drop.
pub fn progress_bar(bytes: usize) -> ProgressBar {
    let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
    ProgressBar::new(bytes as u64)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
