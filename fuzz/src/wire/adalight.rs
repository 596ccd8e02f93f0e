//! Adalight with either meaning of its count, and its greeting.

use ledproto::adalight::{Count, Decoder, ReplyDecoder};

use super::{Subject, check, fuzzed};
use crate::grammar::{ROOM, adalight};
use crate::script::head;
use crate::stream::Recovery;

type Frames = Decoder<[u8; ROOM]>;

fuzzed!(Frames, ReplyDecoder);

pub fn run(input: &[u8]) {
    let ([setup], script) = head(input);
    match setup % 3 {
        0 => check(
            script,
            || Frames::new([0; ROOM]),
            &|data: &[u8]| adalight(1, data),
            Recovery::Pause,
        ),
        1 => {
            // The encoder has only the documented count.
            let subject = Subject::<Frames> {
                new: &|| Frames::with_count([0; ROOM], Count::Exact),
                encode: &|message| adalight(0, message.pixels().as_flattened()),
                grammar: &|data: &[u8]| adalight(0, data),
                needs: Recovery::Pause,
            };
            subject.check(script);
        }
        _ => check(
            script,
            ReplyDecoder::new,
            &|_: &[u8]| b"Ada\n".to_vec(),
            Recovery::Nothing,
        ),
    }
}
