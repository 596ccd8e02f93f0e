//! Colours as people type them.

use anyhow::{Context, Result};
use ledframes::Color;

/// Reads `rrggbb` or `#rrggbb`.
pub fn parse(text: &str) -> Result<Color> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex);
    let [_, red, green, blue] = value
        .context("a colour is written rrggbb, such as ff8000")?
        .to_be_bytes();
    Ok(Color::new(red, green, blue))
}
