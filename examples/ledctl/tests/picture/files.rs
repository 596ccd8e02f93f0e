//! Assembles picture files byte by byte, and loads them.

use image::codecs::jpeg::JpegEncoder;
use ledctl::picture::{self, Animation, Fit, RgbImage};
use tempfile::NamedTempFile;

const COLORS: [(char, [u8; 3]); 5] = [
    ('.', [0, 0, 0]),
    ('R', [255, 0, 0]),
    ('G', [0, 255, 0]),
    ('B', [0, 0, 255]),
    ('W', [255, 255, 255]),
];

/// The picture with a letter for each pure colour, and `/` between rows.
pub fn art(image: &RgbImage) -> String {
    let letter = |pixel: &image::Rgb<u8>| {
        let known = COLORS.iter().find(|(_, color)| *color == pixel.0);
        known.map_or('?', |&(letter, _)| letter)
    };
    let rows = image.rows().map(|row| row.map(letter).collect());
    rows.collect::<Vec<String>>().join("/")
}

/// The name says JPEG whatever the content is.
pub fn file(bytes: &[u8]) -> NamedTempFile {
    let file = NamedTempFile::with_suffix(".jpg").unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}

pub fn still(bytes: &[u8]) -> RgbImage {
    picture::load_still(file(bytes)).unwrap()
}

pub fn fitted(bytes: &[u8], width: u32, height: u32, fit: Fit) -> Animation {
    picture::load(file(bytes), width, height, fit).unwrap()
}

pub fn png_chunk(kind: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let body = [kind, data].concat();
    let (length, crc) = (data.len() as u32, crc32fast::hash(&body));
    [&length.to_be_bytes()[..], &body, &crc.to_be_bytes()].concat()
}

/// A PNG whose `rows` are unfiltered and lie in one stored deflate block.
pub fn png(size: (u32, u32), depth: u8, color_type: u8, chunks: &[u8], rows: &[&[u8]]) -> Vec<u8> {
    let raw: Vec<u8> = rows.iter().flat_map(|row| [&[0], *row].concat()).collect();
    let (low, high) = raw.iter().fold((1, 0), |(low, high), &byte| {
        let low = (low + u32::from(byte)) % 65521;
        (low, (high + low) % 65521)
    });
    let length = raw.len() as u16;
    let mut zlib = vec![0x78, 0x01, 0x01];
    zlib.extend([length.to_le_bytes(), (!length).to_le_bytes()].concat());
    zlib.extend(raw);
    zlib.extend((high << 16 | low).to_be_bytes());
    let mut header = [size.0.to_be_bytes(), size.1.to_be_bytes()].concat();
    header.extend([depth, color_type, 0, 0, 0]);
    [
        b"\x89PNG\r\n\x1a\n",
        &png_chunk(b"IHDR", &header)[..],
        chunks,
        &png_chunk(b"IDAT", &zlib),
        &png_chunk(b"IEND", &[]),
    ]
    .concat()
}

/// An RGB PNG of what [`art`] writes.
pub fn png_of(art: &str, chunks: &[u8]) -> Vec<u8> {
    let color = |letter| COLORS.iter().find(|(l, _)| *l == letter).unwrap().1;
    let rows = art.split('/').map(|r| r.chars().flat_map(color).collect());
    let rows: Vec<Vec<u8>> = rows.collect();
    let rows: Vec<&[u8]> = rows.iter().map(Vec::as_slice).collect();
    let size = (rows[0].len() as u32 / 3, rows.len() as u32);
    png(size, 8, 2, chunks, &rows)
}

/// A BMP with a BITMAPINFOHEADER. `table` is its palette or its bit masks.
pub fn bmp(size: (i32, i32), bits: u32, compression: u32, table: &[u8], data: &[u8]) -> Vec<u8> {
    let (offset, length) = (54 + table.len() as u32, data.len() as u32);
    let colors = if bits <= 8 { table.len() as u32 / 4 } else { 0 };
    let (width, height) = (size.0 as u32, size.1 as u32);
    let file_header = [offset + length, 0, offset].map(u32::to_le_bytes);
    let shape = [40, width, height, 1 | bits << 16].map(u32::to_le_bytes);
    let coding = [compression, length, 0, 0, colors, 0].map(u32::to_le_bytes);
    let headers = [&file_header[..], &shape, &coding].concat();
    [b"BM", headers.as_flattened(), table, data].concat()
}

/// A TIFF block that holds only the orientation.
pub fn exif(orientation: u8) -> Vec<u8> {
    let start = b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0";
    [&start[..], &[orientation], &[0; 6]].concat()
}

/// A JPEG of 16×8 pixels, white on the left and black on the right, with an EXIF segment.
pub fn jpeg(exif: &[u8]) -> Vec<u8> {
    let image = RgbImage::from_fn(16, 8, |x, _| [if x < 8 { 255 } else { 0 }; 3].into());
    let mut plain = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut plain, 100);
    encoder.encode_image(&image).unwrap();
    let length = (exif.len() as u16 + 8).to_be_bytes();
    let segment = [&b"\xff\xe1"[..], &length, b"Exif\0\0", exif].concat();
    [&plain[..2], &segment, &plain[2..]].concat()
}

#[derive(Clone, Copy)]
pub enum Disposal {
    Keep = 1,
    Background = 2,
    Previous = 3,
}

/// A GIF frame of one row, in the letters of [`art`]. A space is transparent.
pub fn gif_frame(left: u8, row: &str, centiseconds: u8, disposal: Disposal) -> Vec<u8> {
    const CLEAR: u8 = 0x80;
    const END: u8 = 0x81;
    let index = |letter| COLORS.iter().position(|(l, _)| *l == letter).unwrap_or(7) as u8;
    let width = row.len() as u8;
    let flags = (disposal as u8) << 2 | 1;
    let mut frame = vec![0x21, 0xf9, 4, flags, centiseconds, 0, 7, 0];
    frame.extend([0x2c, left, 0, 0, 0, width, 0, 1, 0, 0]);
    // With a minimum code size of 7, each code of a short row is one byte.
    frame.extend([7, width + 2, CLEAR]);
    frame.extend(row.chars().map(index));
    frame.extend([END, 0]);
    frame
}

pub fn gif(size: (u16, u16), loop_count: Option<u8>, frames: &[Vec<u8>]) -> Vec<u8> {
    let mut file = [&b"GIF89a"[..], &size.0.to_le_bytes(), &size.1.to_le_bytes()].concat();
    // Eight colours, with a white background that must never show.
    file.extend([0x82, 4, 0]);
    file.extend(COLORS.iter().flat_map(|(_, color)| color));
    file.extend([99; 9]);
    if let Some(count) = loop_count {
        file.extend(b"\x21\xff\x0bNETSCAPE2.0\x03\x01");
        file.extend([count, 0, 0]);
    }
    [file, frames.concat(), vec![0x3b]].concat()
}
