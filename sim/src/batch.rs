//! The work that the tiles are given: steps, each of which fills one plane from others.

use meshwright_isa::Axis;

/// A plane of every tile. An even one holds a word for each PE, and an odd one a truth: a byte that is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub u16);

impl Slot {
    /// The two planes of zeros, which are never written.
    pub const ZERO: Slot = Slot(0);
    pub const FALSE: Slot = Slot(1);

    pub fn is_truth(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its number among the planes of its kind.
    pub fn index(self) -> usize {
        (self.0 / 2).into()
    }
}

/// How many planes there are of each kind.
#[derive(Clone, Copy)]
pub(crate) struct Counts {
    pub words: usize,
    pub truths: usize,
}

/// A plane, or one word for every PE.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Plane(Slot),
    Word(u32),
}

/// A word rotated left and then masked, which is what any run of logical shifts and masks comes to.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, packed)]
pub(crate) struct Field {
    pub turn: u8,
    pub mask: u32,
}

/// What a step computes from its operands `a` and `b`, and the truth `c`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// Nothing: no one reads the result.
    Skip,

    // These make words.
    Fill,
    /// `c` as a word.
    Widen,
    /// A field of `a`.
    Extract(Field),
    /// A field of `a` or a field of `b`.
    Join(Field, Field),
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
    ShiftRightSigned,
    /// `a` where `c` holds, else `b`.
    Select,
    /// `a` of the lane whose number differs in bit `b`.
    Swap,
    /// The row, shifted right by `b`.
    Row,
    /// The column, shifted right by `b`.
    Col,
    /// The index, shifted right by `b`.
    Index,

    // These make truths.
    Carry,
    CarryWithCarry,
    Less,
    LessUnsigned,
    LessWithBorrow,
    LessUnsignedWithBorrow,
    Equal,
    Test,
    /// Bit `b` of the column.
    ColBit,
    /// Bit `b` of the row.
    RowBit,
    /// Bit `a + 2b` of this table, for truths `a` and `b`.
    Table(u8),
    /// The truth `a` where `c` holds, else the truth `b`.
    Choose,
}

/// Work within each tile. `out` is none of the operands.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub kernel: Kernel,
    /// Turns a comparison's result round, or the condition of [`Kernel::Select`].
    pub negated: bool,
    pub out: Slot,
    pub a: Slot,
    pub b: Source,
    pub c: Slot,
    /// Whether this is the last that is ever read of `a`, and of `b`.
    pub spent: [bool; 2],
}

impl Step {
    /// A step that has yet to be given its `out`.
    #[inline]
    pub fn new(kernel: Kernel, a: Slot, b: Source) -> Step {
        Step { kernel, negated: false, out: Slot::ZERO, a, b, c: Slot::FALSE, spent: [false; 2] }
    }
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
    /// True in the PEs that write.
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

/// Work across the tiles of each strip along `axis`. `out` is none of the operands.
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

    /// The blocks of a mesh of this extent that keep a passage within them.
    pub fn block_for(self, axis: Axis, passage: &Passage) -> Extent {
        let length = if let Passage::Swap(bit) = passage { 2 << bit } else { usize::MAX };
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
