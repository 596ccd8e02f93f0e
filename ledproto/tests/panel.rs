//! The panel bus against its specification.

mod contract;

use contract::{bytes, decode};
use ledproto::Decode;
use ledproto::panel::{Address, Color, Decoder, Message, Position, Run};
use proptest::collection::vec;
use proptest::prelude::*;

/// An extension message, with its check from an outside CRC.
fn checked(start: u8, data: &[u8], stop: u8) -> Vec<u8> {
    let crc = crc::Crc::<u16>::new(&crc::CRC_16_MCRF4XX);
    let check = crc.checksum(&[&[start], data, &[stop]].concat());
    let digits = [12, 8, 4, 0].map(|shift| (check >> shift) as u8 & 0xF);
    [&[start][..], &digits, data, &[stop]].concat()
}

fn frames() -> impl Strategy<Value = Vec<u8>> {
    let levels = vec([0..32u8, 0..32u8, 0..32u8], 1..=32);
    (1..=3u8, 0..32u8, 0x20..0x40u8, any::<u8>(), levels).prop_map(
        |(command, to, stop, index, mut colors)| {
            colors.truncate(256 - usize::from(index));
            let data = [&[index / 16, index % 16], colors.as_flattened()].concat();
            match command {
                1 => checked(0x40 + to, &data, stop),
                2 => checked(0x80, &[], stop),
                _ => [&[0xC0 + to], &data[..5], &[stop]].concat(),
            }
        },
    )
}

codec_contract!(bus, Decoder, Decoder::new, frames(), Nothing);

fn both_ways(message: Message<'_>, wire: &[u8]) {
    assert_eq!(bytes(&message), wire);
    assert_eq!(Decoder::new().feed(&mut &*wire), Some(Ok(message)));
}

fn address(address: u8) -> Address {
    Address::new(address).unwrap()
}

#[test]
fn documented_vectors() {
    let first = Message::SetPixel {
        to: address(3),
        from: Address::MASTER,
        at: Position::new(5, 2).unwrap(),
        color: Color::new(7, 26, 22).unwrap(),
    };
    both_ways(first, &[0xC3, 0x02, 0x05, 0x07, 0x1A, 0x16, 0x20]);
    let second = Message::SetPixel {
        to: address(31),
        from: address(1),
        at: Position::new(15, 15).unwrap(),
        color: Color::WHITE,
    };
    both_ways(second, &[0xDF, 0x0F, 0x0F, 0x1F, 0x1F, 0x1F, 0x21]);
}

#[test]
fn extension_vectors() {
    let colors = [Color::new(7, 26, 22).unwrap(), Color::WHITE];
    let run = Run::new(Position::new(15, 2).unwrap(), &colors).unwrap();
    let (to, from) = (address(3), Address::MASTER);
    let wire = checked(0x43, &[2, 15, 7, 26, 22, 31, 31, 31], 0x20);
    both_ways(Message::Load { to, from, run }, &wire);
    both_ways(Message::Show { from }, &checked(0x80, &[], 0x20));

    let places: Vec<_> = run
        .pixels()
        .map(|(at, _)| (at.column(), at.row()))
        .collect();
    assert_eq!(places, [(15, 2), (0, 3)]);
}

#[test]
fn what_cannot_be_sent_cannot_be_built() {
    let last = Position::from_index(255);
    let errors = [
        Address::new(32).unwrap_err(),
        Address::module(0).unwrap_err(),
        Position::new(16, 0).unwrap_err(),
        Position::new(0, 16).unwrap_err(),
        Color::new(0, 0, 32).unwrap_err(),
        Run::new(last, &[]).unwrap_err(),
        Run::new(last, &[Color::BLACK; 2]).unwrap_err(),
        Run::new(Position::default(), &[Color::BLACK; 33]).unwrap_err(),
    ];
    assert_eq!(
        errors.map(|error| error.to_string()),
        [
            "address 32 is not in 0-31",
            "address 0 is not in 1-31",
            "column 16 is not in 0-15",
            "row 16 is not in 0-15",
            "level 32 is not in 0-31",
            "pixel count 0 is not in 1-1",
            "pixel count 2 is not in 1-1",
            "pixel count 33 is not in 1-32",
        ]
    );
}

#[test]
fn eight_bit_colour_rounds_down() {
    assert_eq!(Color::from_rgb8([8, 9, 254]).levels(), [0, 1, 30]);
    assert_eq!(Color::from_rgb8([255; 3]), Color::WHITE);
}

#[test]
fn each_fault_is_named_once() {
    let endless = [&[0x41][..], &[0; 1000], &[0x20]].concat();
    let cases: [(&[u8], &str); 11] = [
        (&[1, 2, 3, 0x20], "byte 01 is outside any message"),
        (&[0xC1, 0xE1, 0, 0x20], "byte E1 is no start"),
        (&[0xC1, 0, 0], "a set-pixel message has no stop byte"),
        (&[0xC1, 0, 0, 0, 0, 0x20], "has 4 data bytes, but takes 5"),
        (&[0xC1, 0, 0, 0, 0, 0, 0, 0, 0, 0x20], "has 8 data bytes"),
        (&[0xC1, 16, 0, 0, 0, 0, 0x20], "row 16 is not in 0-15"),
        (&[0xC1, 0, 31, 0, 0, 0, 0x20], "column 31 is not in 0-15"),
        (&endless, "a load message has 103 data bytes"),
        (&checked(0x81, &[], 0x20), "address 1 is not in 0-0"),
        (
            &checked(0x41, &[15; 8], 0x20),
            "pixel count 2 is not in 1-1",
        ),
        (&[0x80, 1, 2, 3, 4, 0x20], "the check is 01020304, but"),
    ];
    let good = vec![0xC3, 2, 5, 7, 26, 22, 0x20];
    for (wire, reason) in cases {
        let seen = decode(Decoder::new(), &[wire, &good].concat());
        assert!(
            matches!(&seen[..], [Err(error), Ok(next)] if error.contains(reason) && *next == good),
            "{wire:02X?} gave {seen:02X?}"
        );
    }
}

#[test]
fn no_extension_message_survives_a_flipped_bit() {
    let longest: Vec<u8> = (0..98).map(|n| n % 13).collect();
    for wire in [checked(0x43, &longest, 0x20), checked(0x80, &[], 0x20)] {
        for bit in 0..wire.len() * 8 {
            let mut damaged = wire.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let seen = decode(Decoder::new(), &damaged);
            assert!(!seen.is_empty() && seen.iter().all(Result::is_err), "{bit}");
        }
    }
}
