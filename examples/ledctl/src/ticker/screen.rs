//! Pictures on the ticker.

use anyhow::Result;
use ledproto::ticker::{COLUMNS, Line, Message};

use super::{LINES, ROWS, SignArgs};
use crate::bridge::{Opened, Screen};
use crate::channel::{Channel, Destination};
use crate::picture::{Contrast, RgbImage};
use crate::signs::LineArgs;

/// Sends the lines that have changed.
struct Drawing {
    line: LineArgs,
    contrast: Contrast,
    sent: [Option<[u8; COLUMNS]>; LINES],
    /// When each was last sent, so that the sign does not fall back to its preset.
    sent_at: [std::time::Duration; LINES],
}

/// A ticker that is to show pictures.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct ScreenArgs {
    #[command(flatten)]
    contrast: Contrast,
    #[command(flatten)]
    sign: SignArgs,
}

impl ScreenArgs {
    /// Opens the sign as a display that takes pictures.
    pub fn open(&self, to: &Destination) -> Result<Opened> {
        let drawing = Drawing {
            line: self.sign.line,
            contrast: self.contrast,
            sent: [None; LINES],
            sent_at: Default::default(),
        };
        Ok((Box::new(drawing), self.sign.connect(to)?))
    }
}

impl Screen for Drawing {
    fn size(&self) -> (usize, usize) {
        (COLUMNS, ROWS)
    }

    fn show(&mut self, channel: &mut Channel, image: &RgbImage) -> Result<()> {
        let lit = self.contrast.lit(image);
        for line in Line::ALL {
            let index = line.index();
            let is_lit = |x, y| lit.get((8 * index + y) * COLUMNS + x) == Some(&true);
            let columns =
                std::array::from_fn(|x| (0..8).map(|y| u8::from(is_lit(x, y)) << y).sum());
            let is_old = (channel.now() - self.sent_at[index]).as_secs() >= 60;
            if self.sent[index].replace(columns) != Some(columns) || is_old {
                self.sent_at[index] = channel.now();
                self.line.send(
                    channel,
                    Message::Columns {
                        line,
                        columns: &columns,
                    },
                )?;
            }
        }
        Ok(())
    }
}
