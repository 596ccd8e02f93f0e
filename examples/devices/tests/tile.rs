//! One tile module, character by character, and the controller on a serial port.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_io::{ErrorType, Read, ReadReady, Write};
use leddevices::tile::{Controller, Error, Module, Planes, SerialLine};
use ledframes::Mono;
use ledframes::tile::ShiftOrder;
use ledproto::Encode;
use ledproto::tile::{
    Address, Brightness, Errors, Events, Message, Mode, Selection, State, Status,
};
use proptest::prelude::*;

const ALL: Message<'_> = Message::Select(Selection::All);
const FULL: [u8; 50] = [0x7F; 50];
const DOT: ShiftOrder = ShiftOrder::from_art(&["", "........#"]);

fn one(address: u8) -> Message<'static> {
    Message::Select(Selection::One(Address::new(address).unwrap()))
}

fn wire(messages: &[Message<'_>]) -> Vec<u8> {
    messages.iter().flat_map(Encode::bytes).collect()
}

/// What the module sends while it takes these bytes.
fn feed(module: &mut Module, bytes: &[u8]) -> Vec<u8> {
    let mut sent = Vec::new();
    for &byte in bytes {
        module.receive(byte.into());
        sent.extend(std::iter::from_fn(|| module.transmit()).map(|character| character.byte));
        module.all_sent();
    }
    sent
}

fn after(messages: &[Message<'_>]) -> Module {
    let mut module = Module::new(Mode::Hex);
    feed(&mut module, &wire(messages));
    module
}

fn seen(module: &mut Module) -> Mono<25, 14> {
    let mut planes = Planes::new();
    module.next_frame(&mut planes);
    ShiftOrder(planes.as_bytes().try_into().unwrap()).to_frame()
}

#[test]
fn a_picture_waits_for_show() {
    let mut module = after(&[ALL, Message::Load(&DOT.0)]);
    assert_eq!(seen(&mut module), Mono::new());
    feed(&mut module, &wire(&[one(9), Message::Show]));
    assert_eq!(seen(&mut module), DOT.to_frame());
}

#[test]
fn only_a_selected_module_obeys() {
    let commands = [
        Message::Load(&FULL),
        Message::Show,
        Message::Brightness(Brightness::even(1)),
        Message::Icons([true; 2]),
        Message::Lamps,
        Message::Test,
        Message::Ask,
    ];
    for before in [&[][..], &[one(1)], &[Message::Number(1), ALL, one(1)]] {
        let mut module = after(before);
        let (status, lighting) = (module.status(), module.next_frame(&mut Planes::new()));
        assert_eq!(feed(&mut module, &wire(&commands)), wire(&commands));
        assert_eq!(module.status(), status);
        assert_eq!(module.next_frame(&mut Planes::new()), lighting);
    }
}

#[test]
fn it_takes_the_next_number_and_hands_that_on() {
    for (before, address, handed_on) in [(0, 1, 1), (63, 64, 64), (64, 0, 65), (255, 0, 255)] {
        let mut module = after(&[Message::Number(6)]);
        let sent = feed(&mut module, &wire(&[Message::Number(before)]));
        assert_eq!(sent, wire(&[Message::Number(handed_on)]));
        assert_eq!(module.status().address, address);
    }
}

#[test]
fn it_switches_only_when_etb_has_left_and_is_silent_on_the_bus() {
    let mut module = after(&[ALL]);
    module.receive(0x17.into());
    module.all_sent();
    assert!(!module.is_bypassed());
    assert_eq!(module.transmit(), Some(0x17.into()));
    assert!(!module.is_bypassed());
    module.all_sent();
    assert!(module.is_bypassed());

    let heard = wire(&[
        Message::Number(0),
        Message::Ask,
        Message::Bus,
        Message::Chain,
    ]);
    assert_eq!(feed(&mut module, &heard), []);
    assert!(!module.is_bypassed() && module.status().address == 0);
    assert_eq!(feed(&mut module, b"\x19"), b"\x19");
}

#[test]
fn em_that_comes_before_the_switch_has_moved_follows_etb() {
    let mut module = Module::new(Mode::Hex);
    module.receive(0x17.into());
    assert_eq!(feed(&mut module, b"\x19"), b"\x17\x19");
    assert!(!module.is_bypassed());
}

#[test]
fn a_status_follows_the_question_and_remembers_what_it_told() {
    let mut module = after(&[Message::Number(4), one(5), Message::Icons([false, true])]);
    module.note_watchdog();
    for checked in [0x00, 0x81] {
        let status = Status::from_bytes([0x42, 5, 0x81, checked, 0]);
        let expected = wire(&[Message::Ask, Message::Status(status)]);
        assert_eq!(feed(&mut module, b"\x05"), expected);
    }
}

#[test]
fn the_test_shows_the_registers_alone_until_it_is_ended() {
    let picture = [Message::Number(2), ALL, Message::Load(&FULL), Message::Show];
    let mut module = after(&[&picture[..], &[Message::Test]].concat());
    let dump = [
        ".##..#", "##...#", ".....#", "#.#..#", "..#..#", ".....#", ".....#", ".....#",
    ];
    assert_eq!(seen(&mut module), Mono::from_art(&dump));
    feed(&mut module, &wire(&[Message::Resume]));
    assert_eq!(seen(&mut module), ShiftOrder(FULL).to_frame());
}

#[test]
fn the_lamp_test_lights_everything_until_the_next_picture() {
    let mut module = after(&[ALL, Message::Lamps]);
    assert_eq!(seen(&mut module), ShiftOrder(FULL).to_frame());
    assert_eq!(module.next_frame(&mut Planes::new()).icons, [true; 2]);
    feed(&mut module, &wire(&[Message::Load(&DOT.0), Message::Show]));
    assert_eq!(seen(&mut module), DOT.to_frame());
    assert_eq!(module.next_frame(&mut Planes::new()).icons, [false; 2]);
}

#[test]
fn each_fault_keeps_the_old_picture_under_the_dump_until_the_next_good_one() {
    type Damage = fn(&mut Module, Vec<u8>);
    fn edited(module: &mut Module, mut load: Vec<u8>, removed: usize, added: &[u8]) {
        load.splice(9..9 + removed, added.iter().copied());
        feed(module, &load);
    }
    fn interrupted(module: &mut Module, load: &[u8], errors: Errors) {
        feed(module, &load[..9]);
        module.line_fault(errors);
        feed(module, &load[9..]);
    }
    let faults: [Damage; 8] = [
        |module, load| edited(module, load, 1, b""),
        |module, load| edited(module, load, 2, b""),
        |module, load| edited(module, load, 0, b"00"),
        |module, load| edited(module, load, 1, b"G"),
        |module, load| edited(module, load, 1, b"1"),
        |module, load| interrupted(module, &load, Errors::FRAMING),
        |module, load| interrupted(module, &load, Errors::OVERRUN),
        |module, load| edited(module, load, 1, b"\x1B"),
    ];
    for (bit, fault) in faults.into_iter().enumerate() {
        let mut module = after(&[
            ALL,
            Message::Load(&FULL),
            Message::Show,
            Message::Load(&DOT.0),
        ]);
        fault(&mut module, wire(&[Message::Load(&DOT.0)]));
        feed(&mut module, &wire(&[Message::Show]));

        let mut expected = ShiftOrder(FULL).to_frame();
        for (x, register) in [0, 0, 0b0101_1000, 0, 1 << bit].into_iter().enumerate() {
            (0..8).for_each(|y| expected.set(x, y, register >> y & 1 == 1));
        }
        assert_eq!(seen(&mut module), expected, "bit {bit}");
        feed(
            &mut module,
            &wire(&[ALL, Message::Load(&DOT.0), Message::Show]),
        );
        assert_eq!(seen(&mut module), DOT.to_frame());
    }
}

#[test]
fn a_picture_that_just_stops_is_short_after_half_a_second() {
    let mut module = after(&[ALL]);
    feed(&mut module, b"\x0200");
    let frames = (1..1000).find(|_| seen(&mut module) != Mono::new());
    assert_eq!((frames, module.status().errors), (Some(105), Errors::SHORT));
}

#[test]
fn damage_never_gives_a_module_the_picture_of_another() {
    let mut module = after(&[Message::Number(0), one(2)]);
    feed(&mut module, b"\x02damaged\x03");
    assert_eq!(module.status().errors, Errors::NONE);

    let mut line = wire(&[one(1), one(2), Message::Load(&FULL), Message::Show]);
    line[8] = b'0';
    feed(&mut module, &line);
    assert!(!module.status().events.has(Events::LOADED));
}

#[test]
fn a_transmitter_that_cannot_keep_up_is_an_overrun() {
    let mut module = Module::new(Mode::Hex);
    (0..32).for_each(|_| module.receive(0x04.into()));
    assert_eq!(module.status().errors, Errors::NONE);
    module.receive(0x04.into());
    assert_eq!(module.status().errors, Errors::OVERRUN);
}

proptest! {
    #[test]
    fn after_any_noise_one_command_brings_a_module_back(noise: Vec<u8>) {
        let mut module = after(&[ALL]);
        feed(&mut module, &noise);
        let picture = [Message::Chain, Message::Number(0), one(1), Message::Load(&DOT.0)];
        feed(&mut module, &wire(&[&picture[..], &[Message::Show]].concat()));
        prop_assert_eq!(seen(&mut module), DOT.to_frame());
        prop_assert!(!module.is_bypassed() && !module.status().state.has(State::BUS));
    }
}

/// What a controller's port leads through, and back.
#[derive(Default)]
struct Bench {
    modules: Vec<Module>,
    is_broken: bool,
    returned: VecDeque<u8>,
    /// Each byte that was sent, with the nanoseconds of delay after it.
    log: Vec<(u8, u32)>,
}

struct Port<'a>(&'a RefCell<Bench>);

impl ErrorType for Port<'_> {
    type Error = Infallible;
}

