//! The planes of one tile of N x N PEs.

use std::cell::Cell;

use super::truth::Truth;
use super::vector::{is_zero, lanes, line_by_line};
use super::word::Word;
use crate::batch::Slot;

/// How a plane's words are kept. Conditions and what a bus has spread take a line, not N.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Every row is the first.
    Line,
    /// 0 or 1 in each PE, as a [`Truth`] in the first lines.
    Truth,
    Full,
}

/// Aligned for the widest vectors. Its lines are cells, because a step's result may be one of its operands.
#[repr(align(64))]
struct Plane<W, const N: usize>([Cell<[W; N]>; N]);

pub(super) struct Tile<W, const N: usize> {
    planes: Vec<Plane<W, N>>,
    forms: Vec<Cell<Form>>,
    /// The row, column and index of its first PE.
    pub row: u32,
    pub col: u32,
    pub index: u32,
}

impl<W: Word, const N: usize> Tile<W, N> {
    /// A tile of zeros, with address space for `expected` planes.
    pub fn new([row, col, index]: [u32; 3], present: Truth<W, N>, expected: usize) -> Self {
        let mut tile = Tile { planes: Vec::with_capacity(expected), forms: Vec::new(), row, col, index };
        tile.grow(Slot::FIXED);
        tile.set_truth(Slot::FLAG, Truth::NONE);
        tile.set_truth(Slot::CARRY, Truth::NONE);
        tile.set_truth(Slot::PRESENT, present);
        tile
    }

    #[inline(always)]
    pub fn grow(&mut self, planes: usize) {
        if self.planes.len() < planes {
            self.planes.resize_with(planes, || Plane([[W::ZERO; N]; N].map(Cell::new)));
            self.forms.resize(planes, Cell::new(Form::Line));
        }
    }

    #[inline(always)]
    pub fn form(&self, slot: Slot) -> Form {
        self.forms[slot.index()].get()
    }

    #[inline(always)]
    pub fn lines(&self, slot: Slot) -> &[Cell<[W; N]>; N] {
        &self.planes[slot.index()].0
    }

    #[inline(always)]
    pub fn set_form(&self, slot: Slot, form: Form) {
        self.forms[slot.index()].set(form);
    }

    /// A plane of the form [`Form::Truth`]. Words of 8 bits take two lines for it.
    #[inline(always)]
    pub fn truth(&self, slot: Slot) -> Truth<W, N> {
        let (low, high) = (self.lines(slot)[0].get(), self.lines(slot)[1].get());
        let high = |col: usize| if W::BITS < N as u32 { high[col].into() << 8 } else { 0 };
        Truth(lanes(|col| W::Bits::cut(low[col].into() | high(col))))
    }

    #[inline(always)]
    pub fn set_truth(&self, slot: Slot, truth: Truth<W, N>) {
        self.set_form(slot, Form::Truth);
        self.lines(slot)[0].set(lanes(|col| W::cut(truth.0[col].into())));
        if W::BITS < N as u32 {
            self.lines(slot)[1].set(lanes(|col| W::cut(truth.0[col].into() >> 8)));
        }
    }

    /// A plane as a truth, if it can be seen at a glance that its words are all 0 or 1.
    #[inline(always)]
    pub fn as_truth(&self, slot: Slot) -> Option<Truth<W, N>> {
        match self.form(slot) {
            Form::Truth => Some(self.truth(slot)),
            Form::Line => {
                let line = self.lines(slot)[0].get();
                let is_small = is_zero::<W, N>(lanes(|col| line[col].shift_right(1)));
                if is_small { Some(Truth::in_cols(|col| line[col] != W::ZERO)) } else { None }
            }
            Form::Full => None,
        }
    }

    #[inline(always)]
    pub fn set_line(&self, slot: Slot, line: [W; N]) {
        self.set_form(slot, Form::Line);
        self.lines(slot)[0].set(line);
    }

    /// Sets every line from its row.
    #[inline(always)]
    pub fn set_lines(&self, slot: Slot, line: impl Fn(usize) -> [W; N]) {
        for (row, out) in self.lines(slot).iter().enumerate() {
            out.set(line(row));
            line_by_line();
        }
        self.set_form(slot, Form::Full);
    }

    /// Turns a truth into words.
    #[inline(always)]
    pub fn widen(&self, slot: Slot) {
        if self.form(slot) == Form::Truth {
            let (truth, ones) = (self.truth(slot), [W::cut(1); N]);
            if truth.is_same_in_every_row() {
                self.set_line(slot, truth.keep(0, ones));
            } else {
                self.set_lines(slot, |row| truth.keep(row, ones));
            }
        }
    }

    /// A row of a plane that is no truth.
    #[inline(always)]
    pub fn line(&self, slot: Slot, row: usize) -> [W; N] {
        self.lines(slot)[if self.form(slot) == Form::Full { row % N } else { 0 }].get()
    }

    /// A row of any plane.
    #[inline(always)]
    pub fn words(&self, slot: Slot, row: usize) -> [W; N] {
        if self.form(slot) == Form::Truth {
            self.truth(slot).keep(row, [W::cut(1); N])
        } else {
            self.line(slot, row)
        }
    }

    #[inline(always)]
    pub fn copy(&self, out: Slot, from: Slot) {
        if out != from {
            let (form, from) = (self.form(from), self.lines(from));
            self.set_form(out, form);
            let out = self.lines(out);
            form.each_line::<N>(|row| out[row].set(from[row].get()));
        }
    }
}

impl Form {
    /// Calls `work` for each line that a plane of this form may use.
    #[inline(always)]
    pub fn each_line<const N: usize>(self, mut work: impl FnMut(usize)) {
        if self == Form::Full {
            for row in 0..N {
                work(row);
                line_by_line();
            }
        } else {
            work(0);
            work(1);
        }
    }
}
