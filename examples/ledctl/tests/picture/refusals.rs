//! Bad input gets one sentence with the file's name and the cause.

use std::path::Path;

use ledctl::picture::{self, Fit, MAX_FILE_BYTES, MAX_FRAMES};

use crate::files::*;

fn refusal_of(path: &Path) -> String {
    let error = picture::load(path, 16, 16, Fit::Scale).unwrap_err();
    format!("{error:#}").replace(path.to_str().unwrap(), "FILE")
}

fn reason(bytes: &[u8]) -> String {
    let sentence = refusal_of(file(bytes).path());
    sentence.strip_prefix("cannot load FILE: ").unwrap().into()
}

fn dots(count: u64) -> Vec<Vec<u8>> {
    vec![gif_frame(0, "R", 5, Disposal::Keep); count as usize]
}

fn samples() -> [Vec<u8>; 5] {
    let thumbnail = [exif(1), b"\xff\xd8\xff\xda\0\x02\xff\xd9".to_vec()].concat();
    [
        png_of("RG/BW", &[]),
        bmp((1, 2), 24, 0, &[], &[9; 8]),
        bmp((2, 1), 8, 1, &[9; 4], b"\x02\0\0\0\0\x01"),
        jpeg(&thumbnail),
        gif((1, 1), Some(0), &dots(3)),
    ]
}

/// Each format with only its header changed to the given size.
fn headers(width: u16, height: u16) -> [Vec<u8>; 4] {
    let mut jpeg = jpeg(&exif(1));
    let frame = jpeg.windows(2).position(|w| w == b"\xff\xc0").unwrap();
    jpeg[frame + 5..][..4].copy_from_slice(&[height.to_be_bytes(), width.to_be_bytes()].concat());
    [
        png((width.into(), height.into()), 8, 0, &[], &[]),
        bmp((width.into(), height.into()), 24, 0, &[], &[]),
        gif((width, height), None, &dots(1)),
        jpeg,
    ]
}

#[test]
fn what_is_no_picture_is_called_what_it_is() {
    let directory = tempfile::tempdir().unwrap();
    let missing = refusal_of(&directory.path().join("cat.png"));
    assert!(missing.starts_with("cannot read FILE: ") && !missing.contains("os error"));
    assert_eq!(
        refusal_of(directory.path()),
        "cannot read FILE: it is a directory"
    );
    assert_eq!(reason(b""), "it is empty");
    for text in ["<svg/>", "BMW makes cars and motorcycles"] {
        assert_eq!(
            reason(text.as_bytes()),
            "it is not a PNG, BMP, JPEG or GIF picture"
        );
    }
    assert_eq!(
        reason(&gif((1, 1), None, &[])),
        "it has a header but no picture"
    );
}

#[cfg(unix)]
#[test]
fn an_endless_device_is_refused() {
    assert_eq!(
        refusal_of(Path::new("/dev/zero")),
        "cannot load FILE: it is not a PNG, BMP, JPEG or GIF picture"
    );
}

#[test]
fn a_file_cut_at_any_byte_is_truncated() {
    for sample in samples() {
        assert_eq!(fitted(&sample, 1, 1, Fit::Crop).frames[0].image.len(), 3);
        for length in 1..sample.len() {
            assert_eq!(
                reason(&sample[..length]),
                "it is truncated, ending before the picture does",
                "{length} bytes of {sample:02x?}"
            );
        }
    }
}

#[test]
fn damage_to_any_byte_gives_a_picture_or_one_line() {
    for sample in samples() {
        for index in 0..sample.len() {
            let mut damaged = sample.clone();
            damaged[index] ^= 0x85;
            match picture::load(file(&damaged), 2, 2, Fit::Crop) {
                Ok(animation) => assert_eq!(animation.frames[0].image.dimensions(), (2, 2)),
                Err(error) => assert_eq!(format!("{error:#}").lines().count(), 1),
            }
        }
    }
}

