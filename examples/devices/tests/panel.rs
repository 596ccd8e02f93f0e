//! The bus master and the module, each against a plain reading of the protocol.

use std::collections::BTreeMap;

use leddevices::Instant;
use leddevices::panel::{Full, LINEAR, Master, Module, Planes, Protocol};
use ledframes::planes::PinMap;
use ledproto::Encode;
use ledproto::panel::{Address, Color, Message, Picture, Position, Run};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const BOTH: [Protocol; 2] = [Protocol::Documented, Protocol::Extended];
const FROM: Address = Address::MASTER;

fn address(address: u8) -> Address {
    Address::new(address).unwrap()
}

fn plain(level: u8) -> Picture {
    Picture([Color::new(level, level, level).unwrap(); 256])
}

/// What the modules on a bus show, by the specification.
#[derive(Default)]
struct Bus {
    shown: BTreeMap<Address, Picture>,
    loaded: Vec<(Address, Position, Color)>,
    bytes: usize,
}

impl Bus {
    fn take(&mut self, message: Message<'_>) {
        self.bytes += message.bytes().count();
        match message {
            Message::SetPixel { to, at, color, .. } => {
                self.shown.entry(to).or_default()[at] = color
            }
            Message::Load { to, run, .. } => {
                self.loaded.extend(run.pixels().map(|(at, c)| (to, at, c)))
            }
            Message::Show { .. } => {
                for (to, at, color) in self.loaded.drain(..) {
                    self.shown.entry(to).or_default()[at] = color;
                }
            }
        }
    }

    /// Returns the bytes that it took.
    fn drain<const N: usize>(&mut self, master: &mut Master<N>) -> usize {
        let before = self.bytes;
        master.flush();
        while let Some(message) = master.next_change(Instant(0)) {
            self.take(message);
        }
        self.bytes - before
    }
}

#[test]
fn a_first_picture_goes_whole_and_then_only_what_changed() {
    for (protocol, whole, two_pixels) in [(BOTH[0], 1792, 14), (BOTH[1], 838, 28)] {
        let (mut master, mut bus, mut picture) =
            (Master::<1>::new(protocol), Bus::default(), plain(0));
        master.submit(address(7), &picture, Instant(0)).unwrap();
        assert_eq!(bus.drain(&mut master), whole);
        master.submit(address(7), &picture, Instant(0)).unwrap();
        assert_eq!(bus.drain(&mut master), 0);

        (picture.0[9], picture.0[200]) = (Color::WHITE, Color::WHITE);
        master.submit(address(7), &picture, Instant(0)).unwrap();
        assert_eq!(bus.drain(&mut master), two_pixels);
        assert_eq!(bus.shown[&address(7)], picture);
    }
}

#[test]
fn a_newer_picture_replaces_an_unsent_one() {
    for (protocol, whole) in BOTH.into_iter().zip([1792, 838]) {
        let (mut master, mut bus) = (Master::<1>::new(protocol), Bus::default());
        (1..=9).for_each(|level| {
            master
                .submit(address(1), &plain(level), Instant(0))
                .unwrap()
        });
        assert_eq!(bus.drain(&mut master), whole);
        assert_eq!(bus.shown[&address(1)], plain(9));
    }
}

#[test]
fn a_module_that_changes_without_pause_starves_no_other() {
    for protocol in BOTH {
        let (mut master, mut bus) = (Master::<2>::new(protocol), Bus::default());
        master.submit(address(1), &plain(0), Instant(0)).unwrap();
        master.submit(address(2), &plain(5), Instant(0)).unwrap();
        for now in 0..520 {
            master
                .submit(address(1), &plain(now as u8 % 31), Instant(now))
                .unwrap();
            master
                .next_message(Instant(now))
                .into_iter()
                .for_each(|message| bus.take(message));
        }
        assert_eq!(bus.shown[&address(2)], plain(5));
    }
}

#[test]
fn an_idle_bus_brings_a_reset_module_back() {
    for protocol in BOTH {
        let mut master = Master::<2>::new(protocol);
        assert_eq!(master.next_message(Instant(0)), None);
        (1..=2).for_each(|n| master.submit(address(n), &plain(n), Instant(0)).unwrap());
        Bus::default().drain(&mut master);

        let mut after_reset = Bus::default();
        (0..512).for_each(|_| after_reset.take(master.next_message(Instant(99)).unwrap()));
        assert!(after_reset.shown.into_values().eq([plain(1), plain(2)]));
    }
}

