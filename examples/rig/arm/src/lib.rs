//! Runs built STM32F302 firmware on unicorn, wired to the chip models.

pub mod mcu;