#[test]
fn a_wrong_checksum_is_damage() {
    let mut file = png_of("RG", &[]);
    file[50] ^= 1;
    assert_eq!(reason(&file), "its picture data is damaged");
}

#[test]
fn a_size_of_zero_or_past_the_limit_is_refused_from_the_header() {
    for file in headers(0, 5) {
        assert_eq!(reason(&file), "it has no pixels, being 0×5");
    }
    for file in headers(60_000, 50_000) {
        assert_eq!(
            reason(&file),
            "its 60000×50000 pixels are over the limit of 80 megapixels"
        );
    }
}

#[test]
fn animations_have_limits_too() {
    let longest = gif((1, 1), None, &dots(MAX_FRAMES));
    assert_eq!(fitted(&longest, 1, 1, Fit::Crop).frames.len(), 5000);
    assert_eq!(
        reason(&gif((1, 1), None, &dots(MAX_FRAMES + 1))),
        "it is over the limit of 5000 frames"
    );
    assert_eq!(
        reason(&gif((5000, 5000), None, &dots(21))),
        "its frames together are over the limit of 500 megapixels"
    );
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let file = file(&png_of("R", &[]));
    file.as_file().set_len(MAX_FILE_BYTES + 1).unwrap();
    assert_eq!(
        refusal_of(file.path()),
        "cannot load FILE: it is over the limit of 256 MiB"
    );
}

#[test]
fn a_file_on_which_its_decoder_panics_is_refused() {
    let segment = |marker, data: &[u8]| [&[0xff, marker, 0, data.len() as u8 + 2], data].concat();
    let codes = |class| segment(0xc4, &[&[class, 0, 3][..], &[0; 14], &[0, 1, 4]].concat());
    // A progressive JPEG whose last colour has more samples than its brightness.
    let file = [
        b"\xff\xd8".to_vec(),
        segment(0xdb, &[&[0][..], &[16; 64]].concat()),
        segment(0xc2, b"\x08\0\x08\0\x08\x03\x01\x11\0\x02\x11\0\x03\x22\0"),
        codes(0x00),
        codes(0x10),
        segment(0xda, b"\x03\x01\0\x02\0\x03\0\0\0\0"),
        b"\xbc\0\x3f\xff\xd9".to_vec(),
    ];
    // Whether it does depends on the processor's vector instructions.
    match picture::load_still(crate::files::file(&file.concat())) {
        Ok(picture) => assert_eq!(picture.dimensions(), (8, 8)),
        Err(error) => assert!(error.to_string().ends_with("so save it as a PNG")),
    }
}

#[test]
fn a_gif_frame_with_no_data_does_not_swallow_the_next_ones() {
    // Of three frames, the first has no data, and the others happen to decode as its pixels.
    let file = b"\x47\x49\x46\x38\x39\x61\x03\0\x05\0\x81\0\0\xff\0\0\0\xff\0\0\0\xff\
        \0\x03\0\x2c\x46\x38\x39\x61\x03\0\x05\0\x81\0\0\xff\0\0\0\xff\0\0\
        \0\xff\0\x03\0\x2c\0\0\0\0\x03\0\x01\0\0\x07\x05\x80\0\x01\x02\x81\
        \0\x21\xa9\x04\x09\x05\0\x03\0\x2c\x01\0\x93\0\x02\0\x81\0\x21\xf9\x04\x80\
        \x03\0\x81\0\x3b\0\x09\0\0\0\x02\0\x81\0\x21\xf9\x04\x80\x03\0\x81\0\
        \x3b";
    assert_eq!(reason(file), "its picture data is damaged");
}

#[test]
fn a_misplaced_jpeg_marker_does_not_hide_a_truncated_picture() {
    // With a length, the restart marker covers an empty scan and an end of image.
    let (decoy, whole) = (
        b"\xff\xd8\xff\xd2\0\x08\xff\xda\0\x02\xff\xd9",
        jpeg(&exif(1)),
    );
    let file = [decoy, &whole[2..whole.len() - 4]].concat();
    assert_eq!(reason(&file), "its picture data is damaged");
}