impl Write for Port<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        let bench = &mut *self.0.borrow_mut();
        bench.log.extend(bytes.iter().map(|&byte| (byte, 0)));
        let pass = |bytes: Vec<u8>, module: &mut Module| match module.is_bypassed() {
            true => [feed(module, &bytes), bytes].concat(),
            false => feed(module, &bytes),
        };
        let returned = bench.modules.iter_mut().fold(bytes.to_vec(), pass);
        (bench.returned).extend(returned.into_iter().filter(|_| !bench.is_broken));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl Read for Port<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Infallible> {
        Ok(std::io::Read::read(&mut self.0.borrow_mut().returned, bytes).unwrap())
    }
}

impl ReadReady for Port<'_> {
    fn read_ready(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0.borrow().returned.is_empty())
    }
}

impl DelayNs for Port<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.0.borrow_mut().log.last_mut().unwrap().1 += ns;
    }
}

fn bench(modules: usize) -> RefCell<Bench> {
    RefCell::new(Bench {
        modules: vec![Module::new(Mode::Hex); modules],
        ..Bench::default()
    })
}

/// A character takes 1.1 ms.
fn controller(bench: &RefCell<Bench>) -> Controller<SerialLine<Port<'_>, Port<'_>>> {
    Controller::new(SerialLine::new::<10_000>(Port(bench), Port(bench)), 1)
}

