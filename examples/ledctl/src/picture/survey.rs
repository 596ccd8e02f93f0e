//! Walks a file's structure without decoding it, to learn that it is whole and within the limits.
//!
//! The decoders cannot be asked. They fill in the rest of a truncated JPEG, stop reading a PNG
//! after its last row, and count a GIF's frames only by decoding them.

use std::num::NonZeroU32;

use image::ImageFormat;

use super::fault::Fault;
use super::{MAX_ANIMATION_PIXELS, MAX_FRAMES, MAX_PIXELS, Plays};

/// The length of the longest signature.
pub(super) const SIGNATURE_BYTES: u64 = 8;

const SIGNATURES: [(&[u8], ImageFormat); 5] = [
    (b"\x89PNG\r\n\x1a\n", ImageFormat::Png),
    (b"BM", ImageFormat::Bmp),
    (b"\xff\xd8\xff", ImageFormat::Jpeg),
    (b"GIF87a", ImageFormat::Gif),
    (b"GIF89a", ImageFormat::Gif),
];

/// The format that a file's first bytes announce.
pub(super) fn format(start: &[u8]) -> Result<ImageFormat, Fault> {
    if start.is_empty() {
        return Err(Fault::Empty);
    }
    for (signature, format) in SIGNATURES {
        if start.starts_with(signature) {
            return Ok(format);
        }
        if signature.starts_with(start) {
            return Err(Fault::Truncated);
        }
    }
    Err(Fault::UnknownFormat)
}

pub(super) struct Survey {
    pub frames: u64,
    pub plays: Plays,
}

impl Survey {
    const STILL: Self = Self {
        frames: 1,
        plays: Plays::ONCE,
    };

    pub fn of(bytes: &[u8], format: ImageFormat) -> Result<Self, Fault> {
        let file = Cursor(bytes);
        match format {
            ImageFormat::Png => png(file).map(|()| Self::STILL),
            ImageFormat::Bmp => bmp(file).map(|()| Self::STILL),
            ImageFormat::Jpeg => jpeg(file).map(|()| Self::STILL),
            ImageFormat::Gif => gif(file),
            _ => Err(Fault::UnknownFormat),
        }
    }
}

/// The unread part of a file. Reading past its end means that the file is truncated.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn take(&mut self, count: impl Into<u64>) -> Result<&'a [u8], Fault> {
        let count = usize::try_from(count.into()).map_err(|_| Fault::Truncated)?;
        self.0.split_off(..count).ok_or(Fault::Truncated)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Fault> {
        let (first, rest) = self.0.split_first_chunk().ok_or(Fault::Truncated)?;
        self.0 = rest;
        Ok(*first)
    }

    fn skip(&mut self, count: u64) -> Result<(), Fault> {
        self.take(count).map(drop)
    }

    fn byte(&mut self) -> Result<u8, Fault> {
        self.array().map(u8::from_be_bytes)
    }

    fn le16(&mut self) -> Result<u32, Fault> {
        Ok(u16::from_le_bytes(self.array()?).into())
    }

    fn be16(&mut self) -> Result<u32, Fault> {
        Ok(u16::from_be_bytes(self.array()?).into())
    }

    fn le32(&mut self) -> Result<u32, Fault> {
        self.array().map(u32::from_le_bytes)
    }

    fn be32(&mut self) -> Result<u32, Fault> {
        self.array().map(u32::from_be_bytes)
    }
}

/// The pixels of a picture of this size, if it is allowed.
fn pixels(width: u32, height: u32) -> Result<u64, Fault> {
    match u64::from(width) * u64::from(height) {
        0 => Err(Fault::NoPixels { width, height }),
        count @ 1..=MAX_PIXELS => Ok(count),
        _ => Err(Fault::TooManyPixels { width, height }),
    }
}

fn png(mut file: Cursor) -> Result<(), Fault> {
    file.skip(SIGNATURE_BYTES)?;
    loop {
        let length = file.be32()?;
        let kind = file.array()?;
        let mut chunk = Cursor(file.take(length)?);
        if &kind == b"IHDR" {
            pixels(chunk.be32()?, chunk.be32()?)?;
        }
        let _crc = file.be32()?;
        if &kind == b"IEND" {
            return Ok(());
        }
    }
}

