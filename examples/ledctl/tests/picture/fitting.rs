//! Scaling and cropping.

use ledctl::picture::Fit;

use crate::files::*;

fn fit(picture: &str, width: u32, height: u32, fit: Fit) -> String {
    art(&fitted(&png_of(picture, &[]), width, height, fit).frames[0].image)
}

#[test]
fn a_picture_of_the_exact_size_is_untouched() {
    assert_eq!(fit("RGB/W.R", 3, 2, Fit::Scale), "RGB/W.R");
}

#[test]
fn enlarging_keeps_the_shape_and_crisp_pixels_in_the_centre() {
    assert_eq!(fit("RG", 4, 4, Fit::Scale), "..../RRGG/RRGG/....");
    assert_eq!(fit("R/G", 4, 4, Fit::Scale), ".RR./.RR./.GG./.GG.");
    assert_eq!(fit("RGB", 5, 2, Fit::Scale), "RRGBB/RRGBB");
}

#[test]
fn shrinking_weighs_each_pixel_by_the_area_covered() {
    let file = png((3, 3), 8, 0, &[], &[&[90, 0, 0], &[0, 180, 0], &[0, 0, 0]]);
    let image = &fitted(&file, 2, 2, Fit::Scale).frames[0].image;
    // An LED covers 4/9 of its area with a corner pixel and 1/9 with the middle one.
    assert_eq!(**image, [[60; 3], [20; 3], [20; 3], [20; 3]].concat());
}

#[test]
fn a_thin_line_keeps_one_row() {
    assert_eq!(fit(&"R".repeat(90), 3, 3, Fit::Scale), ".../RRR/...");
}

#[test]
fn cropping_takes_the_top_left_and_pads_with_dark() {
    assert_eq!(fit("RGB/WWW", 2, 3, Fit::Crop), "RG/WW/..");
}

#[test]
fn fifty_megapixels_load() {
    let white = vec![0xff; 8160 / 8 * 6144];
    let file = bmp((8160, 6144), 1, 0, b"\0\0\0\0\xff\xff\xff\0", &white);
    let image = &fitted(&file, 4, 4, Fit::Scale).frames[0].image;
    assert_eq!(art(image), "WWWW/WWWW/WWWW/....");
}
