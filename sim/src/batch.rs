//! The work that the tiles are given: steps within each tile, and crossings between them.

use meshwright_isa::Axis;

/// A plane of every tile: a word for each PE. Registers get theirs when they are first written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub u16);

impl Slot {
    /// Zeros. It is never written.
    pub const ZERO: Slot = Slot(0);
    /// The [`Step::word`] of the step that is running.
    pub const IMMEDIATE: Slot = Slot(1);
    pub const FLAG: Slot = Slot(2);
    pub const CARRY: Slot = Slot(3);
    pub const ACTIVE: Slot = Slot(4);
    /// True in the lanes that are PEs of the base.
    pub const PRESENT: Slot = Slot(5);
    pub const SWITCHES: Slot = Slot(6);
    pub const BUS: Slot = Slot(7);
    /// A result that only the active PEs are to take.
    pub const RESULT: Slot = Slot(8);
    /// What one step of an instruction leaves for the next.
    pub const TEMPORARY: Slot = Slot(9);
    /// An operand that was one line, in every row.
    pub const SPREAD: Slot = Slot(10);
    /// How many of these there are.
    pub const FIXED: usize = 11;

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// What a step computes from its operands `a` and `b`, and the truth `c`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// `a`.
    Move,
    Add,
    AddWithCarry,
    Sub,
    SubWithBorrow,
    And,
    Or,
    Xor,
    Mul,
    MulHighUnsigned,
    MulHighSigned,
    MulHighMixed,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    /// `a` where `c` holds, else `b`.
    Select,
    Less,
    LessUnsigned,
    LessWithBorrow,
    LessUnsignedWithBorrow,
    Equal,
    Test,
    /// The row, shifted right by the step's word.
    Row,
    /// The column, likewise.
    Col,
    /// The index, likewise.
    Index,
    /// The bit of the row that the step's word names.
    RowBit,
    /// That of the column.
    ColBit,
    /// `a` of the PE whose row differs in that bit.
    SwapRows,
    /// `a` of the PE whose column does.
    SwapCols,
    /// The batch's bus of that number, whose segments lie within a tile.
    Bus,
}

impl Kernel {
    /// Whether `a` and `b` may change places; in a selection, if `c` is turned round too.
    #[inline(always)]
    pub fn commutes(self) -> bool {
        use Kernel::*;
        matches!(
            self,
            Add | AddWithCarry
                | And
                | Or
                | Xor
                | Mul
                | MulHighUnsigned
                | MulHighSigned
                | Select
                | Equal
                | Test
        )
    }
}

/// Work within each tile. `out` may be an operand too.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub kernel: Kernel,
    /// Turns a comparison's result round.
    pub negated: bool,
    pub out: Slot,
    /// Where a sum's carry goes, or a second copy of a comparison's truth; [`Slot::ZERO`] for nowhere.
    pub also: Slot,
    pub a: Slot,
    pub b: Slot,
    pub c: Slot,
    pub word: u32,
}

impl Step {
    pub const fn new(kernel: Kernel, out: Slot, a: Slot, word: u32) -> Step {
        Step { kernel, negated: false, out, also: Slot::ZERO, a, b: Slot::IMMEDIATE, c: Slot::ZERO, word }
    }

    pub fn copy(out: Slot, a: Slot) -> Step {
        Step::new(Kernel::Move, out, a, 0)
    }

    pub fn select(out: Slot, c: Slot, a: Slot, b: Slot) -> Step {
        Step { b, c, ..Step::new(Kernel::Select, out, a, 0) }
    }
}

/// Which writers may share a bus segment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BusRule {
    Any,
    Agreeing,
    One,
}

/// How the switches cut the buses of one axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Segments {
    /// Every bus into aligned runs of 2 to this power, as in compiled programs.
    Aligned(u32),
    /// In some other way, by the switches in this plane.
    Ragged(Slot),
}

/// One use of the buses.
#[derive(Clone, Copy)]
pub(crate) struct Bus {
    pub axis: Axis,
    pub segments: Segments,
    pub rule: BusRule,
    pub out: Slot,
    pub a: Slot,
    /// True in the PEs that write, and perhaps in lanes that are no PE.
    pub writers: Slot,
    /// For the report of a breach.
    pub cycle: u64,
    pub address: u32,
}

/// How words pass between tiles.
#[derive(Clone, Copy)]
pub(crate) enum Passage {
    /// From the tile whose number along the axis differs in this bit.
    Swap(u32),
    /// From the PE this much further along the axis. `out` is not `a`.
    Shift(i32),
    /// The batch's bus of this number.
    Bus(usize),
}

/// Work across the tiles of each strip along `axis`.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    /// How many of the batch's steps come before it.
    pub after: usize,
    pub axis: Axis,
    pub passage: Passage,
    pub out: Slot,
    pub a: Slot,
}

/// The sides of a rectangle of tiles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Extent {
    pub down: usize,
    pub across: usize,
}

impl Extent {
    pub const ONE: Extent = Extent { down: 1, across: 1 };

    pub fn tiles(self) -> usize {
        self.down * self.across
    }

    /// The strips of at most `length` tiles in a mesh of this extent.
    pub fn strip(self, axis: Axis, length: usize) -> Extent {
        match axis {
            Axis::Row => Extent { down: 1, across: self.across.min(length) },
            Axis::Col => Extent { down: self.down.min(length), across: 1 },
        }
    }

    pub fn max(self, other: Extent) -> Extent {
        Extent { down: self.down.max(other.down), across: self.across.max(other.across) }
    }
}

/// Work in which no word leaves its block of tiles, so that each block can do all of it without waiting for
/// another.
pub(crate) struct Batch {
    pub block: Extent,
    pub steps: Vec<Step>,
    pub crossings: Vec<Crossing>,
    pub buses: Vec<Bus>,
}
