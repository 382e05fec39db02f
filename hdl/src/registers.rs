//! The host port's register map. The Verilog, the C header and the manual are all made from this table.

use meshwright_isa::Network;

/// What the host may do with a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Read it.
    Read,
    /// Write it.
    Write,
    /// Both.
    ReadWrite,
}

/// A named number of the map: a register's byte address, a command or a status bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Its name in the Verilog, the header and the manual.
    pub name: &'static str,
    /// The number.
    pub value: u32,
    /// What it means.
    pub summary: &'static str,
}

macro_rules! entries {
    ($($value:literal $name:ident $summary:literal;)*) => {
        $(#[doc = $summary] pub const $name: u32 = $value;)*

        /// All of them, in order.
        pub const ALL: &[$crate::registers::Entry] =
            &[$($crate::registers::Entry { name: stringify!($name), value: $value, summary: $summary },)*];
    };
}

macro_rules! registers {
    ($($value:literal $name:ident $access:ident $summary:literal;)*) => {
        entries! { $($value $name $summary;)* }

        /// What the host may do at a byte address, if a register is there.
        pub fn access(address: u32) -> Option<Access> {
            match address {
                $($value => Some(Access::$access),)*
                _ => None,
            }
        }
    };
}

registers! {
    0x00 IDENTITY        Read      "0x4d575254, which spells MWRT.";
    0x04 VERSION         Read      "The version of this map and of the instruction set: 1.";
    0x08 HARDWARE_HASH   Read      "The CRC-32 of the next six, as text: the network's name and five numbers, with a blank between.";
    0x0c NETWORK         Read      "From 0: mesh, broadcast, reconfigurable, hypercube, tree, pyramid, mesh-of-trees, pram.";
    0x10 ROWS            Read      "Rows of PEs.";
    0x14 COLS            Read      "Columns of PEs.";
    0x18 WORD_BITS       Read      "Bits in a PE register.";
    0x1c REGISTERS       Read      "Registers in each PE.";
    0x20 PROGRAM_WORDS   Read      "Instructions that the program memory holds.";
    0x24 COMMAND         Write     "Takes a command.";
    0x28 STATUS          Read      "The status bits.";
    0x2c TRAP_CODE       Read      "The code of the trap that ended the last run, else 0.";
    0x30 CYCLES_LOW      Read      "The cycles of the last run, or of this one so far: bits 0 to 31.";
    0x34 CYCLES_HIGH     Read      "Bits 32 to 63 of them.";
    0x38 IRQ_ENABLE      ReadWrite "Bit 0 lets the interrupt out.";
    0x3c IRQ_PENDING     ReadWrite "Bit 0 is set by a halt or a trap. Writing 1, or START, clears it.";
    0x40 PROGRAM_ADDRESS ReadWrite "Where the next instruction is stored.";
    0x44 PROGRAM_LOW     Write     "Bits 0 to 31 of the next instruction.";
    0x48 PROGRAM_HIGH    Write     "Bits 32 to 63. Stores the instruction and adds 1 to PROGRAM_ADDRESS.";
    0x4c FIRST_REGISTER  ReadWrite "The first PE register of the next transfer.";
    0x50 REGISTER_COUNT  ReadWrite "How many PE registers it moves.";
    0x54 STOP_ADDRESS    Read      "The address of the halt or trap that ended the last run, else 0.";
}

/// What can be written to [`COMMAND`].
pub mod command {
    entries! {
        1 START  "Runs the program from address 0.";
        2 ABORT  "Ends the run or the transfer, if there is one.";
        3 LOAD   "Fills the range of PE registers from s_axis.";
        4 UNLOAD "Sends the range of PE registers to m_axis.";
    }
}

/// The bits of [`STATUS`], as masks.
pub mod status {
    entries! {
        0x01 BUSY    "A run or a transfer is under way.";
        0x02 RUNNING "It is a run.";
        0x04 HALTED  "The last run ended with halt.";
        0x08 TRAPPED "The last run ended with a trap.";
        0x10 ILLEGAL "That trap was an opcode that the machine lacks.";
        0x20 ABORTED "The last run was ended by ABORT.";
        0x40 FRAMING "In the last LOAD, tlast was not on the last word alone.";
    }
}

/// The addresses that `meshwright_mapped` adds.
pub mod mapped {
    entries! {
        0xf0 STREAM      "A write sends a word to s_axis, and a read takes one from m_axis.";
        0xf4 STREAM_LAST "A write sends a word with tlast.";
    }
}

/// What [`IDENTITY`] reads.
pub const IDENTITY_VALUE: u32 = 0x4d57_5254;

/// What [`VERSION`] reads.
pub const VERSION_VALUE: u32 = 1;

/// What [`TRAP_CODE`] reads after an opcode that the machine lacks.
pub const ILLEGAL_TRAP_CODE: u16 = 0xffff;

/// What [`NETWORK`] reads on a machine with this network.
pub fn network_code(network: Network) -> u32 {
    Network::ALL.iter().take_while(|&&other| other != network).count() as u32
}

/// The registers, the commands and the status bits as Markdown tables.
pub fn markdown() -> String {
    let mut text = String::from("| address | register | access | holds |\n|---|---|---|---|\n");
    for Entry { name, value, summary } in ALL {
        let access = match access(*value) {
            Some(Access::Read) => "read",
            Some(Access::Write) => "write",
            _ => "both",
        };
        text += &format!("| {value:#04x} | `{name}` | {access} | {summary} |\n");
    }
    for (heading, entries) in [("value | command", command::ALL), ("mask | status", status::ALL)] {
        text += &format!("\n| {heading} | means |\n|---|---|---|\n");
        for Entry { name, value, summary } in entries {
            text += &format!("| {value:#04x} | `{name}` | {summary} |\n");
        }
    }
    text
}
