//! USART2, which is the board's USB serial port.
//!
//! The receive interrupt queues pauses and faults among the bytes, so a device sees each at its
//! place in the stream however late it looks.

use core::cell::RefCell;

use critical_section::Mutex;
use embassy_stm32::interrupt::{InterruptExt, Priority};
use embassy_stm32::mode::Blocking;
use embassy_stm32::peripherals::{PA2, PA3, USART2};
use embassy_stm32::usart::{Config, Uart};
use embassy_stm32::{Peri, interrupt, pac};
use embassy_time::{Duration, Instant};
use heapless::Deque;
use leddevices::LineEvent;
use ledproto::Encode;

/// 44 ms at 115,200 baud, and a frame of 300 LEDs keeps the main loop away for 10.
const QUEUED: usize = 512;

struct Inbox {
    events: Deque<LineEvent, QUEUED>,
    pause: Duration,
    /// When the line will have paused, if a byte has come since it last did.
    paused_at: Option<Instant>,
}

static INBOX: Mutex<RefCell<Inbox>> = Mutex::new(RefCell::new(Inbox {
    events: Deque::new(),
    pause: Duration::from_ticks(0),
    paused_at: None,
}));

impl Inbox {
    fn push(&mut self, event: LineEvent) {
        if self.events.push_back(event).is_err()
            && let Some(newest) = self.events.back_mut()
        {
            *newest = LineEvent::Fault;
        }
    }

    fn notice_pause(&mut self, now: Instant) {
        if self.paused_at.take_if(|at| *at <= now).is_some() {
            self.push(LineEvent::Pause);
        }
    }
}

/// The port, with 8 data bits, no parity and one stop bit.
pub struct Serial(Uart<'static, Blocking>);

impl Serial {
    /// Starts receiving. Silence for `pause_ms` is a [`LineEvent::Pause`].
    pub fn new(
        usart: Peri<'static, USART2>,
        (tx, rx): (Peri<'static, PA2>, Peri<'static, PA3>),
        baud: u32,
        pause_ms: u32,
    ) -> Self {
        let mut config = Config::default();
        config.baudrate = baud;
        let uart = Uart::new_blocking(usart, rx, tx, config).ok();
        let uart = defmt::expect!(uart, "USART2 cannot make the baud rate");
        critical_section::with(|cs| {
            INBOX.borrow_ref_mut(cs).pause = Duration::from_millis(pause_ms.into());
        });
        pac::USART2.cr1().modify(|cr1| cr1.set_rxneie(true));
        interrupt::USART2.set_priority(Priority::P2);
        // SAFETY: the handler below shares only `INBOX`, behind a critical section.
        unsafe { interrupt::USART2.enable() };
        Self(uart)
    }

    /// What has happened on the line since the last call.
    pub fn events(&mut self) -> impl Iterator<Item = LineEvent> {
        let now = Instant::now();
        critical_section::with(|cs| INBOX.borrow_ref_mut(cs).notice_pause(now));
        let next = || critical_section::with(|cs| INBOX.borrow_ref_mut(cs).events.pop_front());
        core::iter::from_fn(next).inspect(|&event| {
            if event == LineEvent::Fault {
                defmt::warn!("an overrun or a framing error has cost a frame");
            }
        })
    }

    /// Sends a short message, and waits until its last byte is under way.
    pub fn send(&mut self, message: &impl Encode) {
        for byte in message.bytes() {
            // Only receiving can fail.
            _ = self.0.blocking_write(&[byte]);
        }
    }
}

#[interrupt]
fn USART2() {
    let (flags, now) = (pac::USART2.isr().read(), Instant::now());
    let byte = flags.rxne().then(|| pac::USART2.rdr().read().dr() as u8);
    pac::USART2.icr().write(|clear| {
        clear.set_fe(flags.fe());
        clear.set_ore(flags.ore());
    });
    critical_section::with(|cs| {
        let mut inbox = INBOX.borrow_ref_mut(cs);
        inbox.notice_pause(now);
        // After an overrun the register still holds the good byte before the lost ones.
        if let (Some(byte), false) = (byte, flags.fe()) {
            inbox.push(LineEvent::Byte(byte));
        }
        if flags.fe() || flags.ore() {
            inbox.push(LineEvent::Fault);
        }
        inbox.paused_at = Some(now + inbox.pause);
    });
}
