//! Notices when a file is saved.

use std::path::Path;
use std::thread;
use std::time::{Duration, SystemTime};

const POLL: Duration = Duration::from_millis(100);

type Stamp = Option<(SystemTime, u64)>;

/// Goes by the file's name, since many programs save by renaming a new file over the old.
pub(super) struct Watch<'a> {
    path: &'a Path,
    seen: Stamp,
}

impl<'a> Watch<'a> {
    /// Start before reading the file, so that no save is missed.
    pub fn start(path: &'a Path) -> Self {
        let seen = stamp(path);
        Self { path, seen }
    }

    /// Waits until the file has changed, and has then been left alone for a moment.
    pub fn wait(&mut self) {
        let mut before = stamp(self.path);
        loop {
            thread::sleep(POLL);
            let now = stamp(self.path);
            if now.is_some() && now != self.seen && now == before {
                self.seen = now;
                return;
            }
            before = now;
        }
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