#[test]
fn a_controller_counts_shows_and_pauses_for_each_module() {
    let bench = bench(3);
    let mut controller = controller(&bench);
    assert_eq!(controller.count(), Ok(3));
    let Ok(()) = controller.to_bus();
    assert_eq!(
        bench.borrow().log.last(),
        Some(&(0x17, (3 + 4) * 1_100_000))
    );

    let pictures = [DOT, ShiftOrder::new(), ShiftOrder(FULL)];
    let Ok(()) = controller.show(&pictures);
    let shown: Vec<_> = bench.borrow_mut().modules.iter_mut().map(seen).collect();
    assert_eq!(shown, pictures.map(|picture| picture.to_frame()));

    let mut addresses = Vec::new();
    (controller.status(Selection::All, |status| addresses.push(status.address))).unwrap();
    assert_eq!(addresses, [3, 2, 1]);
}

#[test]
fn what_came_back_earlier_does_not_hide_a_broken_chain() {
    let bench = bench(2);
    let mut controller = controller(&bench);
    let Ok(()) = controller.restore();
    bench.borrow_mut().is_broken = true;
    assert_eq!(controller.count(), Err(Error::TimedOut));
    assert_eq!(
        controller.status(Selection::All, drop),
        Err(Error::TimedOut)
    );
}

#[test]
fn a_return_line_that_never_rests_ends_the_question() {
    let bench = bench(1);
    bench.borrow_mut().returned.resize(100_000, b'U');
    assert_eq!(controller(&bench).count(), Err(Error::Noise));
}
