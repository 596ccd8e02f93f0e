//! ledctl's command line, which is parsed and never run. The input has an argument on each line.

use std::cell::RefCell;

use clap::{Command, CommandFactory, FromArgMatches};
use ledctl::cli::Cli;
use ledctl::target::Target;
use ledctl::{color, signs};

/// A value reads the same once it has been written out.
fn round_trips(word: &str) {
    if let Ok(target) = word.parse::<Target>() {
        assert_eq!(target.to_string().parse().ok(), Some(target));
    }
    if let Ok(time) = signs::parse_time(word) {
        assert_eq!(signs::parse_time(&time.to_string()).ok(), Some(time));
    }
    if let Ok(temperature) = signs::parse_temperature(word) {
        let written = (f64::from(temperature.sixteenths()) / 16.0).to_string();
        assert_eq!(signs::parse_temperature(&written).ok(), Some(temperature));
    }
    if let Ok(color) = color::parse(word) {
        let written = format!("{:02x}{:02x}{:02x}", color.r, color.g, color.b);
        assert!(word.trim_start_matches('#').eq_ignore_ascii_case(&written));
    }
}

pub fn run(input: &[u8]) {
    thread_local! {
        static COMMAND: RefCell<Command> = Cli::command().into();
    }
    let text = String::from_utf8_lossy(input);
    text.lines().for_each(round_trips);
    let words = ["ledctl"].into_iter().chain(text.lines());
    if let Ok(matches) = COMMAND.with_borrow_mut(|cli| cli.try_get_matches_from_mut(words)) {
        Cli::from_arg_matches(&matches).expect("arguments that were accepted make a command");
    }
}
