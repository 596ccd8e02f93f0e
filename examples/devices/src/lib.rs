//! The behaviour of whole LED display systems, for any microcontroller.
