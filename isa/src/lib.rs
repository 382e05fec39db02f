//! What the compiler, the model and the hardware agree on: the machine description, the instruction
//! table with its timing, the assembler, and the program image.
//!
//! ```
//! use meshwright_isa::{Machine, assemble, disassemble};
//!
//! let source = "
//!     .input  value, r0, u8
//!     .output sum,   r1, u9
//!     get.w r1, r0, 1     ; the value of the PE to the west
//!     add   r1, r1, r0
//!     halt";
//! let image = assemble("pairs.s", source, |stated| Ok(stated.unwrap_or(Machine::default())))?;
//! assert!(disassemble(&image).contains("add r1, r1, r0"));
//! # Ok::<(), meshwright_isa::AssemblyError>(())
//! ```

mod assembler;
mod column;
mod disassembler;
mod format;
mod image;
mod instruction;
mod machine;
mod machine_error;
mod message;
mod network;
mod outcome;
mod place;
mod shape;
mod table;
pub mod timing;
mod transfer;

pub use assembler::{AssemblyError, assemble};
pub use column::{Column, Plane};
pub use disassembler::{disassemble, hex_listing};
pub use image::{Image, ImageError, Layout, Phase, Port};
pub use instruction::{Instruction, Operand, Reg, ScalarReg, encoding};
pub use machine::Machine;
pub use machine_error::MachineError;
pub use network::Network;
pub use outcome::{Outcome, Stop};
pub use place::Place;
pub use shape::{Axis, Shape};
pub use table::{Effects, Feature, FieldA, FieldB, FieldD, Op, Spec, Unit};
