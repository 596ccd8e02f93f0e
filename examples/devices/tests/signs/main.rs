//! The two signs, in simulated time.

mod segment;
mod ticker;

/// A frame, by the specification.
fn frame(command: u8, data: &[u8]) -> Vec<u8> {
    let summed = [&[command, data.len() as u8], data].concat();
    let sum: u32 = summed.iter().copied().map(u32::from).sum();
    [&[0xAA][..], &summed, &[(sum % 255) as u8, 0x66]].concat()
}

/// 12:34 on 21 December 2026, at so many sixteenths of a degree.
fn readings(sixteenths: i16) -> leddevices::signs::Readings {
    use ledproto::dcf77::{DateTime, Zone};
    leddevices::signs::Readings {
        time: DateTime::new((2026, 12, 21), (12, 34), Zone::Cet).ok(),
        temperature: ledproto::ds18x20::Temperature::from_sixteenths(sixteenths).ok(),
        ..leddevices::signs::Readings::NONE
    }
}
