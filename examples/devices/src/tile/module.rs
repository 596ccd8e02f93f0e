//! A module: from the characters that come in to those that go out, and to its picture.

use ledproto::Decode;
use ledproto::tile::{
    Address, Brightness, Character, Command, Decoder, Error, Errors, Events, Message, Mode,
    PICTURE_LEN, Selection, State, Status,
};

use super::outbox::Outbox;
use super::{Lighting, Planes, REFRESH_HZ, dump};

/// Half a second of silence ends a message.
const PATIENCE_FRAMES: u8 = (REFRESH_HZ / 2) as u8;

/// One 25×14 module.
///
/// Its firmware gives it each character as it comes, and sees to three things:
///
/// - If the UART has room, it sends what [`transmit`](Self::transmit) gives.
/// - If the UART's last stop bit has left, it calls [`all_sent`](Self::all_sent).
/// - It sets the switch to [`is_bypassed`](Self::is_bypassed).
// The small fields are first, so that an AVR reaches them in one instruction.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Module {
    status: Status,
    brightness: Brightness,
    bypassed: bool,
    silent_frames: u8,
    decoder: Decoder,
    outbox: Outbox,
    loaded: [u8; PICTURE_LEN],
    shown: [u8; PICTURE_LEN],
}

impl Module {
    /// A dark module that is part of a chain, and neither numbered nor selected.
    pub const fn new(mode: Mode) -> Self {
        let mut status = Status::from_bytes([0; 5]);
        status
            .state
            .set(State::NINE_BIT, matches!(mode, Mode::NineBit));
        Self {
            status,
            brightness: Brightness::FULL,
            bypassed: false,
            silent_frames: 0,
            decoder: Decoder::with_mode(mode),
            outbox: Outbox::new(),
            loaded: [0; PICTURE_LEN],
            shown: [0; PICTURE_LEN],
        }
    }

    /// Notes in EVENTS that it was the watchdog that started it.
    pub fn note_watchdog(&mut self) {
        self.status.events.set(Events::WATCHDOG, true);
    }

    /// Its registers.
    pub const fn status(&self) -> Status {
        self.status
    }

    /// Takes a sound character from the line.
    #[inline]
    pub fn receive(&mut self, character: Character) {
        self.silent_frames = 0;
        let mut found = self.decoder.scan_character(character);
        let is_number =
            self.decoder.within().or(found.and_then(Result::ok)) == Some(Command::Number);
        if !is_number && character != self.decoder.mode().filler() {
            self.pass_on(character);
        }
        if let Some(Err(error)) = found {
            self.refuse(error);
            found = self.decoder.scan_backlog();
        }
        if let Some(Ok(command)) = found {
            self.obey(command);
        }
    }

    /// Takes a fault of the UART. For [`Errors::FRAMING`], call this in place of
    /// [`receive`](Self::receive). For [`Errors::OVERRUN`], call it before.
    #[inline]
    pub fn line_fault(&mut self, errors: Errors) {
        self.decoder.skip();
        self.fail(errors);
    }

    /// The next character for the UART.
    #[inline]
    pub fn transmit(&mut self) -> Option<Character> {
        self.outbox.pop()
    }

    /// Tells it that all that [`transmit`](Self::transmit) gave has left, to the last stop bit.
    #[inline]
    pub fn all_sent(&mut self) {
        if self.outbox.is_empty() {
            self.bypassed = self.status.state.has(State::BUS);
        }
    }

    /// Whether the switch must connect the input to the output.
    #[inline]
    pub const fn is_bypassed(&self) -> bool {
        self.bypassed
    }

