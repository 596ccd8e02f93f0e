//! Draws snapshots on standard output, each over the last.
//!
//! The cursor is never hidden and every line resets its colours, so an interrupted run leaves
//! nothing to restore.

use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::Result;
use console::Term;

use super::Playback;
use super::text::{self, Window};
use crate::light::Light;
use crate::stdout;

pub(super) struct Terminal {
    /// Absent when standard output cannot be redrawn.
    screen: Option<Term>,
    render: fn(&Light, Window) -> String,
    playback: Playback,
    /// When the first snapshot came, and its simulated time.
    origin: Option<(Instant, Duration)>,
    drawn: String,
}

impl Terminal {
    pub fn new(playback: Playback) -> Self {
        let screen = Term::stdout();
        let dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
        let no_color = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self {
            render: if no_color || (dumb && screen.is_term()) {
                text::shading_within
            } else {
                text::half_blocks_within
            },
            screen: (screen.is_term() && !dumb).then_some(screen),
            playback,
            origin: None,
            drawn: String::new(),
        }
    }

    pub fn is_live(&self) -> bool {
        self.screen.is_some()
    }

    pub fn show(&mut self, at: Duration, light: &Light) -> Result<()> {
        let Some(screen) = &self.screen else {
            return Ok(());
        };
        // A line that wraps or scrolls away could not be drawn over.
        let (lines, columns) = screen.size();
        let window = Window {
            columns: columns.into(),
            lines: usize::from(lines).saturating_sub(1),
        };
        if self.playback == Playback::RealTime {
            let (started, first) = *self.origin.get_or_insert((Instant::now(), at));
            thread::sleep(at.saturating_sub(first).saturating_sub(started.elapsed()));
        }
        self.draw((self.render)(light, window))
    }

    /// The last picture stays, so it is printed whole even if the window is too small.
    pub fn finish(mut self, last: &Light) -> Result<()> {
        self.draw((self.render)(last, Window::WHOLE))
    }

    fn draw(&mut self, picture: String) -> Result<()> {
        if picture == self.drawn {
            return Ok(());
        }
        let shape = |text: &str| {
            let first = text.lines().next().unwrap_or_default();
            (text.lines().count(), console::measure_text_width(first))
        };
        let (lines, columns) = shape(&self.drawn);
        let back = match lines {
            0 => String::new(),
            // Erasing flickers, so it is kept for a picture that may not cover the last.
            _ if shape(&picture) == (lines, columns) => format!("\r\x1b[{lines}A"),
            _ => format!("\r\x1b[{lines}A\x1b[J"),
        };
        stdout::write(back + &picture)?;
        self.drawn = picture;
        Ok(())
    }
}
