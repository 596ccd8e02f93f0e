//! Sends to, decodes and simulates LED displays from a PC.
//!
//! Every error, printed with `{:#}`, is one sentence that names the file or port and the cause.

mod cause;
pub mod input;
pub mod light;
pub mod link;
pub mod output;
pub mod picture;
pub mod stdout;
pub mod target;
