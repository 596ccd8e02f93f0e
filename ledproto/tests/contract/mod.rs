//! What every codec promises, as properties. A protocol's test file calls `codec_contract!`.

use ledproto::{Decode, Encode, io};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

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

fn run<S: Strategy>(strategy: S, property: impl Fn(S::Value)) {
    let config = Config {
        rng_seed: RngSeed::Fixed(0x1ED5),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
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

/// Noise alone rarely gets past a header, so most of this is good frames, cut or damaged.
fn garbage(frame: BoxedStrategy<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let place = || (frame.clone(), any::<prop::sample::Index>());
    let piece = prop_oneof![
        vec(any::<u8>(), 0..40),
        frame.clone(),
        place().prop_map(|(frame, at)| frame[..at.index(frame.len())].to_vec()),
        place().prop_map(|(frame, at)| frame[at.index(frame.len())..].to_vec()),
        (place(), any::<u8>()).prop_map(|((mut frame, at), byte)| {
            *at.get_mut(&mut frame) = byte;
            frame
        }),
    ];
    vec(piece, 0..6).prop_map(|pieces| pieces.concat())
}

pub fn round_trip<D: Codec>(new: fn() -> D, frame: BoxedStrategy<Vec<u8>>) {
    run(vec(frame, 1..5), |frames| {
        let expected: Vec<Seen> = frames.iter().cloned().map(Ok).collect();
        assert_eq!(decode(new(), &frames.concat()), expected);
    });
}

pub fn any_cutting<D: Codec>(new: fn() -> D, frame: BoxedStrategy<Vec<u8>>) {
    run(
        (garbage(frame), vec(0..60usize, 0..40)),
        |(stream, cuts)| {
            let (mut decoder, mut seen, mut rest) = (new(), Vec::new(), &stream[..]);
            for cut in cuts.into_iter().chain([usize::MAX]) {
                let mut piece = rest.split_off(..cut.min(rest.len())).unwrap();
                while let Some(outcome) = decoder.feed(&mut piece) {
                    seen.push(D::seen(outcome));
                }
                assert!(piece.is_empty());
            }
            pause(&mut decoder, &mut seen);
            assert_eq!(seen, decode(new(), &stream));
        },
    );
}

pub fn recovery<D: Codec>(new: fn() -> D, frame: BoxedStrategy<Vec<u8>>, needs: Recovery) {
    run((garbage(frame.clone()), frame), |(garbage, frame)| {
        let (mut decoder, mut seen) = (new(), Vec::new());
        push_all(&mut decoder, &garbage, &mut seen);
        if needs == Recovery::Pause {
            pause(&mut decoder, &mut seen);
        }
        seen.clear();
        push_all(&mut decoder, &frame, &mut seen);
        pause(&mut decoder, &mut seen);
        assert_eq!(seen.last(), Some(&Ok(frame)));
    });
}

pub fn adapters<D: Codec>(new: fn() -> D, frame: BoxedStrategy<Vec<u8>>) {
    fn seen<D: Codec, P: std::fmt::Debug>(
        read: Result<D::Message<'_>, io::ReadError<P, D::Error>>,
    ) -> Option<Seen> {
        match read {
            Ok(message) => Some(D::seen(Ok(message))),
            Err(io::ReadError::Frame(error)) => Some(D::seen(Err(error))),
            Err(io::ReadError::End) => None,
            Err(io::ReadError::Port(error)) => panic!("{error:?}"),
        }
    }

    run(garbage(frame), |stream| {
        let expected = decode(new(), &stream);
        let (mut decoder, mut port) = (new(), &stream[..]);
        let read = std::iter::from_fn(|| seen::<D, _>(io::read(&mut port, &mut decoder)));
        assert_eq!(read.collect::<Vec<_>>(), expected);

        #[cfg(feature = "async")]
        {
            let (mut decoder, mut port) = (new(), &stream[..]);
            let read = std::iter::from_fn(|| {
                let next = io::asynch::read(&mut port, &mut decoder);
                seen::<D, _>(embassy_futures::block_on(next))
            });
            assert_eq!(read.collect::<Vec<_>>(), expected);
        }
    });
}

/// Checks a decoder against a strategy that makes good frames from the specification.
#[macro_export]
macro_rules! codec_contract {
    ($name:ident, $decoder:ty, $new:expr, $frame:expr, $recovery:ident) => {
        impl $crate::contract::Codec for $decoder {
            fn encode(message: Self::Message<'_>) -> Vec<u8> {
                $crate::contract::bytes(&message)
            }
        }

        mod $name {
            use super::*;
            use $crate::contract;

            #[test]
            fn good_frames_decode_and_encode_back() {
                contract::round_trip::<$decoder>($new, $frame.boxed());
            }

            #[test]
            fn cutting_the_stream_changes_nothing() {
                contract::any_cutting::<$decoder>($new, $frame.boxed());
            }

            #[test]
            fn a_good_frame_is_found_after_garbage() {
                let needs = contract::Recovery::$recovery;
                contract::recovery::<$decoder>($new, $frame.boxed(), needs);
            }

            #[test]
            fn the_port_adapters_see_the_same_frames() {
                contract::adapters::<$decoder>($new, $frame.boxed());
            }
        }
    };
}
