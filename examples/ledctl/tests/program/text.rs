//! Every system takes a text in the same ways.

use crate::run::{assert_refused, bytes};

const ACTIONS: [&str; 7] = [
    "segment show",
    "ticker text",
    "tile text",
    "tile scroll",
    "spinner text",
    "rotor text",
    "rotor scroll",
];

#[test]
fn a_text_may_begin_with_a_minus_or_come_from_a_pipe_or_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("text");
    std::fs::write(&file, b"-3\xB0C\r\n").unwrap();
    for action in ACTIONS {
        let sent =
            |text: &str, input: &str| bytes(&format!("{action} {text} --to -"), input.as_bytes());
        let expected = sent("-3°C", "");
        assert_ne!(sent("3°C", ""), expected, "{action}");
        assert_eq!(sent("-", "-3°C\n"), expected, "{action}");
        let legacy = format!("--file '{}' --encoding windows-1250", file.display());
        assert_eq!(sent(&legacy, ""), expected, "{action}");
    }
}

#[test]
fn words_need_no_quotes_and_on_the_rotor_are_lines() {
    for action in ACTIONS {
        let quoted = if action == "rotor text" {
            "'A\n-5'"
        } else {
            "'A -5'"
        };
        let sent = |text| bytes(&format!("{action} {text} --to -"), b"");
        assert_eq!(sent("A -5"), sent(quoted), "{action}");
    }
}

#[test]
fn a_mistyped_option_or_no_text_is_refused() {
    for action in ACTIONS {
        assert_refused(&format!("{action} --tx 12"), b"", "no option --tx");
        assert_refused(&format!("{action} --to -"), b"", "TEXT");
    }
}