#[test]
fn a_wall_changes_in_one_step_even_across_the_clock_wrapping() {
    let (mut master, mut bus) = (Master::<3>::new(Protocol::Extended), Bus::default());
    let mut levels = Vec::new();
    for ms in 0..400u32 {
        // The pictures of a wall come 2 ms apart, every 20 ms: faster than the bus.
        let now = Instant(ms.wrapping_sub(200));
        if let module @ (0 | 2 | 4) = ms % 20 {
            master
                .submit(address(1 + module as u8 / 2), &plain(ms as u8 / 20), now)
                .unwrap();
        }
        master
            .next_message(now)
            .into_iter()
            .for_each(|message| bus.take(message));
        let mut pixels = bus.shown.values().flat_map(|picture| picture.0);
        if let Some(first) = pixels.next() {
            assert!(
                bus.shown.len() == 3 && pixels.all(|color| color == first),
                "at {ms} ms"
            );
            levels.push(first.levels());
        }
    }
    levels.dedup();
    assert!(levels.len() >= 8, "{levels:?}");
}

#[test]
fn one_module_too_many_is_refused() {
    let mut master = Master::<1>::new(Protocol::Documented);
    master.submit(address(1), &plain(1), Instant(0)).unwrap();
    assert_eq!(
        master.submit(address(2), &plain(1), Instant(0)),
        Err(Full { modules: 1 })
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0x1ED5),
        failure_persistence: None,
        cases: 64,
        ..ProptestConfig::default()
    })]

    #[test]
    fn whenever_pictures_come_the_last_ones_end_up_on_the_modules(
        extended: bool,
        steps in vec((1..4u8, vec((any::<u8>(), 0..32u8), 0..300), 0..40u32), 1..12),
    ) {
        let (mut master, mut bus) = (Master::<3>::new(BOTH[usize::from(extended)]), Bus::default());
        let (mut pictures, mut now) = (BTreeMap::<Address, Picture>::new(), 0);
        for (module, changes, messages) in steps {
            let picture = pictures.entry(address(module)).or_default();
            for (index, level) in changes {
                picture[Position::from_index(index)] = Color::new(level, 0, 1).unwrap();
            }
            master.submit(address(module), picture, Instant(now)).unwrap();
            for _ in 0..messages {
                now += 1;
                master.next_message(Instant(now)).into_iter().for_each(|message| bus.take(message));
            }
        }
        master.flush();
        while let Some(message) = master.next_change(Instant(now)) {
            bus.take(message);
        }
        assert_eq!(bus.shown, pictures);
    }

    #[test]
    fn no_pattern_of_changes_takes_longer_than_a_whole_picture(changed in vec(any::<bool>(), 256)) {
        let (mut master, mut bus) = (Master::<1>::new(Protocol::Extended), Bus::default());
        master.submit(address(1), &plain(0), Instant(0)).unwrap();
        let whole = bus.drain(&mut master);
        let colors = [Color::BLACK, Color::WHITE];
        let picture = Picture::from_fn(|at| colors[usize::from(changed[usize::from(at.index())])]);
        master.submit(address(1), &picture, Instant(0)).unwrap();
        assert!(bus.drain(&mut master) <= whole);
    }
}

static PINS: PinMap<16, 3, 6> = PinMap::in_order();

struct Bench(Module<'static, 6>, Planes<6>);

impl Bench {
    fn new(switches: u8) -> Self {
        let mut bench = Self(Module::new(&PINS, &LINEAR), Planes::new());
        bench.0.read_switches(address(switches), &mut bench.1);
        bench
    }

    fn send(&mut self, message: Message<'_>) {
        message
            .bytes()
            .for_each(|byte| self.0.receive(byte, &mut self.1));
    }

    fn set(&mut self, to: u8, index: u8, color: Color) {
        let (to, at) = (address(to), Position::from_index(index));
        self.send(Message::SetPixel {
            to,
            from: FROM,
            at,
            color,
        });
    }

    /// The lit columns of the top row's first port.
    fn lit(&self) -> u8 {
        self.1.plane(0, 7).unwrap()[0]
    }
}

#[test]
fn a_pixel_shows_at_once_and_a_run_only_on_show() {
    let mut bench = Bench::new(1);
    let run = Run::new(Position::default(), &[Color::WHITE; 2]).unwrap();
    bench.send(Message::Load {
        to: address(1),
        from: FROM,
        run,
    });
    bench.set(1, 2, Color::WHITE);
    bench.set(1, 0, Color::BLACK);
    assert_eq!(bench.lit(), 0b11_000_000);
    bench.send(Message::Show { from: FROM });
    assert_eq!(bench.lit(), 0b11_111_000);
}

#[test]
fn a_bouncing_switch_changes_nothing_and_a_steady_one_changes_the_address() {
    let mut bench = Bench::new(1);
    bench.set(1, 0, Color::WHITE);
    for setting in [0, 0, 0, 1, 2, 2, 2] {
        bench.0.read_switches(address(setting), &mut bench.1);
        assert_eq!(bench.lit(), 0b111);
    }
    bench.0.read_switches(address(2), &mut bench.1);
    bench.set(1, 0, Color::WHITE);
    bench.set(2, 1, Color::WHITE);
    assert_eq!(bench.lit(), 0b111_000);
}
