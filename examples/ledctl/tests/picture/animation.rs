//! Animated GIFs.

use ledctl::picture::{Fit, Plays};

use crate::files::Disposal::{Background, Keep, Previous};
use crate::files::*;

#[test]
fn each_frame_is_drawn_over_what_the_last_left() {
    let frames = [
        gif_frame(0, "RRR ", 5, Keep),
        gif_frame(1, "G", 5, Previous),
        gif_frame(2, "B", 5, Background),
        gif_frame(0, "   W", 5, Keep),
    ];
    let file = gif((4, 1), None, &frames);
    let animation = fitted(&file, 5, 1, Fit::Crop);
    let shown: Vec<_> = animation.frames.iter().map(|f| art(&f.image)).collect();
    assert_eq!(shown, ["RRR..", "RGR..", "RRB..", "RR.W."]);
    assert_eq!(art(&still(&file)), "RRR.");
}

#[test]
fn delays_below_20_ms_count_as_100_ms() {
    let frames = [0, 1, 2, 250].map(|delay| gif_frame(0, "R", delay, Keep));
    let animation = fitted(&gif((1, 1), None, &frames), 1, 1, Fit::Scale);
    let delays = animation.frames.iter().map(|f| f.delay.as_millis());
    assert_eq!(delays.collect::<Vec<_>>(), [100, 100, 20, 2500]);
}

#[test]
fn the_loop_count_is_the_plays_after_the_first() {
    let plays = |count, frames| {
        let file = gif((1, 1), count, &vec![gif_frame(0, "R", 5, Keep); frames]);
        fitted(&file, 1, 1, Fit::Scale).plays
    };
    assert_eq!(plays(None, 2), Plays::ONCE);
    assert_eq!(plays(Some(2), 2), Plays::Times(3.try_into().unwrap()));
    assert_eq!(plays(Some(0), 2), Plays::Forever);
    assert_eq!(plays(Some(0), 1), Plays::ONCE);
}
