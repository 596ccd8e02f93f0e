//! The panel's bus.

use ledproto::panel::Decoder;

use super::{check, fuzzed};
use crate::grammar::Panel;
use crate::script::head;
use crate::stream::Recovery;

fuzzed!(Decoder);

pub fn run(input: &[u8]) {
    check(head::<1>(input).1, Decoder::new, &Panel, Recovery::Nothing);
}