    /// Draws what is to be shown. Call it before each frame, since that is also its clock.
    #[inline]
    pub fn next_frame(&mut self, planes: &mut Planes) -> Lighting {
        self.silent_frames = self.silent_frames.wrapping_add(1);
        if self.silent_frames == PATIENCE_FRAMES
            && let Some(Err(error)) = self.decoder.scan_pause()
        {
            self.refuse(error);
        }

        let (state, bytes) = (self.status.state, planes.as_bytes_mut());
        let lamps = state.has(State::LAMPS);
        let kept = if state.has(State::TEST) { 0 } else { 0x7F };
        let added = if lamps { 0x7F } else { 0 };
        for (byte, shown) in bytes.iter_mut().zip(&self.shown) {
            *byte = shown & kept | added;
        }
        if !lamps && (state.has(State::TEST) || self.status.errors != Errors::NONE) {
            dump::draw(self.status, bytes);
        }
        Lighting {
            brightness: self.brightness,
            icons: [
                state.has(State::ICON_1 | State::LAMPS),
                state.has(State::ICON_2 | State::LAMPS),
            ],
        }
    }

    #[inline(never)]
    fn pass_on(&mut self, character: Character) {
        if !self.status.state.has(State::BUS) && !self.outbox.push(character) {
            self.fail(Errors::OVERRUN);
        }
    }

    /// A damaged message for other modules is no concern of this one.
    #[inline(always)]
    fn refuse(&mut self, Error { within, fault }: Error) {
        let needs_selection = matches!(
            within,
            Some(Command::Load | Command::Brightness | Command::Icons)
        );
        if !needs_selection || self.status.state.has(State::SELECTED) {
            self.fail(fault.bit());
        }
    }

    /// What was lost may have been a `Select` of another module, or a newer picture.
    #[inline(never)]
    fn fail(&mut self, errors: Errors) {
        self.status.errors.set(errors, true);
        self.status.events.set(Events::ERROR, true);
        (self.status.state).set(State::SELECTED | State::WAITING, false);
    }

    #[inline(always)]
    fn obey(&mut self, command: Command) {
        const TESTS: State = State(State::TEST.0 | State::LAMPS.0);
        let status = &mut self.status;
        let (state, events) = (&mut status.state, &mut status.events);
        let (selected, on_bus) = (state.has(State::SELECTED), state.has(State::BUS));
        let mut answer = None;
        match self.decoder.open(command) {
            Message::Bus => {
                state.set(State::BUS, true);
                events.set(Events::BUS, true);
            }
            Message::Chain if on_bus => {
                state.set(State::BUS, false);
                events.set(Events::CHAIN, true);
                // With the switch still open, the next modules have had ETB but not this.
                if !core::mem::take(&mut self.bypassed) {
                    self.pass_on(self.decoder.mode().control(Command::Chain as u8));
                }
            }
            Message::Number(before) if !on_bus => {
                let place = before.saturating_add(1);
                status.address = Address::new(place).map_or(0, Address::get);
                events.set(Events::NUMBERED, true);
                answer = Some(Message::Number(place));
            }
            Message::Select(Selection::All) => state.set(State::SELECTED, true),
            Message::Select(Selection::One(address)) => {
                state.set(State::SELECTED, address.get() == status.address);
            }
            Message::Show if state.has(State::WAITING) => {
                self.shown = self.loaded;
                state.set(State::WAITING | TESTS, false);
                events.set(Events::SHOWN, true);
                status.errors = Errors::NONE;
            }
            _ if !selected => {}
            Message::Load(picture) => {
                self.loaded = *picture;
                state.set(State::WAITING, true);
                events.set(Events::LOADED, true);
            }
            Message::Brightness(brightness) => {
                self.brightness = brightness;
                events.set(Events::DIMMED, true);
            }
            Message::Icons([first, second]) => {
                state.set(State::ICON_1, first);
                state.set(State::ICON_2, second);
            }
            Message::Test | Message::Lamps | Message::Resume => {
                state.set(State::TEST, command == Command::Test);
                state.set(State::LAMPS, command == Command::Lamps);
            }
            Message::Ask if !on_bus => {
                answer = Some(Message::Status(*status));
                status.checked = status.events;
            }
            _ => {}
        }
        if let Some(answer) = answer {
            for character in answer.coded(self.decoder.mode()).characters() {
                self.pass_on(character);
            }
        }
    }
}
