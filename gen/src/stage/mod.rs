//! The language that kernels are written in. Running a kernel records its IR.

pub mod banks;

mod arithmetic;
mod blocks;
mod boolean;
mod bus;
mod cells;
mod checks;
mod control;
mod crossbar;
mod int;
mod layout;
mod mesh;
mod origin;
mod pack;
mod ports;
mod record;
mod scalar;
mod subroutine;
mod target;
mod tracer;
mod values;
mod var;

pub use bus::{Switches, bus, bus_or};
pub(crate) use control::count;
pub use control::{
    choose, choose_by_any, count_down, count_up, if_any, if_uniform, phase, repeat, trap_if_any, while_any,
};
pub use crossbar::{fetch, store};
pub use mesh::{Direction, col, dimensions, exchange, grid, index, neighbour, pes, row, side};
pub(crate) use mesh::{axis_mask, cycles_per_word, exchange_words, height, relative};
pub(crate) use pack::Packed;
pub use ports::{input, output, use_layout};
pub(crate) use record::less_or;
pub use record::{Maybe, Record, equal, less, lesser, select};
pub use scalar::Test;
pub use subroutine::subroutine;
pub use target::machine;
pub(crate) use target::{require, require_feature};
pub(crate) use tracer::trace;
pub use values::{Bool, Int, Scalar};
pub use var::{Var, when};

pub(crate) mod hooks {
    pub use super::{blocks::Open, origin::set_origin, subroutine::numbered_subroutine, tracer::first_error};
}
