//! Not for a board: `scripts/bench` times these functions on an emulated ATmega8.
//!
//! Each library call has a twin that does the same in a plain loop. Then the line's bytes go to
//! the decoders.
#![no_std]
#![no_main]
#![allow(static_mut_refs, reason = "`entry` makes the only reference to each")]

use core::hint::black_box;

use board::gpio::{FixedOutput, pin};
use board::mega8::Serial;
use board::pac::SPI;
use board::spi::Spi;
use embedded_hal::digital::{OutputPin, PinState};
use leddrivers::shift::{Bus, Chain, Inverted, Latched, LsbFirst, MsbFirst, Pins, Reversed};
use ledproto::{Decode, rotor, stator, tile};

type Data = FixedOutput<{ pin("PD5").number() }>;
type Clock = FixedOutput<{ pin("PD6").number() }>;
type Latch = FixedOutput<{ pin("PD7").number() }>;
type Awkward = Inverted<Reversed<LsbFirst>>;
type Frame = [u8; 16];

/// One `sbi` or `cbi`.
macro_rules! set {
    ($pin:expr, high) => {
        _ = $pin.set_high()
    };
    ($pin:expr, low) => {
        _ = $pin.set_low()
    };
}

#[inline(never)]
fn pins_by_library(chain: &mut Latched<Pins<Data, Clock, MsbFirst>, Latch>, frame: &Frame) {
    let Ok(()) = chain.show(frame);
}

#[inline(never)]
fn pins_by_hand((mut data, mut clock): (Data, Clock), mut latch: Latch, frame: &Frame) {
    for &(mut byte) in frame {
        for _ in 0..8u8 {
            match byte & 0x80 {
                0 => set!(data, low),
                _ => set!(data, high),
            };
            set!(clock, high);
            set!(clock, low);
            byte <<= 1;
        }
    }
    set!(latch, high);
    set!(latch, low);
}

#[inline(never)]
fn awkward_by_library(chain: &mut Latched<Pins<Data, Clock, Awkward>, Latch>, frame: &Frame) {
    let Ok(()) = chain.show(frame);
}

#[inline(never)]
fn awkward_by_hand((mut data, mut clock): (Data, Clock), mut latch: Latch, frame: &Frame) {
    for &(mut byte) in frame.iter().rev() {
        for _ in 0..8u8 {
            match byte & 1 {
                0 => set!(data, high),
                _ => set!(data, low),
            };
            set!(clock, high);
            set!(clock, low);
            byte >>= 1;
        }
    }
    set!(latch, high);
    set!(latch, low);
}

#[inline(never)]
fn spi_by_library(chain: &mut Latched<Bus<Spi>, Latch>, frame: &Frame) {
    let Ok(()) = chain.show(frame);
}

#[inline(never)]
fn spi_by_hand(spi: &SPI, mut latch: Latch, frame: &Frame) {
    for &byte in frame {
        spi.spdr().write(|w| w.set(byte));
        while spi.spsr().read().spif().bit_is_clear() {}
    }
    set!(latch, high);
    set!(latch, low);
}

macro_rules! timed_decoder {
    ($name:ident, $decoder:ty) => {
        #[inline(never)]
        fn $name(decoder: &mut $decoder, byte: u8) -> Option<bool> {
            decoder.push(byte).map(|outcome| outcome.is_ok())
        }
    };
}

timed_decoder!(rotor_request, rotor::Decoder<&mut [u8; rotor::PICTURE_LEN]>);
timed_decoder!(rotor_reply, rotor::ReplyDecoder);
timed_decoder!(stator_request, stator::Decoder);
timed_decoder!(stator_reply, stator::ReplyDecoder);
timed_decoder!(tile_request, tile::Decoder);
timed_decoder!(tile_reply, tile::ReplyDecoder);

#[avr_device::entry]
fn main() -> ! {
    static mut PICTURE: [u8; rotor::PICTURE_LEN] = [0; rotor::PICTURE_LEN];

    let chip = board::peripherals();
    let frame = black_box(b"Sixteen bytes go");
    let lines = || (Data::new(PinState::Low), Clock::new(PinState::Low));
    let latch = || Latch::new(PinState::Low);

    let (data, clock) = lines();
    let Ok(mut chain) = Latched::new(Pins::new(data, clock), latch());
    pins_by_library(&mut chain, frame);
    pins_by_hand(lines(), latch(), frame);

    let (data, clock) = lines();
    let pins = Pins::with_format(data, clock, Inverted(Reversed(LsbFirst)));
    let Ok(mut chain) = Latched::new(pins, latch());
    awkward_by_library(&mut chain, frame);
    awkward_by_hand(lines(), latch(), frame);

    let Ok(mut chain) = Latched::new(Bus::new(Spi::new(chip.SPI)), latch());
    spi_by_library(&mut chain, frame);
    spi_by_hand(&board::peripherals().SPI, latch(), frame);

    let mut serial = Serial::new::<{ rotor::BAUD }>(chip.USART);
    let mut rotor = (rotor::Decoder::new(PICTURE), rotor::ReplyDecoder::new());
    let mut stator = (stator::Decoder::new(), stator::ReplyDecoder::new());
    let mode = tile::Mode::Hex;
    let mut tile = (
        tile::Decoder::with_mode(mode),
        tile::ReplyDecoder::with_mode(mode),
    );
    loop {
        if let Some(byte) = serial.receive() {
            black_box(rotor_request(black_box(&mut rotor.0), byte));
            black_box(rotor_reply(black_box(&mut rotor.1), byte));
            black_box(stator_request(black_box(&mut stator.0), byte));
            black_box(stator_reply(black_box(&mut stator.1), byte));
            black_box(tile_request(black_box(&mut tile.0), byte));
            black_box(tile_reply(black_box(&mut tile.1), byte));
        }
    }
}
