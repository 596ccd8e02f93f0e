//! Picture files. The input is the file.

use std::io::Cursor;

use image::{ImageFormat, ImageReader};
use ledctl::picture::{self, Fit, MAX_PIXELS, RgbImage};

use super::read_file;

/// Larger pictures take seconds each and go through the same code.
const QUICK_PIXELS: u64 = 1 << 14;

/// Gives each chunk of a PNG the right CRC.
fn seal_png(file: &mut [u8]) -> Option<()> {
    let mut rest = file.get_mut(8..)?;
    loop {
        let length = u32::from_be_bytes(rest.split_off_mut(..4)?.try_into().ok()?);
        let crc = crc32fast::hash(rest.split_off_mut(..4 + length as usize)?);
        rest.split_off_mut(..4)?.copy_from_slice(&crc.to_be_bytes());
    }
}

fn is_slow(file: &[u8]) -> bool {
    let reader = ImageReader::new(Cursor::new(file)).with_guessed_format();
    let size = reader.unwrap().into_dimensions();
    size.is_ok_and(|(x, y)| (QUICK_PIXELS..=MAX_PIXELS).contains(&(u64::from(x) * u64::from(y))))
}

fn still(file: &[u8]) -> Option<RgbImage> {
    read_file(file, |path| picture::load_still(path))
}

pub fn run(input: &[u8]) {
    let mut file = input.to_vec();
    if file.starts_with(b"\x89PNG") {
        seal_png(&mut file);
    }
    if is_slow(&file) {
        return;
    }
    let (width, height) = (1 + file.len() as u32 % 7, 1 + file.len() as u32 % 5);
    let fit = [Fit::Scale, Fit::Crop][file.len() % 2];
    let Some(fitted) = read_file(&file, |path| picture::load(path, width, height, fit)) else {
        return;
    };
    let whole = still(&file).expect("what can be fitted can be loaded");
    for frame in &fitted.frames {
        assert_eq!(frame.image.dimensions(), (width, height));
        assert_eq!(frame.delay.is_zero(), fitted.frames.len() == 1);
    }
    let brightest = whole.iter().max();
    for (x, y, led) in fitted.frames[0].image.enumerate_pixels() {
        let under = whole.get_pixel_checked(x, y);
        match fit {
            Fit::Crop => assert_eq!(led.0, under.map_or([0; 3], |pixel| pixel.0)),
            Fit::Scale => assert!(led.0.iter().max() <= brightest),
        }
    }

    if let Some(cut) = still(&file[..file.len() - 1 - file.len() % 8]) {
        assert!(cut == whole, "a truncated file gives another picture");
    }
    let mut saved = Cursor::new(Vec::new());
    whole.write_to(&mut saved, ImageFormat::Png).unwrap();
    assert!(still(saved.get_ref()) == Some(whole));
}
