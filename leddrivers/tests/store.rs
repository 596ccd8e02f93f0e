//! The store through power cuts and damage.

use leddrivers::Instant;
use leddrivers::model::eeprom::Eeprom;
use leddrivers::store::{Kind, Store};

fn open(eeprom: &Eeprom) -> (Store<Eeprom>, Option<Vec<u8>>) {
    let mut buffer = [0; 1024];
    let (store, length) = Store::open(eeprom.clone(), Kind(b'T'), &mut buffer);
    (store, length.map(|length| buffer[..length].into()))
}

fn polls(store: &mut Store<Eeprom>, contents: &[u8], from: u32, count: u32) {
    store.changed();
    (from..from + count).for_each(|n| store.poll(Instant(2 * n), contents));
}

fn write(eeprom: &Eeprom, contents: &[u8]) {
    polls(
        &mut open(eeprom).0,
        contents,
        0,
        60 + 2 * contents.len() as u32,
    );
}

fn contents(seed: u8, length: usize) -> Vec<u8> {
    (0..length)
        .map(|n| (n as u8).wrapping_mul(seed) ^ seed)
        .collect()
}

#[test]
fn a_cut_at_every_byte_of_every_write_leaves_the_old_or_the_new() {
    for (size, lengths) in [(256, [120, 7, 0, 81, 81]), (2048, [13, 777, 300, 777, 12])] {
        let (mut eeprom, mut old) = (Eeprom::blank(size), None);
        for (seed, length) in (1..).zip(lengths) {
            let (new, whole) = (contents(seed, length), eeprom.restarted());
            write(&whole, &new);
            assert_eq!(open(&whole.restarted()).1.as_ref(), Some(&new));
            for cut in
                (0..whole.written()).flat_map(|byte| [0x00, 0x01, 0xFF].map(|left| (byte, left)))
            {
                let torn = eeprom.restarted();
                torn.cut_power(cut.0, cut.1);
                write(&torn, &new);
                let found = open(&torn.restarted()).1;
                assert!(found == old || found.as_ref() == Some(&new), "{cut:?}");
            }
            (eeprom, old) = (whole, Some(new));
        }
    }
}

#[test]
fn contents_may_change_or_change_back_at_any_moment_of_a_write() {
    let (first, second) = (contents(1, 20), contents(2, 30));
    for (moment, last) in
        (0..80).flat_map(|moment| [first.clone(), contents(3, 9)].map(|last| (moment, last)))
    {
        let eeprom = Eeprom::blank(256);
        write(&eeprom, &first);
        let mut store = open(&eeprom).0;
        polls(&mut store, &second, 0, moment);
        polls(&mut store, &last, moment, 200);
        assert!(!store.is_busy());
        assert_eq!(open(&eeprom.restarted()).1, Some(last));
    }
}

#[test]
fn the_newer_bank_wins_as_the_count_wraps() {
    let eeprom = Eeprom::blank(256);
    for count in 0..600u16 {
        write(&eeprom, &count.to_le_bytes());
        assert_eq!(open(&eeprom).1, Some(count.to_le_bytes().into()));
    }
}

#[test]
fn writing_what_is_there_or_what_does_not_fit_wears_nothing() {
    let eeprom = Eeprom::blank(256);
    write(&eeprom, b"again");
    let written = eeprom.written();
    write(&eeprom, b"again");
    write(&eeprom, &[0; 121]);
    assert_eq!((eeprom.written(), open(&eeprom).0.room()), (written, 120));
}

#[test]
fn a_damaged_bank_gives_way_to_the_other() {
    let eeprom = Eeprom::blank(256);
    write(&eeprom, b"older");
    write(&eeprom, b"newer");
    for bit in (0..7 * 8).chain(8 * 8..13 * 8) {
        let mut bytes = eeprom.bytes();
        bytes[128 + bit / 8] ^= 1 << (bit % 8);
        let damaged = Eeprom::holding(&bytes);
        assert_eq!(open(&damaged).1.unwrap(), b"older");
    }
    assert_eq!(Store::open(eeprom, Kind(b'S'), &mut [0; 9]).1, None);
}

#[test]
fn a_protected_chip_is_given_up_on() {
    let eeprom = Eeprom::blank(256);
    eeprom.protect();
    let mut store = open(&eeprom).0;
    polls(&mut store, b"text", 0, 1000);
    assert!(!store.is_busy() && eeprom.written() <= 12);
}

#[test]
fn a_second_cut_does_not_bring_back_a_write_that_the_first_one_lost() {
    let eeprom = Eeprom::blank(256);
    write(&eeprom, b"kept");
    let whole = eeprom.restarted();
    write(&whole, b"lost");

    // The last byte of a write marks its bank valid, and a later write begins at that byte.
    let first = eeprom.restarted();
    first.cut_power(whole.written() - 1, 0x02);
    write(&first, b"lost");
    let second = first.restarted();
    second.cut_power(0, 0x01);
    write(&second, b"next");
    assert_eq!(open(&second.restarted()).1.unwrap(), b"kept");
}
