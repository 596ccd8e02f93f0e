//! The line of rotor and stator, in both directions.

use ledproto::rotor::{self, PICTURE_LEN, Types};
use ledproto::stator;

use super::{Subject, check, fuzzed};
use crate::grammar::{self, Rotor, pick};
use crate::script::head;
use crate::stream::Recovery::Nothing;

type Requests = rotor::Decoder<[u8; PICTURE_LEN]>;

fuzzed!(
    Requests,
    rotor::ReplyDecoder,
    stator::Decoder,
    stator::ReplyDecoder
);

/// Ours, and some that also have another meaning on the line.
const TYPES: [[u8; 4]; 3] = [Rotor::OURS.0, *b"0ak\xFF", *b"sr\0Z"];

pub fn run(input: &[u8]) {
    let ([setup], script) = head(input);
    match setup % 4 {
        0 => {
            let grammar = Rotor(pick(&TYPES, setup / 4));
            let types = Types::new(grammar.0).unwrap();
            let subject = Subject::<Requests> {
                new: &|| Requests::with_types([0; PICTURE_LEN], types),
                encode: &|message| message.bytes_with(types).collect(),
                grammar: &grammar,
                needs: Nothing,
            };
            subject.check(script);
        }
        1 => check(
            script,
            rotor::ReplyDecoder::new,
            &grammar::rotor_reply,
            Nothing,
        ),
        2 => check(script, stator::Decoder::new, &grammar::stator, Nothing),
        _ => check(
            script,
            stator::ReplyDecoder::new,
            &grammar::stator_reply,
            Nothing,
        ),
    }
}
