//! The protocols of rotor and stator against their specification.

mod contract;

use contract::{Seen, bytes, decode};
use ledproto::rotor::{self, Animation, Event, Message, Parser, Time, Types};
use ledproto::{Decode, stator};
use proptest::collection::vec;
use proptest::prelude::*;

type Decoder = rotor::Decoder<[u8; 720]>;

fn decoder() -> Decoder {
    Decoder::new([0; 720])
}

fn frame(kind: char, data: &[u8]) -> String {
    let hex: String = data.iter().map(|byte| format!("{byte:02x}")).collect();
    format!("RRR{kind}{hex}k")
}

fn requests() -> impl Strategy<Value = Vec<u8>> {
    let animation = (1..=120u8, vec(any::<u8>(), 721)).prop_map(|(count, data)| {
        frame('A', &[&[count], &data[..=6 * usize::from(count)]].concat())
    });
    prop_oneof![
        vec(any::<u8>(), 720).prop_map(|data| frame('T', &data)),
        vec(any::<u8>(), 720).prop_map(|data| frame('O', &data)),
        animation,
        [0..24u8, 0..60, 0..60].prop_map(|time| frame('H', &time)),
        Just("RRR!k".to_owned()),
    ]
    .prop_map(String::into_bytes)
}

fn like(pattern: &'static str) -> impl Strategy<Value = Vec<u8>> {
    pattern.prop_map(String::into_bytes)
}

codec_contract!(rotor_requests, Decoder, decoder, requests(), Nothing);
codec_contract!(
    rotor_replies,
    rotor::ReplyDecoder,
    rotor::ReplyDecoder::new,
    like("RRR[!OK]r"),
    Nothing
);
codec_contract!(
    stator_requests,
    stator::Decoder,
    stator::Decoder::new,
    like("SSS[ZVI!]s"),
    Nothing
);
codec_contract!(
    stator_replies,
    stator::ReplyDecoder,
    stator::ReplyDecoder::new,
    like("SSS([ZVI!FE]|D[0-9a-f]{20})s"),
    Nothing
);

fn good(frame: &str) -> Seen {
    Ok(frame.into())
}

fn bad(reason: &str) -> Seen {
    Err(reason.into())
}

#[test]
fn each_message_has_its_documented_bytes() {
    use stator::Message::{Measure, MotorOff, MotorOn, Ping};
    let sent = [MotorOn, MotorOff, Measure, Ping].map(|message| bytes(&message));
    assert_eq!(sent.concat(), b"SSSZsSSSVsSSSIsSSS!s");

    let replies = [rotor::Reply::Ping, rotor::Reply::Good, rotor::Reply::Bad];
    assert_eq!(
        replies.map(|reply| bytes(&reply)).concat(),
        b"RRR!rRRROrRRRKr"
    );
    let news = [stator::Reply::FullSpeed, stator::Reply::Fault];
    assert_eq!(news.map(|reply| bytes(&reply)).concat(), b"SSSFsSSSEs");

    let animation = Animation::new(&[[1, 2, 3, 4, 0xAB, 0]], 25).unwrap();
    let sent = bytes(&Message::Animation(animation));
    assert_eq!(sent, b"RRRA011901020304ab00k");
    assert!(bytes(&Message::Text(&[0; 720])).starts_with(b"RRRT00"));
    assert!(bytes(&Message::Picture(&[0; 720])).starts_with(b"RRRO00"));
}

#[test]
fn measurements_come_in_order_with_the_high_byte_first() {
    let mut line = &b"SSSD033300C8000100020BB8s"[..];
    let reply = stator::ReplyDecoder::new().feed(&mut line);
    let expected = stator::Measurements {
        supply: stator::Voltage(819),
        total: stator::Current(200),
        transformer: stator::Current(1),
        motor: stator::Current(2),
        rpm: 3000,
    };
    assert_eq!(reply, Some(Ok(stator::Reply::Measurements(expected))));
    assert_eq!(stator::Voltage(u16::MAX).millivolts(), 950_258);
    assert_eq!(stator::Current::from_milliamps(1000), expected.total);
}

#[test]
fn long_headers_either_case_and_three_reply_ends_are_read() {
    let seen = decode(decoder(), b"RRRRRRH0C2238k");
    assert_eq!(seen, [good("RRRH0c2238k")]);
    assert_eq!(decode(stator::Decoder::new(), b"SSSSSZs"), [good("SSSZs")]);
    let seen = decode(rotor::ReplyDecoder::new(), b"RRROkRRRKsSSSFsRRR!r");
    assert_eq!(seen, ["RRROr", "RRRKr", "RRR!r"].map(good));
}

