//! What `cargo run` does.

use crate::run::{assert_refused, text};

#[test]
fn piped_it_draws_each_system_and_ends() {
    let output = text("", b"");
    assert!(output.starts_with("panel: "));
    assert!(output.lines().count() > 8);
}

#[test]
fn the_panel_demo_lights_a_whole_wall() {
    let grid = text("demo panel --grid", b"");
    assert_eq!(
        grid.split_whitespace()
            .filter(|&led| led != "000000")
            .count(),
        48 * 16
    );
}

#[test]
fn a_file_needs_one_system() {
    assert_refused("demo --png all.png", b"", "name a system");
}
