//! The gateway's protocol against its specification.

mod contract;

use contract::{bytes, decode};
use ledproto::gateway::{Decoder, Error, Message, Reply, ReplyDecoder};
use ledproto::panel::{Address, Picture, Position};
use ledproto::{Decode, io};
use proptest::collection::vec;
use proptest::prelude::*;

fn decoder() -> Decoder<Picture> {
    Decoder::new(Picture::new())
}

fn frame(address: u8, levels: &[u8]) -> Vec<u8> {
    [b"LED", &[address][..], levels, &[0]].concat()
}

fn pictures() -> impl Strategy<Value = Vec<u8>> {
    (1..32u8, vec(0..32u8, 768)).prop_map(|(address, levels)| frame(address, &levels))
}

fn replies() -> impl Strategy<Value = Vec<u8>> {
    "(OK|ERR)[ -~]{0,32}".prop_map(|text| format!("{text:35}").into_bytes())
}

codec_contract!(messages, Decoder<Picture>, decoder, pictures(), Nothing);
codec_contract!(answers, ReplyDecoder, ReplyDecoder::new, replies(), Pause);

#[test]
fn pixels_come_in_reading_order_and_the_last_byte_is_free() {
    for last in 0..=255 {
        let mut wire = frame(3, &[0; 768]);
        wire[4 + 3 * (2 * 16 + 5)..][..3].copy_from_slice(&[7, 26, 22]);
        wire[772] = last;
        let stream = wire.repeat(2);
        let (mut decoder, mut input) = (decoder(), &stream[..]);
        for _ in 0..2 {
            let message = decoder.feed(&mut input).unwrap().unwrap();
            let at = Position::new(5, 2).unwrap();
            assert_eq!(message.to().get(), 3);
            assert_eq!(message.picture()[at].levels(), [7, 26, 22]);
        }
    }
}

#[test]
fn each_bad_message_gets_one_error() {
    let good = frame(1, &[9; 768]);
    let with = |at: usize, byte: u8| {
        let mut wire = good.clone();
        wire[at] = byte;
        wire
    };
    let stream = [
        with(0, b'l'),
        with(2, b'L'),
        with(3, 0),
        with(3, 32),
        frame(1, &[255; 768]),
        with(771, 32),
        good[..100].to_vec(),
        good.clone(),
        good[..100].to_vec(),
    ];
    let error = |text: &str| Err(text.to_owned());
    assert_eq!(
        decode(decoder(), &stream.concat()),
        [
            error("header is not LED: byte 6C"),
            error("header is not LED: byte 4C"),
            error("address 0 is not in 1-31"),
            error("address 32 is not in 1-31"),
            error("level 255 > 31 at x 0 y 0"),
            error("level 32 > 31 at x 15 y 15"),
            error("level 76 > 31 at x 0 y 2"),
            Ok(good),
            error("only 100 of 773 bytes came"),
        ]
    );
}

#[test]
fn a_message_cut_at_any_byte_costs_only_itself() {
    let good = frame(1, &[9; 768]);
    for cut in 0..773 {
        let seen = decode(decoder(), &[&good[..cut], &good].concat());
        assert_eq!(seen.last(), Some(&Ok(good.clone())), "{cut}");
    }
}

#[test]
fn the_longest_errors_fit_a_reply() {
    let at = Position::from_index(255);
    for error in [
        Error::Header(255),
        Error::Range(Address::module(255).unwrap_err()),
        Error::Level { level: 255, at },
        Error::Cut(772),
    ] {
        assert_eq!(Reply::error(error).detail(), error.to_string());
    }
}

#[test]
fn a_reply_is_always_35_printable_bytes() {
    let reply = Reply::ok("größer\n".repeat(9));
    assert_eq!(bytes(&reply), b"OK gr??er?gr??er?gr??er?gr??er?gr??");
}

#[test]
fn the_master_takes_no_picture() {
    assert!(Message::new(Address::MASTER, &Picture::new()).is_err());
}

#[test]
fn a_long_message_is_written_whole_or_reported() {
    let picture = Picture::new();
    let message = Message::new(Address::MAX, &picture).unwrap();
    let mut line = [0xFF; 773];
    io::write(&mut &mut line[..], &message).unwrap();
    assert_eq!(line[..], frame(31, &[0; 768]));
    assert!(io::write(&mut &mut line[..772], &message).is_err());
}
