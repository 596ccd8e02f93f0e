//! The emulator against small C programs, with expected values from the datasheets.

mod faults;
mod gpio;
mod interrupts;
mod measure;
mod program;
mod usart;
mod watchdog;
