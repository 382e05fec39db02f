//! The work that the tiles are given: steps, each of which fills one plane from others.

use meshwright_isa::Axis;

/// Where a plane lies in every tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub u16);

impl Slot {
    /// The plane of zeros, which is never written.
    pub const ZERO: Slot = Slot(0);

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// A plane, or one word for every PE.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    Plane(Slot),
    Word(u32),
}

/// What a step computes from its operands `a`, `b` and `c`. A carry or a truth value is 0 or 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// Nothing: no one reads the result.
    Skip,
    Fill,
    Add,
    AddWithCarry,
    Carry,
    CarryWithCarry,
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
    /// `a` where `c` is not 0, else `b`.
    Select,
    Less,
    LessUnsigned,
    AtLeast,
    AtLeastUnsigned,
    LessWithBorrow,
    LessUnsignedWithBorrow,
    AtLeastWithBorrow,
    AtLeastUnsignedWithBorrow,
    Equal,
    Unequal,
    Test,
    /// `a` of the lane whose number differs in bit `b`.
    Swap,
    /// Bit `b` of the column.
    ColBit,
    /// Bit `b` of the row.
    RowBit,
    /// The row, shifted right by `b`.
    Row,
    /// The column, shifted right by `b`.
    Col,
    /// The index, shifted right by `b`.
    Index,
}

/// Work within each tile. `out` is none of the operands.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub kernel: Kernel,
    pub out: Slot,
    pub a: Slot,
    pub b: Source,
    pub c: Slot,
}

/// Which writers may share a bus segment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BusRule {
    Any,
    Agreeing,
    One,
}

/// One use of the buses.
#[derive(Clone, Copy)]
pub(crate) struct Bus {
    /// Not 0 in the PEs that write.
    pub writers: Slot,
    /// None while every switch is closed.
    pub switches: Option<Slot>,
    pub rule: BusRule,
    /// For the report of a breach.
    pub cycle: u64,
    pub address: u32,
}

/// How words pass between tiles.
#[derive(Clone, Copy)]
pub(crate) enum Passage {
    /// From the tile whose number along the axis differs in this bit.
    Swap(u32),
    /// From the PE this much further along the axis.
    Shift(i32),
    Bus(Bus),
}

/// Work across the tiles of each strip. `out` is none of the operands.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    /// How many of the batch's steps come before it.
    pub after: usize,
    pub passage: Passage,
    pub out: Slot,
    pub a: Slot,
}

/// Work in which words travel between tiles along one axis only, so that each strip of tiles along that axis
/// can do all of it without waiting for another.
pub(crate) struct Batch {
    pub axis: Axis,
    pub steps: Vec<Step>,
    pub crossings: Vec<Crossing>,
}

impl Batch {
    /// Takes out the skipped steps, once, so that no tile has to pass over them.
    pub fn drop_skipped(&mut self) {
        let mut crossings = self.crossings.iter_mut().peekable();
        let mut kept = 0;
        for seen in 0..self.steps.len() {
            while let Some(crossing) = crossings.next_if(|crossing| crossing.after == seen) {
                crossing.after = kept;
            }
            self.steps[kept] = self.steps[seen];
            kept += usize::from(self.steps[seen].kernel != Kernel::Skip);
        }
        crossings.for_each(|crossing| crossing.after = kept);
        self.steps.truncate(kept);
    }
}
