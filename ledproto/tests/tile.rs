//! The tile line against its specification.

mod contract;

use contract::{bytes, decode};
use ledproto::tile::{
    Address, Brightness, Coded, Decoder, Error, Message, Mode, Reply, ReplyDecoder, Selection,
    Status,
};
use ledproto::{Decode, Encode};
use proptest::collection::vec;
use proptest::prelude::*;

const MODES: [Mode; 2] = [Mode::Hex, Mode::NineBit];
/// Each command's code, its bytes of data, and the most that the first of them can be.
const COMMANDS: [(u8, usize, u8); 14] = [
    (0x04, 0, 0),
    (0x06, 5, 255),
    (0x12, 1, 255),
    (0x02, 50, 255),
    (0x05, 0, 0),
    (0x07, 0, 0),
    (0x0C, 0, 0),
    (0x0E, 0, 0),
    (0x0F, 0, 0),
    (0x10, 1, 64),
    (0x14, 2, 255),
    (0x17, 0, 0),
    (0x19, 0, 0),
    (0x1E, 1, 3),
];
/// The first so many of them are replies too.
const REPLIES: usize = 3;

/// A message, with its check from an outside CRC.
fn wire(mode: Mode, code: u8, data: &[u8]) -> Vec<u8> {
    let crc = crc::Crc::<u16>::new(&crc::CRC_16_MCRF4XX);
    let check = crc.checksum(&[&[code], data].concat()).to_be_bytes();
    let body = data.iter().chain(&check);
    match (mode, data.is_empty()) {
        (Mode::Hex, true) => vec![code],
        (Mode::NineBit, true) => vec![code, 1],
        (Mode::Hex, false) => {
            let digits: String = body.map(|byte| format!("{byte:02X}")).collect();
            [&[code], digits.as_bytes(), &[3]].concat()
        }
        (Mode::NineBit, false) => {
            let pairs: Vec<u8> = body.flat_map(|&byte| [byte, 0]).collect();
            [&[code, 1], &pairs[..], &[3, 1]].concat()
        }
    }
}

fn frames(mode: Mode, commands: usize) -> impl Strategy<Value = Vec<u8>> {
    (0..commands, vec(any::<u8>(), 50)).prop_map(move |(command, mut data)| {
        let (code, length, most) = COMMANDS[command];
        data[0] = (u16::from(data[0]) % (u16::from(most) + 1)) as u8;
        wire(mode, code, &data[..length])
    })
}

/// A decoder whose messages go back into nine bits.
struct NineBit<D>(D);

impl<D: Decode<Error = Error> + 'static> Decode for NineBit<D>
where
    for<'a> D::Message<'a>: Into<Message<'a>>,
{
    type Message<'a> = Coded<'a>;
    type Error = Error;
    type Found = D::Found;

    fn scan(&mut self, byte: u8) -> Option<Result<D::Found, Error>> {
        self.0.scan(byte)
    }

    fn scan_pause(&mut self) -> Option<Result<D::Found, Error>> {
        self.0.scan_pause()
    }

    fn scan_backlog(&mut self) -> Option<Result<D::Found, Error>> {
        self.0.scan_backlog()
    }

    fn open(&self, found: D::Found) -> Coded<'_> {
        self.0.open(found).into().coded(Mode::NineBit)
    }
}

codec_contract!(
    hex,
    Decoder,
    Decoder::new,
    frames(Mode::Hex, COMMANDS.len()),
    Nothing
);
codec_contract!(
    hex_replies,
    ReplyDecoder,
    ReplyDecoder::new,
    frames(Mode::Hex, REPLIES),
    Nothing
);
codec_contract!(
    nine_bit,
    NineBit<Decoder>,
    || NineBit(Decoder::with_mode(Mode::NineBit)),
    frames(Mode::NineBit, COMMANDS.len()),
    Nothing
);
codec_contract!(
    nine_bit_replies,
    NineBit<ReplyDecoder>,
    || NineBit(ReplyDecoder::with_mode(Mode::NineBit)),
    frames(Mode::NineBit, REPLIES),
    Nothing
);

