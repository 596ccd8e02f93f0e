//! The ways to take a stream through a decoder. The fuzz targets use them too.

use ledproto::{Decode, Encode};

/// A frame as a value that outlives the decoder: its bytes encoded again, or its error's text.
pub type Seen = Result<Vec<u8>, String>;

/// A decoder whose messages can be encoded again.
pub trait Codec: Decode {
    fn encode(message: Self::Message<'_>) -> Vec<u8>;

    fn seen(outcome: ledproto::Outcome<'_, Self>) -> Seen {
        outcome.map(Self::encode).map_err(|error| error.to_string())
    }
}

pub fn bytes(message: &impl Encode) -> Vec<u8> {
    message.bytes().collect()
}

/// What a decoder needs after damage before it is sure to find a good frame.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "a test file may use one of the two")]
pub enum Recovery {
    Nothing,
    Pause,
}

fn backlog<D: Codec>(decoder: &mut D, seen: &mut Vec<Seen>) {
    while let Some(outcome) = decoder.poll() {
        seen.push(D::seen(outcome));
    }
}

fn push_all<D: Codec>(decoder: &mut D, stream: &[u8], seen: &mut Vec<Seen>) {
    for &byte in stream {
        seen.extend(decoder.push(byte).map(D::seen));
        backlog(decoder, seen);
    }
}

fn pause<D: Codec>(decoder: &mut D, seen: &mut Vec<Seen>) {
    seen.extend(decoder.reset().map(D::seen));
    backlog(decoder, seen);
}

/// Every frame of a whole stream.
pub fn decode<D: Codec>(mut decoder: D, stream: &[u8]) -> Vec<Seen> {
    let mut seen = Vec::new();
    push_all(&mut decoder, stream, &mut seen);
    pause(&mut decoder, &mut seen);
    seen
}

/// The same, for a stream that comes in pieces of these lengths.
pub fn decode_cut<D: Codec>(mut decoder: D, mut stream: &[u8], cuts: &[usize]) -> Vec<Seen> {
    let mut seen = Vec::new();
    for &cut in cuts.iter().chain(&[usize::MAX]) {
        let mut piece = stream.split_off(..cut.min(stream.len())).unwrap();
        while let Some(outcome) = decoder.feed(&mut piece) {
            seen.push(D::seen(outcome));
        }
        assert!(piece.is_empty());
    }
    pause(&mut decoder, &mut seen);
    seen
}

/// What a decoder makes of `stream` after it has had `garbage`.
pub fn decode_after<D: Codec>(
    mut decoder: D,
    garbage: &[u8],
    needs: Recovery,
    stream: &[u8],
) -> Vec<Seen> {
    push_all(&mut decoder, garbage, &mut Vec::new());
    if needs == Recovery::Pause {
        pause(&mut decoder, &mut Vec::new());
    }
    decode(decoder, stream)
}
