//! The tiles' line and their return line, in hex and in nine bits.

use ledproto::tile::{Decoder, Message, ReplyDecoder};

use super::{Subject, fuzzed};
use crate::grammar::Tile;
use crate::script::{bit, head};
use crate::stream::{Recovery, bytes};

fuzzed!(Decoder, ReplyDecoder);

pub fn run(input: &[u8]) {
    let ([setup], script) = head(input);
    let grammar = &Tile {
        only_replies: bit(setup, 1),
        ..Tile::new(setup)
    };
    let (mode, needs) = (grammar.mode, Recovery::Nothing);
    if grammar.only_replies {
        let subject = Subject::<ReplyDecoder> {
            new: &|| ReplyDecoder::with_mode(mode),
            encode: &|&reply| bytes(&Message::from(reply).coded(mode)),
            grammar,
            needs,
        };
        subject.check(script);
    } else {
        let subject = Subject::<Decoder> {
            new: &|| Decoder::with_mode(mode),
            encode: &|message| bytes(&message.coded(mode)),
            grammar,
            needs,
        };
        subject.check(script);
    }
}
