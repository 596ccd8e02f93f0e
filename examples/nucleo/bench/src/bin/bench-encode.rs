//! Writes the same 1,000 LEDs through ws2812-spi and through leddrivers, to a bus that costs
//! nothing. It faults unless all make the same bytes.
#![no_std]
#![no_main]

use core::convert::Infallible;
use core::hint::black_box;

use embedded_hal::spi::{ErrorType, SpiBus};
use leddrivers::ws281x::part::Ws2812b;
use leddrivers::ws281x::{LookUp, SpiEncoding, Ws281x};
use smart_leds_trait::{RGB8, SmartLedsWrite};
use stm32_metapac as _;

const LEDS: usize = 1000;
const WIRE: SpiEncoding<Ws2812b, 3_200_000> = SpiEncoding::new();
const TABLE_WIRE: SpiEncoding<Ws2812b, 3_200_000, LookUp> = SpiEncoding::new();

struct Sink;

impl ErrorType for Sink {
    type Error = Infallible;
}

impl SpiBus for Sink {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        black_box(bytes);
        Ok(())
    }

    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }

    fn transfer(&mut self, _: &mut [u8], bytes: &[u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

#[inline(never)]
fn with_ws2812_spi(pixels: &[RGB8], buffer: &mut [u8]) -> bool {
    let mut leds = ws2812_spi::prerendered::Ws2812::new(Sink, buffer);
    leds.write(pixels.iter().copied()).is_ok()
}

#[inline(never)]
fn with_leddrivers(pixels: &[RGB8], buffer: &mut [u8]) -> bool {
    let mut leds = Ws281x::new(Sink, WIRE, buffer);
    leds.write(pixels.iter().copied()).is_ok()
}

#[inline(never)]
fn with_table(pixels: &[RGB8], buffer: &mut [u8]) -> bool {
    let mut leds = Ws281x::new(Sink, TABLE_WIRE, buffer);
    leds.write(pixels.iter().copied()).is_ok()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut PIXELS: [RGB8; LEDS] = [RGB8::new(0, 0, 0); LEDS];
    static mut BUFFER: [u8; WIRE.buffer_len(LEDS)] = [0; WIRE.buffer_len(LEDS)];

    for (at, pixel) in PIXELS.iter_mut().enumerate() {
        *pixel = RGB8::new(at as u8, (at * 7) as u8, (at / 3) as u8);
    }
    let [theirs, ours, table] = [with_ws2812_spi, with_leddrivers, with_table].map(|write| {
        BUFFER.fill(0);
        assert!(black_box(write)(black_box(PIXELS), black_box(BUFFER)));
        let pulses = BUFFER.iter().filter(|&&byte| byte != 0);
        pulses.fold(0u32, |hash, &byte| hash.wrapping_mul(31) ^ u32::from(byte))
    });
    assert!(ours == theirs && table == theirs);
    loop {
        cortex_m::asm::bkpt();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::asm::udf()
}