fn bmp(mut file: Cursor) -> Result<(), Fault> {
    const RGB: u32 = 0;
    const BIT_FIELDS: u32 = 3;

    let mut header = file;
    header.skip(10)?;
    let data_offset = header.le32()?;
    let (width, height, bits, compression, data_bytes) = match header.le32()? {
        12 => {
            let (width, height, _planes) = (header.le16()?, header.le16()?, header.le16()?);
            (width, height, header.le16()?, RGB, 0)
        }
        16..=124 => {
            // A negative height means that the top row comes first.
            let width = header.le32()?.cast_signed().unsigned_abs();
            let height = header.le32()?.cast_signed().unsigned_abs();
            let (_planes, bits) = (header.le16()?, header.le16()?);
            (width, height, bits, header.le32()?, header.le32()?)
        }
        // Two letters make a weak signature, which a text may begin with too.
        _ => return Err(Fault::UnknownFormat),
    };
    pixels(width, height)?;
    let data_bytes = match compression {
        RGB | BIT_FIELDS => {
            let row_bytes = (u64::from(width) * u64::from(bits)).div_ceil(32) * 4;
            row_bytes * u64::from(height)
        }
        _ => data_bytes.into(),
    };
    file.skip(u64::from(data_offset) + data_bytes)
}

/// Segments are skipped by their length, so the end marker of an EXIF thumbnail does not count.
fn jpeg(mut file: Cursor) -> Result<(), Fault> {
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: u8 = 0xd9;

    let _start_of_image = file.be16()?;
    let (mut scanned, mut is_in_scan) = (false, false);
    loop {
        let coded = file.0.iter().take_while(|&&byte| byte != 0xff).count();
        file.skip(coded as u64)?;
        let mut marker = file.byte()?;
        while marker == 0xff {
            marker = file.byte()?;
        }
        match marker {
            END_OF_IMAGE if scanned => return Ok(()),
            END_OF_IMAGE => return Err(Fault::NoPicture),
            // A stuffed zero and the restart markers have no length.
            0x00 | 0xd0..=0xd7 if is_in_scan => continue,
            // Out of place, the decoder gives them one, and would go on to what was not surveyed.
            0x00 | 0x01 | 0xd0..=0xd8 => return Err(Fault::Damaged),
            _ => is_in_scan = marker == START_OF_SCAN,
        }
        let length = file.be16()?.checked_sub(2).ok_or(Fault::Damaged)?;
        let mut segment = Cursor(file.take(length)?);
        match marker {
            // Baseline, extended and progressive frames.
            0xc0..=0xc2 => {
                let (_precision, height) = (segment.byte()?, segment.be16()?);
                pixels(segment.be16()?, height)?;
            }
            // Lossless, hierarchical and arithmetic-coded frames.
            0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf => return Err(Fault::Unsupported),
            START_OF_SCAN => scanned = true,
            _ => {}
        }
    }
}

fn gif(mut file: Cursor) -> Result<Survey, Fault> {
    const EXTENSION: u8 = 0x21;
    const IMAGE: u8 = 0x2c;
    const TRAILER: u8 = 0x3b;
    const LOOPING: &[u8] = b"\xff\x0bNETSCAPE2.0\x03\x01";

    file.skip(6)?;
    let screen = pixels(file.le16()?, file.le16()?)?;
    let [flags, _background, _aspect] = file.array()?;
    file.skip(gif_palette_bytes(flags))?;

    let (mut frames, mut total, mut plays) = (0, 0, Plays::ONCE);
    loop {
        match file.byte()? {
            EXTENSION => {
                if let Some(count) = file.0.strip_prefix(LOOPING) {
                    plays = NonZeroU32::new(Cursor(count).le16()?)
                        .map_or(Plays::Forever, |n| Plays::Times(n.saturating_add(1)));
                }
                let _label = file.byte()?;
            }
            IMAGE => {
                let _position = file.le32()?;
                // A frame may reach beyond the screen, and is decoded whole.
                total += pixels(file.le16()?, file.le16()?)?.max(screen);
                frames += 1;
                if frames > MAX_FRAMES {
                    return Err(Fault::TooManyFrames);
                }
                if total > MAX_ANIMATION_PIXELS {
                    return Err(Fault::AnimationTooLarge);
                }
                let flags = file.byte()?;
                file.skip(gif_palette_bytes(flags))?;
                let _code_size = file.byte()?;
                // The decoder would take the frames that follow for this one's data.
                if file.0.first() == Some(&0) {
                    return Err(Fault::Damaged);
                }
            }
            TRAILER => break,
            _ => return Err(Fault::Damaged),
        }
        while let length @ 1.. = file.byte()? {
            file.skip(length.into())?;
        }
    }
    match frames {
        0 => Err(Fault::NoPicture),
        1 => Ok(Survey::STILL),
        _ => Ok(Survey { frames, plays }),
    }
}

fn gif_palette_bytes(flags: u8) -> u64 {
    if flags & 0x80 == 0 {
        0
    } else {
        3 * (2 << (flags & 7))
    }
}