#[test]
fn every_message_in_both_modes_and_directions() {
    let picture = std::array::from_fn(|place| 5 * place as u8);
    let (upper, lower) = (255, 64);
    let last = Selection::One(Address::new(64).unwrap());
    let status = Message::Status(Status::from_bytes([1, 2, 3, 4, 5]));
    let vectors: [(Message<'_>, u8, &[u8]); 15] = [
        (Message::Bus, 0x17, &[]),
        (Message::Chain, 0x19, &[]),
        (Message::Number(7), 0x12, &[7]),
        (Message::Select(Selection::All), 0x10, &[0]),
        (Message::Select(last), 0x10, &[64]),
        (Message::Load(&picture), 0x02, &picture),
        (Message::Show, 0x0C, &[]),
        (
            Message::Brightness(Brightness { upper, lower }),
            0x14,
            &[255, 64],
        ),
        (Message::Icons([false, true]), 0x1E, &[2]),
        (Message::Test, 0x07, &[]),
        (Message::Lamps, 0x0E, &[]),
        (Message::Resume, 0x0F, &[]),
        (Message::Ask, 0x05, &[]),
        (status, 0x06, &[1, 2, 3, 4, 5]),
        (Message::Echo, 0x04, &[]),
    ];
    for mode in MODES {
        for (message, code, data) in vectors {
            let wire = wire(mode, code, data);
            assert_eq!(bytes(&message.coded(mode)), wire);
            assert_eq!(
                Decoder::with_mode(mode).feed(&mut &wire[..]),
                Some(Ok(message))
            );
        }
    }
}

#[test]
fn hex_is_read_in_either_case_and_across_line_ends() {
    let upper = wire(Mode::Hex, 0x02, &[0xAB, 0xCD, 0xEF, 0x09, 0x90].repeat(10));
    let mut typed = upper.to_ascii_lowercase();
    typed.splice(20..20, *b"\r\n\xFF");
    typed.push(b'\n');
    assert_eq!(decode(Decoder::new(), &typed), [Ok(upper)]);
}

#[test]
fn an_address_that_no_module_has_cannot_be_built() {
    for address in [0, 65] {
        let error = Address::new(address).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("address {address} is not in 1-64")
        );
    }
}

#[test]
fn each_fault_is_named_once() {
    let load = |digits: &str| [b"\x02", digits.as_bytes(), b"\x03"].concat();
    let zeros = |count| load(&"0".repeat(count));
    let cases: [(&[u8], &str); 12] = [
        (&zeros(103), "load: the number of hex digits is odd"),
        (&zeros(105), "load: the number of hex digits is odd"),
        (&zeros(102), "load: data and check are 51 bytes, not 52"),
        (&zeros(0), "load: data and check are 0 bytes, not 52"),
        (&zeros(106), "load: data and check are more than 52 bytes"),
        (&zeros(9000), "load: data and check are more than 52 bytes"),
        (&zeros(104), "load: the check is 0000, but the data gives"),
        (&load("00G0"), "load: character 47 is no hex digit"),
        (b"\x0200", "load: the message has no ETX"),
        (b"hello\x03", "character 68 is outside any message"),
        (b"\x1B[0m", "character 1B is no command"),
        (&wire(Mode::Hex, 0x10, &[65]), "select: address 65 is above"),
    ];
    for (wire, reason) in cases {
        let seen = decode(Decoder::new(), &[wire, b"\x0C"].concat());
        assert!(
            matches!(&seen[..], [Err(error), Ok(next)] if error.starts_with(reason) && next == b"\x0C"),
            "{wire:02X?} gave {seen:02X?}"
        );
    }
}

#[test]
fn nine_bit_pairs_find_their_step_again() {
    let seen = decode(
        NineBit(Decoder::with_mode(Mode::NineBit)),
        &[0x41, 0x0C, 1, 0x17],
    );
    let unpaired = |byte| {
        Err(format!(
            "byte {byte} is not followed by a ninth bit, 00 or 01"
        ))
    };
    assert_eq!(seen, [unpaired(41), Ok(vec![0x0C, 1]), unpaired(17)]);
}

#[test]
fn a_flipped_bit_never_gives_another_picture() {
    let picture: [u8; 50] = std::array::from_fn(|place| 5 * place as u8);
    for mode in MODES {
        let wire = wire(mode, 0x02, &picture);
        for bit in 0..wire.len() * 8 {
            let mut damaged = wire.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let (mut decoder, mut rest) = (Decoder::with_mode(mode), &damaged[..]);
            while let Some(outcome) = decoder.feed(&mut rest) {
                let is_wrong = matches!(outcome, Ok(Message::Load(other)) if *other != picture);
                assert!(!is_wrong, "{mode:?} {bit}");
            }
        }
    }
}

#[test]
fn the_return_line_gives_only_replies() {
    let echoed = [Message::Chain, Message::Load(&[0; 50]), Message::Ask];
    let mut line: Vec<u8> = echoed.iter().flat_map(Encode::bytes).collect();
    line.extend(wire(Mode::Hex, 0x12, &[32]));
    let mut decoder = ReplyDecoder::new();
    assert_eq!(decoder.feed(&mut &line[..]), Some(Ok(Reply::Count(32))));
}
