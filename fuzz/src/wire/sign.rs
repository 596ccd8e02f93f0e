//! The signs' frame under either checksum, with the segment's, the ticker's and the spinner's
//! commands.

use ledproto::sign::Frame;
use ledproto::{segment, spinner, ticker};

use super::{Subject, fuzzed};
use crate::grammar::Sign;
use crate::script::head;
use crate::stream::{Recovery, bytes};

fuzzed!(segment::Decoder, ticker::Decoder, spinner::Decoder);

pub fn run(input: &[u8]) {
    let ([setup], script) = head(input);
    macro_rules! check {
        ($decoder:ty, $grammar:expr) => {{
            let grammar = $grammar.with_rule(setup);
            let subject = Subject::<$decoder> {
                new: &|| <$decoder>::with_checksum(grammar.checksum),
                encode: &|&message| bytes(&Frame::from(message).with_checksum(grammar.checksum)),
                grammar: &grammar,
                needs: Recovery::Pause,
            };
            subject.check(script)
        }};
    }
    match setup / 2 % 3 {
        0 => check!(segment::Decoder, Sign::SEGMENT),
        1 => check!(ticker::Decoder, Sign::TICKER),
        _ => check!(spinner::Decoder, Sign::SPINNER),
    }
}
