//! A board file: which ECP5, how fast, and on which pins.

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::pll::DETECTOR_MHZ;

/// What a chip has, or a design needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Resources {
    pub luts: u64,
    pub block_rams: u64,
    pub multipliers: u64,
}

const BUILT_IN: &[(&str, &str)] = &[("ulx3s-85f", include_str!("../boards/ulx3s-85f.toml"))];

/// The ECP5 parts, by nextpnr's names for them.
const DEVICES: &[(&[&str], Resources)] = &[
    (&["12k"], Resources { luts: 12_144, block_rams: 32, multipliers: 28 }),
    (&["25k", "um-25k", "um5g-25k"], Resources { luts: 24_288, block_rams: 56, multipliers: 28 }),
    (&["45k", "um-45k", "um5g-45k"], Resources { luts: 43_848, block_rams: 108, multipliers: 72 }),
    (&["85k", "um-85k", "um5g-85k"], Resources { luts: 83_640, block_rams: 208, multipliers: 156 }),
];

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BoardFile {
    pub device: String,
    pub package: String,
    pub speed: u32,
    pub oscillator_mhz: f64,
    pub baud: u32,
    clock_mhz: Clocks,
    pub pins: Pins,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Clocks {
    #[serde(rename = "8")]
    narrow: f64,
    #[serde(rename = "16")]
    middle: f64,
    #[serde(rename = "32")]
    wide: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pins {
    pub io_type: String,
    pub oscillator: String,
    pub uart_rx: String,
    pub uart_tx: String,
    /// They keep other chips off the serial line.
    #[serde(default)]
    pub hold_low: Vec<String>,
}

/// A board with an ECP5, an oscillator and a serial line.
#[derive(Clone, Debug)]
pub struct Board {
    pub(crate) name: String,
    pub(crate) file: BoardFile,
    pub(crate) resources: Resources,
}

impl Board {
    /// The names of the boards that are built in.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// The built-in board of this name.
    pub fn built_in(name: &str) -> Option<Board> {
        let (name, text) = BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(Board::from_toml(name, text).expect("the built-in boards are tested"))
    }

    /// Reads and checks the text of a board file. `name` stands for it in messages.
    pub fn from_toml(name: &str, text: &str) -> Result<Board> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let file: BoardFile = toml::from_str(text).map_err(|error| {
            let start = error.span().map_or(0, |span| span.start.min(text.len()));
            let line = 1 + text.as_bytes()[..start].iter().filter(|&&byte| byte == b'\n').count();
            Error::bad_input(
                format!("{name}, line {line}: {:.200}", error.message()),
                "a board has device, package, speed, oscillator_mhz, baud, [clock_mhz] and [pins]: see docs/fpga.md",
            )
        })?;
        let refuse = |what: String, help: &str| Err(Error::bad_input(format!("{name}: {what}"), help));
        let Some(&(_, resources)) = DEVICES.iter().find(|(names, _)| names.contains(&file.device.as_str()))
        else {
            let known: Vec<&str> = DEVICES.iter().flat_map(|(names, _)| names.iter().copied()).collect();
            let help = format!("use one of {}", known.join(", "));
            return refuse(format!("there is no device {:?}", file.device), &help);
        };
        let Pins { io_type, oscillator, uart_rx, uart_tx, hold_low } = &file.pins;
        let pins: Vec<&String> = [oscillator, uart_rx, uart_tx].into_iter().chain(hold_low).collect();
        // These go into a constraint file and a command line.
        let is_name = |text: &str| {
            text.starts_with(|first: char| first.is_ascii_alphabetic())
                && text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        };
        if let Some(bad) = [&file.package, io_type].iter().chain(&pins).find(|it| !is_name(it)) {
            return refuse(
                format!("{bad:?} is no package, I/O type or pin"),
                "use letters and digits, as in G2",
            );
        }
        if (1..pins.len()).any(|next| pins[..next].contains(&pins[next])) {
            return refuse("two signals share a pin".to_string(), "give each its own");
        }
        let (grades, help) =
            if file.device.starts_with("um5g") { (8..=8, "use 8") } else { (6..=8, "use 6, 7 or 8") };
        if !grades.contains(&file.speed) {
            return refuse(format!("the {} does not come in speed grade {}", file.device, file.speed), help);
        }
        if !DETECTOR_MHZ.contains(&file.oscillator_mhz) {
            return refuse(format!("the PLL cannot take {} MHz", file.oscillator_mhz), "use 10 to 400");
        }
        Ok(Board { name: name.to_string(), file, resources })
    }

    /// The clock rate that it asks of a machine with words of this size.
    pub(crate) fn clock_mhz(&self, word_bits: u32) -> f64 {
        let Clocks { narrow, middle, wide } = self.file.clock_mhz;
        match word_bits {
            8 => narrow,
            16 => middle,
            _ => wide,
        }
    }
}
