//! Gives the rig's bytes to one decoder. Each timed call builds its whole result.
#![no_std]
#![no_main]

use bench::{count, receive, receive_all, time};
use ledproto::tile::{Character, Mode};
use ledproto::{Decode, Outcome};
use ledproto::{adalight, ddp, gateway, panel, rotor};
use ledproto::{segment, spinner, stator, ticker, tile, tpm2};

/// 300 LEDs.
const FRAME: usize = 900;

#[inline(never)]
fn push<D: Decode>(decoder: &mut D, byte: u8) -> Option<Outcome<'_, D>> {
    decoder.push(byte)
}

#[inline(never)]
fn push_character(
    decoder: &mut tile::Decoder,
    character: Character,
) -> Option<Outcome<'_, tile::Decoder>> {
    decoder.push_character(character)
}

#[inline(never)]
fn poll<D: Decode>(decoder: &mut D) -> Option<Outcome<'_, D>> {
    decoder.poll()
}

/// An end is a pause on the line.
#[inline(never)]
fn stream<D: Decode>(mut decoder: D) -> ! {
    time(&[push::<D> as *const () as _, poll::<D> as *const () as _]);
    loop {
        let mut more = match receive() {
            Some(byte) => count(push(&mut decoder, byte)),
            None => count(decoder.reset()),
        };
        while more {
            more = count(poll(&mut decoder));
        }
    }
}

/// As from a UART that has nine bits.
#[inline(never)]
fn characters() -> ! {
    let mut decoder = tile::Decoder::with_mode(Mode::NineBit);
    let poll = poll::<tile::Decoder>;
    time(&[push_character as *const () as _, poll as *const () as _]);
    loop {
        let character = receive().and_then(|byte| Some((byte, receive()? & 1 == 1)));
        let mut more = match character {
            Some((byte, ninth)) => count(push_character(&mut decoder, Character { byte, ninth })),
            None => count(decoder.reset()),
        };
        while more {
            more = count(poll(&mut decoder));
        }
    }
}

#[inline(never)]
fn with_buffer<B>(mut buffer: B, run: impl FnOnce(&mut B)) {
    run(&mut buffer);
}

#[avr_device::entry]
fn main() -> ! {
    loop {
        match receive_all(&mut [0; 24]) {
            b"panel" => stream(panel::Decoder::new()),
            b"gateway" => with_buffer(panel::Picture::new(), |picture| {
                stream(gateway::Decoder::new(picture))
            }),
            b"gateway_reply" => stream(gateway::ReplyDecoder::new()),
            b"segment" => stream(segment::Decoder::new()),
            b"ticker" => stream(ticker::Decoder::new()),
            b"spinner" => stream(spinner::Decoder::new()),
            b"rotor" => with_buffer([0; rotor::PICTURE_LEN], |picture| {
                stream(rotor::Decoder::new(picture))
            }),
            b"rotor_reply" => stream(rotor::ReplyDecoder::new()),
            b"stator" => stream(stator::Decoder::new()),
            b"stator_reply" => stream(stator::ReplyDecoder::new()),
            b"tile_hex" => stream(tile::Decoder::with_mode(Mode::Hex)),
            b"tile_nine_bit" => stream(tile::Decoder::with_mode(Mode::NineBit)),
            b"tile_characters" => characters(),
            b"tile_reply_hex" => stream(tile::ReplyDecoder::with_mode(Mode::Hex)),
            b"tile_reply_nine_bit" => stream(tile::ReplyDecoder::with_mode(Mode::NineBit)),
            b"adalight" => with_buffer([0; FRAME], |frame| stream(adalight::Decoder::new(frame))),
            b"adalight_reply" => stream(adalight::ReplyDecoder::new()),
            b"tpm2" => with_buffer([0; FRAME], |frame| stream(tpm2::Decoder::new(frame))),
            b"tpm2_net" => with_buffer([0; FRAME], |frame| stream(tpm2::net::Decoder::new(frame))),
            b"ddp" => with_buffer([0; FRAME], |frame| stream(ddp::Decoder::new(frame))),
            _ => {}
        }
    }
}
