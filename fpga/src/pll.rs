//! The dividers of the ECP5's PLL, with its output fed back.

/// The limits of the phase detector and of the oscillator, and the middle of the latter.
const LEAST_DETECTOR_MHZ: f64 = 3.125;
const VCO_MHZ: std::ops::RangeInclusive<f64> = 400.0..=800.0;
const BEST_VCO_MHZ: f64 = 600.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pll {
    pub input_divider: u32,
    pub feedback_divider: u32,
    pub output_divider: u32,
    pub mhz: f64,
}

impl Pll {
    /// The fastest clock that does not pass `wanted_mhz`.
    pub fn new(oscillator_mhz: f64, wanted_mhz: f64) -> Option<Pll> {
        let inputs = (1..=128).filter(|&divider| oscillator_mhz / f64::from(divider) >= LEAST_DETECTOR_MHZ);
        let settings = inputs.flat_map(|input_divider| {
            (1..=80).map(move |feedback_divider| {
                let mhz = oscillator_mhz * f64::from(feedback_divider) / f64::from(input_divider);
                let output_divider = ((BEST_VCO_MHZ / mhz).round() as u32).clamp(1, 128);
                Pll { input_divider, feedback_divider, output_divider, mhz }
            })
        });
        settings
            .filter(|pll| pll.mhz <= wanted_mhz + 1e-9)
            .filter(|pll| VCO_MHZ.contains(&(pll.mhz * f64::from(pll.output_divider))))
            .reduce(|best, pll| if pll.mhz > best.mhz + 1e-9 { pll } else { best })
    }
}

#[cfg(test)]
mod tests {
    use super::Pll;

    #[test]
    fn agrees_with_ecppll_and_never_passes_what_is_asked() {
        let sixty = Pll { input_divider: 5, feedback_divider: 12, output_divider: 10, mhz: 60.0 };
        assert_eq!(Pll::new(25.0, 60.0), Some(sixty));
        assert_eq!(Pll::new(25.0, 60.5), Some(sixty));
        assert_eq!(Pll::new(25.0, 1.0), None);
    }
}
