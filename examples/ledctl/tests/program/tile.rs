//! `ledctl tile`, and the tile in the other commands.

use std::io::Cursor;

use image::{GrayImage, ImageFormat};

use crate::run::{assert_refused, bytes, run, text};

fn png(width: u32, height: u32, is_lit: impl Fn(u32, u32) -> bool) -> Vec<u8> {
    let image = GrayImage::from_fn(width, height, |x, y| [255 * u8::from(is_lit(x, y))].into());
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

fn art(width: u32, height: u32, is_lit: impl Fn(u32, u32) -> bool) -> String {
    let mark = |x, y| if is_lit(x, y) { '#' } else { '.' };
    let row = |y| (0..width).map(|x| mark(x, y)).collect::<String>() + "\n";
    (0..height).map(row).collect()
}

fn pattern(x: u32, y: u32) -> bool {
    (x * x + 5 * y + x * y) % 11 < 4
}

#[test]
fn a_picture_with_no_address_is_sent_in_shift_order_and_shown_by_all() {
    let file = png(25, 14, |x, y| (x, y) == (7, 9));
    let wire = bytes("tile picture - --to -", &file);
    let digits = format!("{}04{}", "00".repeat(23), "00".repeat(26));
    assert!(wire.starts_with(format!("\x10006529\x03\x02{digits}").as_bytes()));
    assert_eq!(
        text("decode tile -", &wire),
        format!("select all\nload {digits}\nshow\n")
    );
    assert_eq!(
        text("view tile - --wall 3x1 --grid", &wire),
        art(75, 14, |x, y| (x % 25, y) == (7, 9))
    );
}

#[test]
fn a_wall_shows_the_same_live_and_through_a_pipe_in_either_mode() {
    let (file, expected) = (png(50, 28, pattern), art(50, 28, pattern));
    for options in ["", "--nine-bit", "--address 3", "--modules 1,2,4@180,3@180"] {
        let wall = format!("--wall 2x2 {options}");
        assert_eq!(
            text(&format!("tile picture - {wall} --grid"), &file),
            expected
        );
        let wire = bytes(&format!("tile picture - {wall} --to -"), &file);
        assert_eq!(text(&format!("view tile - {wall} --grid"), &wire), expected);
    }
}

#[test]
fn modules_behind_the_wall_and_beside_the_address_stay_as_they_are() {
    for (options, width, left) in [("--wall 2x1", 50, 0), ("--address 2", 25, 25)] {
        let wire = bytes(
            &format!("tile picture - {options} --to -"),
            &png(width, 14, pattern),
        );
        let is_lit = |x, y| (left..left + width).contains(&x) && pattern(x - left, y);
        assert_eq!(
            text("view tile - --wall 20x1 --grid", &wire),
            art(500, 14, is_lit)
        );
    }
}

#[test]
fn inverting_lights_neither_the_margins_nor_what_is_transparent() {
    let ink = |x, y| image::LumaA([0, 255 * u8::from(pattern(x, y))]);
    let mut file = Cursor::new(Vec::new());
    let drawing = image::GrayAlphaImage::from_fn(15, 14, ink);
    drawing.write_to(&mut file, ImageFormat::Png).unwrap();
    assert_eq!(
        text("tile picture - --invert --grid", file.get_ref()),
        art(25, 14, |x, y| (5..20).contains(&x) && pattern(x - 5, y))
    );
}

#[test]
fn text_is_centred_across_modules() {
    let is_lit = |x, y| y == 3 && (22..27).contains(&x) || x == 24 && (3..10).contains(&y);
    assert_eq!(
        text("tile text T --wall 2x1 --grid", b""),
        art(50, 14, is_lit)
    );
}

#[test]
fn scrolling_text_moves_a_column_at_a_time_and_ends_in_a_pipe() {
    let wire = bytes("tile scroll T --to -", b"");
    let frames: Vec<_> = wire.split_inclusive(|&byte| byte == 0x0C).collect();
    assert_eq!(frames.len(), 25 + 5);
    for (frame, left) in [(0, 24), (10, 14), (11, 13)] {
        let is_lit =
            |x, y| y == 3 && (left..left + 5).contains(&x) || x == left + 2 && (3..10).contains(&y);
        assert_eq!(
            text("view tile - --grid", frames[frame]),
            art(25, 14, is_lit)
        );
    }
}

#[test]
fn the_small_commands_send_what_they_say() {
    for (command, messages) in [
        ("brightness 9", "select all\nbrightness upper 9 lower 9\n"),
        ("icons off on", "select all\nicons off on\n"),
        ("test", "select all\ntest\n"),
        ("lamps off", "select all\nresume\n"),
        (
            "lamps --address 2",
            "chain\nnumber after 0\nselect 2\nlamps\n",
        ),
        ("count", "chain\nnumber after 0\n"),
        ("status", "chain\nselect all\nask\necho\n"),
    ] {
        let wire = bytes(&format!("tile {command} --nine-bit --to -"), b"");
        assert_eq!(text("decode tile - --nine-bit", &wire), messages);
    }
}

#[test]
fn the_virtual_wall_shows_brightness_icons_and_answers() {
    assert_eq!(
        text("tile brightness 1 0 --grid", b""),
        art(25, 14, |_, y| y < 7)
    );
    let icons = run("tile icons off on --address 2 --grid", b"");
    assert_eq!(icons.stderr, b"Module 2 lights its second icon.\n");
    assert_eq!(text("tile count --wall 8x4", b""), "32\n");
    assert_eq!(
        text("tile status --address 2", b""),
        "module 2: STATE 02 (selected), ADRS 0, EVENTS 00, EVENTS_CHK 00, ERROR 00\n"
    );
}

#[test]
fn what_cannot_be_done_is_refused() {
    for (arguments, cause) in [
        ("text Hello", "has room for 4"),
        ("text 'a\nb'", "has room for 1"),
        ("scroll ''", "no text"),
        ("scroll 'a\nb'", "one line"),
        ("brightness 256", "0..=255"),
        ("icons maybe", "on, off"),
        ("test --address 0", "1 to 64"),
        ("test --address 65", "1 to 64"),
        ("test --wall 13x5", "1 to 64 modules"),
        ("test --wall 2x1 --address 64", "do not fit"),
        ("test --wall 2x1 --modules 1,1", "twice"),
        ("test --modules 1@90", "0 or 180"),
        ("picture -", "cannot load"),
    ] {
        assert_refused(&format!("tile {arguments} --to -"), b"", cause);
    }
}

#[test]
fn the_demo_ends_with_its_text() {
    assert_eq!(
        text("demo tile --grid", b""),
        text("tile text 'Platform 13' --wall 3x1 --grid", b"")
    );
}

#[test]
fn the_bridge_shows_a_ddp_frame() {
    let bridge = crate::run::Server::start("bridge ddp --frames 1 tile --grid");
    let mut packet = vec![0x41, 0, 0x0B, 1, 0, 0, 0, 0, 0x04, 0x1A];
    packet.extend((0..350).flat_map(|at| [255 * u8::from(pattern(at % 25, at / 25)); 3]));
    let socket = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.send_to(&packet, &bridge.address).unwrap();
    assert_eq!(bridge.outcome().unwrap(), art(25, 14, pattern).as_bytes());
}

/// Only Linux lets a pseudo-terminal be set to any baud rate.
#[cfg(target_os = "linux")]
mod on_a_port {
    use std::io::{Read, Write};
    use std::process::Output;
    use std::time::Duration;

    use leddevices::tile::Module;
    use ledproto::tile::{Character, Mode};
    use serialport::{SerialPort, TTYPort};

    use crate::run::ledctl;

    /// Runs the program on a port whose far end answers each byte.
    fn talk(arguments: &str, mut answer: impl FnMut(u8) -> Vec<u8>) -> Output {
        let (mut far, mut near) = TTYPort::pair().unwrap();
        near.set_exclusive(false).unwrap();
        let port = near.name().unwrap();
        drop(near);
        far.set_timeout(Duration::from_millis(5)).unwrap();
        let mut child = ledctl(&format!("tile {arguments} --to {port}"))
            .spawn()
            .unwrap();
        while child.try_wait().unwrap().is_none() {
            let mut byte = [0];
            match far.read(&mut byte) {
                Ok(1) => _ = far.write_all(&answer(byte[0])),
                _ => std::thread::sleep(Duration::from_millis(1)),
            }
        }
        child.wait_with_output().unwrap()
    }

    /// A pseudo-terminal carries no parity, but in these questions only commands have such codes.
    fn chain(length: usize, mode: Mode) -> impl FnMut(u8) -> Vec<u8> {
        let mut modules = vec![Module::new(mode); length];
        move |byte| {
            let ninth = mode == Mode::NineBit && (1..0x20).contains(&byte);
            let pass = |characters: Vec<Character>, module: &mut Module| {
                let mut sent = Vec::new();
                for character in characters {
                    module.receive(character);
                    sent.extend(std::iter::from_fn(|| module.transmit()));
                }
                sent
            };
            let returned = (modules.iter_mut()).fold(vec![Character { byte, ninth }], pass);
            returned.iter().map(|character| character.byte).collect()
        }
    }

    #[test]
    fn count_and_status_come_back_in_either_mode() {
        for (mode, option) in [(Mode::Hex, ""), (Mode::NineBit, "--nine-bit")] {
            let mut wall = chain(3, mode);
            assert_eq!(talk(&format!("count {option}"), &mut wall).stdout, b"3\n");
            let status = talk(&format!("status {option}"), &mut wall).stdout;
            let status = String::from_utf8(status).unwrap();
            assert_eq!(status.lines().count(), 3);
            for (place, line) in (1..).zip(status.lines()) {
                assert!(line.contains(&format!("ADRS {place}, EVENTS 01 (numbered)")));
            }
        }
    }

    #[test]
    fn a_bad_chain_says_what_to_check() {
        let garbled = |byte| vec![if byte == b'5' { b'4' } else { byte }];
        for (output, cause) in [
            (
                talk("count", |_| Vec::new()),
                "timed out waiting for the chain: check",
            ),
            (talk("status", |_| Vec::new()), "the return line"),
            (talk("count", garbled), "damaged"),
            (talk("count", chain(0, Mode::Hex)), "no module in it"),
            (
                talk("count --wall 2x2", chain(3, Mode::Hex)),
                "ends at module 3",
            ),
            (talk("count", chain(65, Mode::Hex)), "only the first 64"),
        ] {
            let errors = String::from_utf8(output.stderr).unwrap();
            assert!(
                !output.status.success() && errors.contains(cause),
                "{errors}"
            );
        }
    }
}
