//! The WS281x driver beside ws2812-spi, measured on the images in `examples/nucleo/bench`.

use std::time::Duration;

use anyhow::{Result, ensure};
use ledctl::simulation::Simulation;
use rig_report::built::image;
use rig_report::{Image, Stats};

use crate::Rig;
use crate::boards::strip::Strip;
use crate::mcu::Mcu;

/// The LEDs of each image.
pub const LEDS: usize = 1000;

const TIMEOUT: Duration = Duration::from_secs(1);

/// Each driver's name in the figures, and the function that uses it.
const DRIVERS: [(&str, &str); 3] = [
    ("ws2812_spi", "with_ws2812_spi"),
    ("ours", "with_leddrivers"),
    ("ours_with_table", "with_table"),
];

/// Runs `bench-stream` to its end.
pub fn stream(image: &Image) -> Result<Rig<Strip>> {
    let mut rig = Strip::power_up(image, LEDS)?;
    rig.run_until(TIMEOUT)?;
    ensure!(rig.mcu.is_halted(), "the stream has not ended");
    Ok(rig)
}

/// All the figures.
pub fn bench() -> Result<Stats> {
    let mut stats = Stats::new();
    for (name, level) in [("bench-encode", "s"), ("bench-encode-fast", "3")] {
        let mut mcu = Mcu::new(image(name)?)?;
        let watched = DRIVERS.map(|(_, function)| mcu.watch(function));
        mcu.run_until(TIMEOUT)?;
        ensure!(mcu.is_halted(), "{name} has not ended");
        for ((driver, _), watched) in DRIVERS.into_iter().zip(watched) {
            let each = mcu.calls(watched?).iter().sum::<u64>() as f64 / LEDS as f64;
            let figure = format!("{driver}.instructions_per_led_at_{level}");
            stats.set(&figure, format_args!("{each:.1}"));
        }
    }

    let encode = image("bench-encode")?;
    for (driver, function) in DRIVERS {
        let is_its = |name: &str| match driver {
            "ws2812_spi" => name.contains(driver),
            _ => name.ends_with(function) || name.contains("leddrivers::"),
        };
        let functions = encode
            .symbols()
            .iter()
            .filter(|symbol| is_its(&symbol.name));
        let bytes: u32 = functions.map(|symbol| symbol.size).sum();
        stats.set(&format!("{driver}.code_bytes_at_s"), bytes);
    }

    let rig = stream(&image("bench-stream")?)?;
    let pixels = rig.mcu.image().symbol("PIXELS")?.size as usize;
    let ram = rig.mcu.image().static_ram_bytes() - pixels + rig.mcu.stack_bytes()?;
    let buffer = encode.symbol("BUFFER")?.size;
    stats
        .set("prepared.buffer_bytes", buffer)
        .set("streaming.ram_bytes_with_stack", ram);
    Ok(stats)
}
