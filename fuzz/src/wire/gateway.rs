//! The gateway's pictures and its replies.

use ledproto::gateway::{Decoder, ReplyDecoder};
use ledproto::panel::Picture;

use super::{check, fuzzed};
use crate::grammar::{gateway, gateway_reply};
use crate::script::{bit, head};
use crate::stream::Recovery;

fuzzed!(Decoder<Picture>, ReplyDecoder);

pub fn run(input: &[u8]) {
    let ([setup], script) = head(input);
    match bit(setup, 0) {
        false => check(
            script,
            || Decoder::new(Picture::new()),
            &gateway,
            Recovery::Nothing,
        ),
        true => check(script, ReplyDecoder::new, &gateway_reply, Recovery::Pause),
    }
}