#[test]
fn each_bad_request_gets_one_error_and_costs_only_itself() {
    for (stream, reason) in [
        ("hello", "byte 68 is outside any frame"),
        ("RRO00k", "byte 4F is outside any frame"),
        ("RRRX00k", "'X' is no type of rotor request"),
        ("RRRO0g00k", "'g' in the picture frame is not a hex digit"),
        (
            "RRRO000k",
            "the picture frame has 3 hex digits, but takes 1440",
        ),
        (
            &frame('T', &[0; 721]),
            "the text frame has more than its 1440 hex digits",
        ),
        ("RRR!00k", "the ping frame has more than its 0 hex digits"),
        ("RRRO123", "the picture frame breaks off after 3 hex digits"),
        (
            "RRRO12SSSZs",
            "the picture frame breaks off after 2 hex digits",
        ),
        ("RRRA0001k", "character count 0 is not in 1-120"),
        (
            &frame('A', &[121; 728]),
            "character count 121 is not in 1-120",
        ),
        (
            &frame('A', &[2; 8]),
            "the animation frame has 16 hex digits, but takes 28",
        ),
        (
            &frame('A', &[1; 14]),
            "the animation frame has more than its 16 hex digits",
        ),
        ("RRRH190000k", "hour 25 is not in 0-23"),
        ("RRRH003c00k", "minute 60 is not in 0-59"),
        ("RRRH00003ck", "second 60 is not in 0-59"),
    ] {
        let seen = decode(decoder(), format!("{stream}RRR!k").as_bytes());
        assert_eq!(seen, [bad(reason), good("RRR!k")]);
    }
    assert_eq!(
        decode(decoder(), b"RRR"),
        [bad("nothing follows the header")]
    );
}

#[test]
fn each_bad_stator_reply_gets_one_error() {
    for (stream, reason) in [
        ("SSSQs", "'Q' is no type of frame here"),
        ("SSSFx", "'x' stands where the frame should end"),
        ("SSSD01s", "the frame breaks off"),
        ("SSSD01", "the frame breaks off"),
        ("SSSD0x", "'x' in the measurements is not a hex digit"),
    ] {
        let stream = format!("{stream}SSSFs");
        let seen = decode(stator::ReplyDecoder::new(), stream.as_bytes());
        assert_eq!(seen, [bad(reason), good("SSSFs")]);
    }
}

#[test]
fn only_a_frame_for_the_buffer_touches_it() {
    let mut parser = Parser::new();
    for &byte in b"RRR!kSSSZsRRRX1234kRRRH0c2238kRRRH190000kRRRH0c22380000k" {
        assert!(matches!(parser.push(byte), None | Some(Event::End(_))));
    }
}

#[test]
fn no_change_of_one_byte_leaves_a_motor_on_frame() {
    for (at, byte) in (0..5).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
        let mut frame = *b"SSSZs";
        if std::mem::replace(&mut frame[at], byte) != byte {
            let seen = decode(stator::Decoder::new(), &frame);
            assert!(!seen.contains(&good("SSSZs")), "{frame:?}");
        }
    }
}

#[test]
fn rotor_traffic_means_nothing_to_the_stator_whatever_its_data_and_types() {
    let picture: [u8; 720] = std::array::from_fn(|at| b"SSSZs"[at % 5]);
    for types in (0..=255).filter_map(|byte| Types::new([b'1', byte, b'3', b'4']).ok()) {
        let sent: Vec<u8> = Message::Picture(&picture).bytes_with(types).collect();
        assert!(!sent.contains(&b'S'));
        assert_eq!(decode(stator::Decoder::new(), &sent), []);
        let mut decoder = Decoder::with_types([0; 720], types);
        let heard = decoder.feed(&mut &sent[..]);
        assert_eq!(heard, Some(Ok(Message::Picture(&picture))));
    }
    for refused in [b"TOAS", b"ROAH", b"T!AH", b"TOAT"] {
        assert!(Types::new(*refused).is_err());
    }
}

#[test]
fn what_cannot_be_sent_cannot_be_built() {
    assert!(Time::new(24, 0, 0).is_err());
    assert!(Animation::new(&[], 1).is_err());
    assert!(Animation::new(&[[0; 6]; 121], 1).is_err());
}

#[test]
fn a_day_has_86400_seconds() {
    let mut time = Time::default();
    for second in (1..86_400u32).chain([0]) {
        time = time.next();
        let expected = [second / 3600, second / 60 % 60, second % 60];
        assert_eq!(time.parts().map(u32::from), expected);
    }
}
