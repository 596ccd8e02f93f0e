//! The spinner's commands.

mod contract;

use contract::{bytes, decode};
use ledproto::Decode;
use ledproto::spinner::{ColumnTime, Decoder, Message, Power};
use proptest::collection::vec;
use proptest::prelude::*;

fn frame(command: u8, data: &[u8]) -> Vec<u8> {
    let summed = [&[command, data.len() as u8], data].concat();
    let sum: u32 = summed.iter().copied().map(u32::from).sum();
    [&[0xAA], &summed[..], &[(sum % 255) as u8, 0x66]].concat()
}

codec_contract!(
    commands,
    Decoder,
    Decoder::new,
    prop_oneof![
        vec(any::<u8>(), 1..=255).prop_map(|text| frame(0x05, &text)),
        (0x40..=0x41u8, any::<[u8; 3]>()).prop_map(|(command, color)| frame(command, &color)),
        prop::sample::select(vec![0x01, 0x06, 0x42, 0x44]).prop_map(|command| frame(command, &[])),
        (0..=100u8).prop_map(|percent| frame(0x43, &[percent])),
        (300..=5000u16).prop_map(|micros| frame(0x45, &micros.to_be_bytes())),
    ],
    Pause
);

#[test]
fn each_command_has_its_bytes() {
    let original = Some(ColumnTime::ORIGINAL);
    for (message, wire) in [
        (Message::Rgb([1, 2, 3]), frame(0x40, &[1, 2, 3])),
        (Message::Hsv([1, 2, 3]), frame(0x41, &[1, 2, 3])),
        (Message::Rainbow, frame(0x42, &[])),
        (Message::Motor(Power::default()), frame(0x43, &[0])),
        (Message::ShowRpm, frame(0x44, &[])),
        (Message::ColumnTime(original), frame(0x45, &[0x02, 0xAD])),
        (Message::ColumnTime(None), frame(0x45, &[0, 0])),
    ] {
        assert_eq!(bytes(&message), wire);
        assert_eq!(Decoder::new().feed(&mut &wire[..]), Some(Ok(message)));
    }
}

#[test]
fn impossible_values_are_refused_with_their_limits() {
    for (wire, reason) in [
        (frame(0x43, &[101]), "percentage 101 is not in 0-100"),
        (frame(0x45, &[0, 9]), "microseconds 9 is not in 300-5000"),
        (frame(0x40, &[1]), "data length 1 is not"),
        (frame(0x46, &[]), "46"),
    ] {
        let seen = decode(Decoder::new(), &wire);
        assert!(
            matches!(&seen[..], [Err(text)] if text.contains(reason)),
            "{seen:?}"
        );
    }
}
