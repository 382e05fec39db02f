//! The dividers of the ECP5's PLL.
//!
//! CLKOP only feeds back, at the phase detector's rate, and the machine's clock is CLKOS. Fed back itself, a clock
//! of 60 MHz from 25 would need a detector at 5 MHz, where the PLL may never report lock.

use std::ops::RangeInclusive;

/// The data sheet's limits for the phase detector and for the oscillator, and the middle of the latter.
pub(crate) const DETECTOR_MHZ: RangeInclusive<f64> = 10.0..=400.0;
const VCO_MHZ: RangeInclusive<f64> = 400.0..=800.0;
const BEST_VCO_MHZ: f64 = 600.0;
const DIVIDERS: RangeInclusive<u32> = 1..=128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pll {
    pub input_divider: u32,
    pub feedback_divider: u32,
    pub output_divider: u32,
    pub mhz: f64,
}

impl Pll {
    /// The fastest clock that does not pass `wanted_mhz`. Of equal ones it takes the fastest detector, which
    /// has the least jitter, and then the oscillator nearest its middle.
    pub fn new(oscillator_mhz: f64, wanted_mhz: f64) -> Option<Pll> {
        let mut settings = Vec::new();
        for input_divider in DIVIDERS {
            let detector_mhz = oscillator_mhz / f64::from(input_divider);
            for feedback_divider in DIVIDERS.filter(|_| DETECTOR_MHZ.contains(&detector_mhz)) {
                let vco_mhz = detector_mhz * f64::from(feedback_divider);
                let rate = |divider: u32| vco_mhz / f64::from(divider);
                let fitting = DIVIDERS.clone().find(|&divider| rate(divider) <= wanted_mhz + 1e-9);
                if let Some(output_divider) = fitting.filter(|_| VCO_MHZ.contains(&vco_mhz)) {
                    let pll =
                        Pll { input_divider, feedback_divider, output_divider, mhz: rate(output_divider) };
                    let hertz = (pll.mhz * 1e6).round() as i64;
                    settings.push(((-hertz, input_divider, (vco_mhz - BEST_VCO_MHZ).abs() as u32), pll));
                }
            }
        }
        settings.into_iter().min_by_key(|&(rank, _)| rank).map(|(_, pll)| pll)
    }
}

#[cfg(test)]
mod tests {
    use super::Pll;

    #[test]
    fn the_boards_rates_are_made_exactly() {
        let from_600 =
            |output_divider, mhz| Pll { input_divider: 1, feedback_divider: 24, output_divider, mhz };
        assert_eq!(Pll::new(25.0, 60.0), Some(from_600(10, 60.0)));
        assert_eq!(Pll::new(25.0, 40.0), Some(from_600(15, 40.0)));
        assert_eq!(Pll::new(25.0, 1.0), None);
    }

    #[test]
    fn every_setting_is_within_the_data_sheet_and_just_below_what_is_asked() {
        for oscillator in [10.0, 12.0, 25.0, 27.0, 48.0, 100.0, 400.0] {
            for wanted in (10..=150).map(f64::from) {
                let pll = Pll::new(oscillator, wanted).unwrap();
                let detector = oscillator / f64::from(pll.input_divider);
                let vco = detector * f64::from(pll.feedback_divider);
                assert!(detector >= 10.0 && (400.0..=800.0).contains(&vco), "{pll:?}");
                assert!(
                    (0.97 * wanted..=wanted + 1e-6).contains(&(vco / f64::from(pll.output_divider))),
                    "{pll:?}"
                );
            }
        }
    }
}
