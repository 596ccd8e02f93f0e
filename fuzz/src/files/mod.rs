//! What people hand to ledctl: files, keys and arguments.

pub mod arguments;
pub mod edges;
pub mod picture;
pub mod text;

use std::io::{Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Lets `read` open a file with these contents.
fn with_file<T>(contents: &[u8], read: impl FnOnce(&Path) -> T) -> T {
    thread_local! {
        static FILE: NamedTempFile = NamedTempFile::new().unwrap();
    }
    FILE.with(|named| {
        let mut file = named.as_file();
        file.rewind().unwrap();
        file.write_all(contents).unwrap();
        file.set_len(contents.len() as u64).unwrap();
        read(named.path())
    })
}

/// What `read` makes of a file. A refusal must be one line that names the file.
fn read_file<T>(contents: &[u8], read: impl FnOnce(&Path) -> anyhow::Result<T>) -> Option<T> {
    with_file(contents, |path| {
        let check = |error| {
            let said = format!("{error:#}");
            assert!(said.contains(path.to_str().unwrap()), "{said}");
            assert!(!said.contains(char::is_control), "{said:?}");
        };
        read(path).map_err(check).ok()
    })
}
