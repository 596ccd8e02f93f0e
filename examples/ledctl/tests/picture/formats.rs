//! Each format and depth gives the pixels that its specification says.

use crate::files::*;

/// Red, green, blue and white, as blue, green, red, reserved.
const BMP_PALETTE: &[u8] = b"\0\0\xff\0\0\xff\0\0\xff\0\0\0\xff\xff\xff\0";

#[test]
fn grey_pngs_span_black_to_white_at_every_depth() {
    let cases: [(u8, &[u8], [u8; 3]); 5] = [
        (1, &[0b0110_0000], [0, 255, 255]),
        (2, &[0b0001_1100], [0, 85, 255]),
        (4, &[0x08, 0xf0], [0, 136, 255]),
        (8, &[0, 7, 255], [0, 7, 255]),
        (16, &[0, 0, 0x80, 0x80, 0xff, 0xff], [0, 128, 255]),
    ];
    for (depth, row, greys) in cases {
        let image = still(&png((3, 1), depth, 0, &[], &[row]));
        assert_eq!(*image, greys.map(|g| [g; 3]).concat(), "{depth} bits");
    }
}

#[test]
fn png_transparency_is_dark() {
    let rgba = png((2, 1), 8, 6, &[], &[&[9, 9, 9, 0, 255, 100, 0, 51]]);
    assert_eq!(*still(&rgba), [0, 0, 0, 51, 20, 0]);
    let deep = png((1, 1), 16, 6, &[], &[&[255, 255, 0, 0, 0, 0, 51, 51]]);
    assert_eq!(*still(&deep), [51, 0, 0]);
    assert_eq!(*still(&png((1, 1), 8, 4, &[], &[&[255, 51]])), [51; 3]);

    let colors = png_chunk(b"PLTE", &[255, 0, 0, 0, 255, 0]);
    let chunks = [colors, png_chunk(b"tRNS", &[0])].concat();
    assert_eq!(art(&still(&png((2, 1), 4, 3, &chunks, &[&[1]]))), ".G");
}

#[test]
fn bmps_of_every_depth_store_the_bottom_row_first() {
    let masks_565 = [0xf800_u32, 0x07e0, 0x001f].map(u32::to_le_bytes).concat();
    let cases: [(u32, u32, &[u8], &[u8]); 8] = [
        (4, 0, BMP_PALETTE, b"\x23\0\0\0\x01\0\0\0"),
        (8, 0, BMP_PALETTE, b"\x02\x03\0\0\0\x01\0\0"),
        (
            8,
            1,
            BMP_PALETTE,
            b"\x01\x02\x01\x03\0\0\x01\0\x01\x01\0\x01",
        ),
        (4, 2, BMP_PALETTE, b"\x02\x23\0\0\x02\x01\0\x01"),
        (16, 0, &[], b"\x1f\0\xff\x7f\0\x7c\xe0\x03"),
        (16, 3, &masks_565, b"\x1f\0\xff\xff\0\xf8\xe0\x07"),
        (24, 0, &[], b"\xff\0\0\xff\xff\xff\0\0\0\0\xff\0\xff\0\0\0"),
        (32, 0, &[], b"\xff\0\0\0\xff\xff\xff\0\0\0\xff\0\0\xff\0\0"),
    ];
    for (bits, compression, table, data) in cases {
        let image = still(&bmp((2, 2), bits, compression, table, data));
        assert_eq!(art(&image), "RG/BW", "{bits} bits, method {compression}");
    }
}

#[test]
fn a_negative_bmp_height_stores_the_top_row_first() {
    let one_bit = |height| {
        bmp(
            (2, height),
            1,
            0,
            &BMP_PALETTE[..8],
            b"\x40\0\0\0\xc0\0\0\0",
        )
    };
    assert_eq!(art(&still(&one_bit(2))), "GG/RG");
    assert_eq!(art(&still(&one_bit(-2))), "RG/GG");
}

#[test]
fn all_eight_exif_orientations_come_out_upright() {
    let upright = [
        "RG/BW", "GR/WB", "WB/GR", "BW/RG", "RB/GW", "BR/WG", "WG/BR", "GW/RB",
    ];
    for (orientation, expected) in (1..).zip(upright) {
        let file = png_of("RG/BW", &png_chunk(b"eXIf", &exif(orientation)));
        assert_eq!(art(&still(&file)), expected, "orientation {orientation}");
    }
}

#[test]
fn a_jpeg_taken_upright_is_turned_clockwise() {
    let image = still(&jpeg(&exif(6)));
    assert_eq!(image.dimensions(), (8, 16));
    assert!(image[(4, 3)][0] > 250 && image[(4, 12)][0] < 5);
}

#[test]
fn a_jpeg_may_have_data_after_its_end_or_damaged_exif() {
    let plain = jpeg(&exif(1));
    let with_video = [&plain[..], b"\xff\xd8\xff\xe1\xff\xffftypmp42"].concat();
    assert_eq!(still(&with_video), still(&plain));
    assert_eq!(still(&jpeg(b"MM\0\x2a\xff\xff\xff\xff")), still(&plain));
}
