//! A machine on a board: the sources and constraints that the tools take.

use meshwright_hdl::File;
use meshwright_isa::Machine;

use crate::error::{Error, Result};
use crate::pll::Pll;
use crate::{Board, floorplan};

pub(crate) const CONSTRAINTS: &str = "board.lpf";
pub(crate) const SCRIPT: &str = "synth.ys";
pub(crate) const NETLIST: &str = "netlist.json";

macro_rules! sources {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../verilog/", $name)))),*] };
}

const SOURCES: [(&str, &str); 6] = sources![
    "meshwright_uart.v",
    "meshwright_crc.v",
    "meshwright_frame_in.v",
    "meshwright_frame_out.v",
    "meshwright_bridge.v",
    "meshwright_board.v"
];

/// `-norom` keeps the decoders behind the instruction register. ABC maps the logic as it is written: left to
/// restructure it, it saves a few LUTs by making the buses ripple across the chip. Wide LUTs gain no speed.
pub(crate) const MAPPING: &str = "\
proc -norom
scratchpad -set abc9.script +&st;&if,-W,300;&mfs";

const SYNTHESIS: &str = "synth_ecp5 -nowidelut -top meshwright_board";

/// The lines of a Yosys script that read the Verilog among `files`.
pub(crate) fn reads(files: &[File]) -> String {
    let verilog = files.iter().filter(|file| file.name.ends_with(".v"));
    verilog.map(|file| format!("read_verilog {}\n", file.name)).collect()
}

/// How far the bridge's baud rate may be from the board's. A byte is lost at about 5%, both ends together.
const BAUD_TOLERANCE: f64 = 0.02;

/// A machine that fits a board, with its clock.
#[derive(Clone, Debug)]
pub struct Project {
    pub(crate) board: Board,
    machine: Machine,
    pub(crate) pll: Pll,
    /// Cycles in a bit on the serial line.
    divisor: u16,
}

impl Project {
    /// Refuses a machine that does not fit. The clock is the fastest that the PLL makes up to `mhz`, or up
    /// to the board's own rate for the word size.
    pub fn new(board: &Board, machine: Machine, mhz: Option<f64>) -> Result<Project> {
        meshwright_hdl::check(&machine).map_err(|error| Error::bad_input(error.message, error.help))?;
        board.check(&machine)?;
        let wanted = mhz.unwrap_or(board.clock_mhz(machine.word_bits));
        let pll =
            Pll::new(board.file.oscillator_mhz, wanted).filter(|_| wanted <= 400.0).ok_or_else(|| {
                Error::bad_input(format!("the PLL cannot make {wanted} MHz"), "ask for 10 to 400 MHz")
            })?;
        let exact = pll.mhz * 1e6 / f64::from(board.file.baud);
        let divisor = exact.round();
        if !(4.0..=f64::from(u16::MAX)).contains(&divisor) || (divisor / exact - 1.0).abs() > BAUD_TOLERANCE {
            return Err(Error::bad_input(
                format!("{} baud cannot be made from a clock of {:.3} MHz", board.file.baud, pll.mhz),
                "choose --mhz, or the board's baud, so that a bit lasts a whole number of cycles from 4 to 65,535",
            ));
        }
        Ok(Project { board: board.clone(), machine, pll, divisor: divisor as u16 })
    }

    /// The machine's files, the bridge, the top `meshwright_board`, the pins and the Yosys script.
    pub fn files(&self) -> Vec<File> {
        let (held_low_port, held_low) = match self.board.file.pins.hold_low.len() {
            0 => Default::default(),
            pins => (
                format!("    output wire [{}:0] held_low,  // keeps other chips in reset\n", pins - 1),
                format!("    assign held_low = {pins}'d0;\n\n"),
            ),
        };
        let values = [
            ("${HELD_LOW_PORT}\n", held_low_port),
            ("${HELD_LOW}\n", held_low),
            ("${W}", self.machine.word_bits.to_string()),
            ("${DIVISOR}", self.divisor.to_string()),
            ("${OSCILLATOR_MHZ}", self.board.file.oscillator_mhz.to_string()),
            ("${CLOCK_MHZ}", format!("{:.3}", self.pll.mhz)),
            ("${INPUT_DIVIDER}", self.pll.input_divider.to_string()),
            ("${FEEDBACK_DIVIDER}", self.pll.feedback_divider.to_string()),
            ("${OUTPUT_DIVIDER}", self.pll.output_divider.to_string()),
            ("${FEEDBACK_PHASE}", (self.pll.feedback_divider - 1).to_string()),
            ("${OUTPUT_PHASE}", (self.pll.output_divider - 1).to_string()),
        ];
        let mut files = meshwright_hdl::generate(&self.machine);
        for (name, source) in SOURCES {
            let text =
                values.iter().fold(source.to_string(), |text, (slot, value)| text.replace(slot, value));
            let text =
                format!("`timescale 1ns / 1ps\n`default_nettype none\n\n{text}\n`default_nettype wire\n");
            files.push(File { name: name.to_string(), text });
        }
        let synthesis = match floorplan::pins(&self.board.file.device, &self.machine) {
            // The last step renames the multipliers.
            Some(pins) => format!("{SYNTHESIS} -run :check\n{pins}{SYNTHESIS} -run check:"),
            None => SYNTHESIS.into(),
        };
        let script = format!("{}{MAPPING}\n{synthesis} -json {NETLIST}\n", reads(&files));
        files.push(File { name: SCRIPT.to_string(), text: script });
        files.push(File { name: CONSTRAINTS.to_string(), text: self.constraints() });
        files
    }

    fn constraints(&self) -> String {
        let (board, pins) = (&self.board.file, &self.board.file.pins);
        let mut text = format!("FREQUENCY PORT \"oscillator\" {} MHZ;\n", board.oscillator_mhz);
        let ports = [
            ("oscillator".to_string(), &pins.oscillator, "NONE"),
            ("uart_rx".to_string(), &pins.uart_rx, "UP"),
            ("uart_tx".to_string(), &pins.uart_tx, "UP"),
        ];
        // A port of one bit has no index in the netlist.
        let name =
            |bit| if pins.hold_low.len() == 1 { "held_low".into() } else { format!("held_low[{bit}]") };
        let held_low = pins.hold_low.iter().enumerate().map(|(bit, site)| (name(bit), site, "DOWN"));
        for (port, site, pull) in ports.into_iter().chain(held_low) {
            text += &format!("LOCATE COMP \"{port}\" SITE \"{site}\";\n");
            text += &format!("IOBUF PORT \"{port}\" IO_TYPE={} PULLMODE={pull};\n", pins.io_type);
        }
        text
    }
}
