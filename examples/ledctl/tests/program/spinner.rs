//! `ledctl spinner`, and the spinner in `view`, `decode` and the demo.

use crate::run::{assert_refused, bytes, text};

fn sent(arguments: &str, keys: &[u8]) -> String {
    text(
        "decode spinner -",
        &bytes(&format!("spinner {arguments} --to -"), keys),
    )
}

/// The lit part of a one-colour grid.
fn cropped(grid: &str) -> Vec<&str> {
    let start = grid.lines().filter_map(|ring| ring.find('#')).min();
    let end = grid.lines().filter_map(|ring| ring.rfind('#')).max();
    let crop = |ring| {
        start
            .zip(end)
            .map(|(start, end)| &str::get(ring, ..=end).unwrap()[start..])
    };
    grid.lines().filter_map(crop).collect()
}

#[test]
fn each_action_sends_its_command() {
    for (arguments, lines) in [
        ("text Ahoj", "line 0: Still\nline 0: text \"Ahoj\"\n"),
        (
            "text a b --speed 9",
            "line 0: Left\nspeed 9 pixels a second\nline 0: text \"a b\"\n",
        ),
        ("color ff1b00", "colour ff1b00\n"),
        (
            "color 180,100,50",
            "colour of hue 128, saturation 255, value 128\n",
        ),
        ("color rainbow", "rainbow\n"),
        ("motor 60%", "motor 60%\n"),
        ("motor off", "motor 0%\n"),
        ("rpm", "show turns a minute\n"),
        ("columns 685", "columns of 685 us\n"),
        ("clear", "blank\n"),
    ] {
        assert_eq!(sent(arguments, b""), lines);
    }
    assert!(sent("text 'eleven long' --rgb", b"").starts_with("line 0: Left"));
    assert!(sent("text 'eleven long'", b"").starts_with("line 0: Still"));
}

#[test]
fn the_virtual_spinner_reads_from_left_to_right_at_any_speed() {
    let fel = [
        "#####..#####..#....",
        "#......#......#....",
        "#......#......#....",
        "###....#####..#....",
        "#......#......#....",
        "#......#......#....",
        "#......#......#....",
        "#......#####..#####",
    ];
    for rpm in [320, 6000] {
        assert_eq!(
            cropped(&text(&format!("view spinner - --rpm {rpm} --grid"), b"")),
            fel
        );
    }
    assert_eq!(cropped(&text("spinner motor 40 --grid", b"")), fel);
    assert!(!text("spinner motor off --grid", b"").contains('#'));
    let speed = text("spinner rpm --grid", b"");
    assert_eq!(speed, text("spinner text 1200 rpm --grid", b""));
}

#[test]
fn a_colour_shows_on_the_rgb_spinner() {
    let grid = text("spinner color 00ff1b --grid", b"");
    assert_eq!(grid.split_whitespace().count(), 8 * 60);
    assert_eq!(grid.split_whitespace().nth(20), Some("00ff1b"));
    let demo = text("demo spinner --grid", b"");
    let colors: std::collections::BTreeSet<_> = demo.split_whitespace().collect();
    assert!(colors.len() > 15);
}

#[test]
fn live_text_follows_each_key_with_backspace_enter_and_accents() {
    let lines = sent("text --live", "ax\x7F\x1B[1;5Dž\nb\x03never".as_bytes());
    let texts: Vec<_> = lines
        .lines()
        .filter_map(|line| line.split('"').nth(1))
        .collect();
    assert_eq!(texts, ["a", "ax", "a", r"a\xbe", "b"]);
    assert!(sent("text --live --rgb", b"0123456789AB").ends_with("\"23456789AB\"\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_key_on_a_terminal_is_sent_at_once_and_the_terminal_is_restored() {
    use std::fs::File;
    use std::io::{Read, Write};
    use std::os::fd::AsRawFd;

    use nix::fcntl::OFlag;
    use nix::pty;
    use nix::sys::termios::{LocalFlags, tcgetattr};

    let mut keyboard = pty::posix_openpt(OFlag::O_RDWR | OFlag::O_NOCTTY).unwrap();
    pty::unlockpt(&keyboard).unwrap();
    let terminal = File::open(pty::ptsname_r(&keyboard).unwrap()).unwrap();
    let mut ledctl = crate::run::ledctl("spinner text --live --to -");
    let mut ledctl = ledctl.stdin(terminal.try_clone().unwrap()).spawn().unwrap();
    let mut wire = ledctl.stdout.take().unwrap();

    wire.read_exact(&mut [0; 10]).unwrap();
    keyboard.write_all(b"L").unwrap();
    let mut frame = [0; 6];
    wire.read_exact(&mut frame).unwrap();
    assert_eq!(&frame, b"\xAA\x05\x01L\x52\x66");

    keyboard.write_all(b"\x03").unwrap();
    assert!(ledctl.wait().unwrap().success());
    let flags = tcgetattr(terminal.as_raw_fd()).unwrap().local_flags;
    assert!(flags.contains(LocalFlags::ICANON | LocalFlags::ECHO | LocalFlags::ISIG));
}

#[test]
fn what_cannot_be_sent_is_refused() {
    for (arguments, cause) in [
        (&*format!("text {}", "x".repeat(256)), "at most 255"),
        ("color 361,0,0", "hue is 0-360"),
        ("color mauve", "rrggbb, rainbow, or HSV"),
        ("motor 101", "0 to 100"),
        ("columns 299", "300 to 5000"),
    ] {
        assert_refused(&format!("spinner {arguments} --to -"), b"", cause);
    }
}
