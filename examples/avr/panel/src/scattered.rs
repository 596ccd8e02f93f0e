//! The tables of `wiring.rs` for a board with columns on parts of all eleven ports, which costs the
//! most time.

use board::gpio::{Pin, pin, pins};

pub const ROWS: [Pin; 16] = pins([
    "PD6", "PC3", "PA2", "PD5", "PF2", "PH0", "PA7", "PB2", //
    "PK3", "PL5", "PH6", "PC5", "PF1", "PK6", "PB3", "PB1",
]);

pub const COLUMNS: [[Pin; 3]; 16] = [
    pins(["PK2", "PF6", "PD4"]),
    pins(["PL7", "PJ6", "PD7"]),
    pins(["PB7", "PF7", "PE3"]),
    pins(["PB4", "PH3", "PG3"]),
    pins(["PG0", "PE2", "PG2"]),
    pins(["PC6", "PL0", "PC4"]),
    pins(["PF5", "PD2", "PL2"]),
    pins(["PL1", "PC1", "PD0"]),
    pins(["PH1", "PD3", "PA3"]),
    pins(["PE5", "PK7", "PH7"]),
    pins(["PB6", "PH5", "PA1"]),
    pins(["PK1", "PB5", "PG5"]),
    pins(["PK0", "PA6", "PK4"]),
    pins(["PF0", "PJ7", "PB0"]),
    pins(["PL4", "PE7", "PE4"]),
    pins(["PF3", "PG1", "PA0"]),
];

pub const SWITCHES: [Pin; 5] = pins(["PJ0", "PJ1", "PJ2", "PJ3", "PJ4"]);

pub const DIRECTION: Pin = pin("PJ5");
