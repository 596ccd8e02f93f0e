//! The 10-bit ADC, on its 2.56 V reference.

use crate::pac::ADC;

/// Converts the inputs ADC0 to ADC`N - 1` in turn, each in 104 µs.
pub struct Adc<const N: u8> {
    adc: ADC,
    input: u8,
}

impl<const N: u8> Adc<N> {
    /// Starts with ADC0.
    pub fn start(adc: ADC) -> Self {
        const { assert!(matches!(N, 1..=8), "the ADC has 8 inputs") };
        let adc = Self { adc, input: 0 };
        adc.convert();
        adc
    }

    /// An input's number and its reading, if one is ready.
    #[inline]
    pub fn sample(&mut self) -> Option<(u8, u16)> {
        self.adc.adcsra().read().adsc().bit_is_clear().then(|| {
            let sample = (self.input, self.adc.adc().read().bits());
            self.input = if self.input + 1 < N {
                self.input + 1
            } else {
                0
            };
            self.convert();
            sample
        })
    }

    fn convert(&self) {
        // SAFETY: 0 to 7 are all inputs.
        (self.adc.admux()).write(|w| unsafe { w.refs().internal().mux().bits(self.input) });
        (self.adc.adcsra()).write(|w| w.aden().set_bit().adsc().set_bit().adps().prescaler_128());
    }
}
