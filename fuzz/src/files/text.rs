//! Text from a file or a keyboard, to columns and to segments. The input is a byte that picks the
//! encoding and the place, and then the text.

use std::cell::RefCell;

use clap::{Args, Command, FromArgMatches};
use encoding_rs::ISO_8859_2;
use ledctl::spinner::Editor;
use ledctl::text::TextSource;
use ledctl::text::Typed;
use ledframes::Mono;
use ledframes::segments::{self, Align, Segments};
use ledframes::text::{Glyph, Text, latin2};

use super::read_file;
use crate::script::head;

const ENCODINGS: [Option<&str>; 4] = [
    None,
    Some("windows-1250"),
    Some("utf-16be"),
    Some("shift_jis"),
];

fn read(contents: &[u8], encoding: Option<&str>) -> Option<Typed> {
    thread_local! {
        static OPTIONS: RefCell<Command> = TextSource::augment_args(Command::new("")).into();
    }
    read_file(contents, |path| {
        let mut words = vec!["", "--file", path.to_str().unwrap()];
        words.extend(encoding.iter().flat_map(|name| ["--encoding", name]));
        let matches = OPTIONS.with_borrow_mut(|options| options.try_get_matches_from_mut(words));
        TextSource::from_arg_matches(&matches.unwrap())?.read()
    })
}

/// It makes no difference how a text was saved.
fn files(text: &str) {
    let marked = format!("\u{FEFF}{text}");
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(marked.as_bytes(), None), read(&utf16, None));
}

/// The bytes for a sign are the text, by an outside decoder, and draw the same columns.
fn font(typed: &Typed, left: isize) {
    let (text, bytes) = (typed.as_str(), typed.latin2());
    let shown = |character| Some(character).filter(|&it| Glyph::exists(it));
    let expected = text.chars().map(|it| shown(it).unwrap_or('\x7F'));
    assert!(expected.eq(ISO_8859_2.decode_without_bom_handling(&bytes).0.chars()));
    for &byte in &bytes {
        assert_eq!(latin2::from_char(latin2::to_char(byte)), Some(byte));
    }

    let columns: Vec<u8> = text.columns().collect();
    assert!(bytes.columns().eq(columns.iter().copied()));
    assert_eq!(text.width(), columns.len().saturating_sub(1));
    let mut frame = Mono::<16, 8>::new();
    text.draw(&mut frame, left, 0, true);
    for x in 0..16usize {
        let at = x.checked_add_signed(-left);
        let drawn = (0..8).fold(0, |bits, y| bits << 1 | u8::from(frame.get(x, y)));
        assert_eq!(drawn, at.map_or(0, |at| text.column(at)));
        assert_eq!(drawn, *at.and_then(|at| columns.get(at)).unwrap_or(&0));
    }
}

/// Every mark lights one point, and a refusal leaves the digits alone.
fn digits(text: &str, align: Align) {
    let before = [Segments(0x55); 8];
    let mut digits = before;
    let drawn = segments::draw(text, align, &mut digits);
    let fits = segments::width(text).is_ok_and(|width| width <= digits.len());
    assert_eq!(drawn.is_ok(), fits);
    if !fits {
        return assert_eq!(digits, before);
    }
    let points = digits.iter().filter(|digit| digit.has_point()).count();
    assert_eq!(points, text.matches(['.', ',', ':']).count());
    let shapes = |digit: Segments| Some(digit.0 & 0x7F).filter(|&shape| shape != 0);
    let expected = text.chars().filter_map(Segments::from_char);
    assert!(
        expected
            .filter_map(shapes)
            .eq(digits.into_iter().filter_map(shapes))
    );
}

/// Keys that edit nothing give the text that all their bytes would at once, and a line after
/// Enter owes nothing to what came before.
fn keyboard(keys: &[u8]) {
    let typed = |keys: &[u8]| {
        let mut editor = Editor::new(String::new());
        keys.iter().for_each(|&key| _ = editor.key(key));
        editor.line().to_owned()
    };
    let plain = keys.iter().copied().filter(|key| !key.is_ascii_control());
    let plain: Vec<u8> = plain.take(300).chain(*b".").collect();
    assert_eq!(typed(&plain), String::from_utf8_lossy(&plain));
    // The letter ends any escape sequence, and a character may be unfinished at Enter.
    assert_eq!(
        typed(&[keys, b"a", &plain[..plain.len() - 1], "\rčau".as_bytes()].concat()),
        "čau"
    );
}

pub fn run(input: &[u8]) {
    let ([setup], bytes) = head(input);
    let text = String::from_utf8_lossy(bytes);
    let from_file = read(bytes, ENCODINGS[usize::from(setup % 4)]);
    if let Some(typed) = &from_file {
        assert!(!typed.as_str().trim().is_empty(), "a file wipes the sign");
    }
    files(&text);
    let typed = from_file.unwrap_or_else(|| Typed::new(&text));
    font(&typed, isize::from(setup.cast_signed()));
    digits(
        &text,
        [Align::Left, Align::Center, Align::Right][usize::from(setup % 3)],
    );
    keyboard(bytes);
}
