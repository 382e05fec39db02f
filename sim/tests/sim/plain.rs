//! The instruction table read in the plainest way: one PE at a time, in wide integers, with no tiles.

use std::collections::HashMap;

use meshwright_isa::{Axis, FieldB, Instruction, Machine, Network, Op, Operand, Place, Plane};

#[derive(Clone)]
pub struct Pe {
    pub registers: Vec<u32>,
    carry: bool,
    flag: bool,
    active: bool,
    switches: u32,
    aim: u32,
    place: Place,
}

pub struct Plain {
    machine: Machine,
    pub pes: Vec<Pe>,
    numbers: HashMap<Place, usize>,
    /// For each index, the PEs that are active, flagged and aim at it.
    suitors: HashMap<u32, Vec<usize>>,
    /// Whether a rule of the buses or the crossbar has been broken.
    pub breached: bool,
}

impl Plain {
    /// `planes` holds the first registers, in order.
    pub fn new(machine: Machine, planes: &[Plane]) -> Plain {
        let pe = |(number, place): (usize, Place)| {
            let registers =
                planes.iter().map(|plane| plane.words.get(number).copied().unwrap_or(0)).collect();
            Pe { registers, carry: false, flag: false, active: true, switches: 15, aim: 0, place }
        };
        let (pes, numbers) =
            (machine.places().enumerate().map(pe).collect(), machine.places().zip(0..).collect());
        Plain { machine, pes, numbers, suitors: HashMap::new(), breached: false }
    }

    /// The PE that links along rows and columns lead to, from `from`.
    fn linked(&self, from: Place, row: i64, col: i64) -> Option<Place> {
        let to = Place { row: row.try_into().ok()?, col: col.try_into().ok()?, ..from };
        (to == from || from.height == 0 || self.machine.network == Network::Pyramid).then_some(to)
    }

    fn parent(&self, Place { height, row, col, tree }: Place, named: Axis) -> Place {
        let shape = self.machine.shape();
        let ((row, col), tree) = match (self.machine.network, tree.unwrap_or(named)) {
            (Network::Tree, _) => (shape.position(shape.index(row, col) / 2), None),
            (Network::Pyramid, _) => (shape.position(shape.index(row, col) / 4), None),
            (_, Axis::Row) => ((row, col / 2), Some(Axis::Row)),
            (_, Axis::Col) => ((row / 2, col), Some(Axis::Col)),
        };
        Place { height: height + 1, row, col, tree }
    }

    fn child(&self, Place { height, row, col, tree }: Place, which: u32) -> Option<Place> {
        let shape = self.machine.shape();
        let (row, col) = match (self.machine.network, tree) {
            (_, Some(Axis::Row)) => (row, 2 * col + which % 2),
            (_, Some(Axis::Col)) => (2 * row + which % 2, col),
            (Network::Pyramid, _) => shape.position(4 * shape.index(row, col) + which % 4),
            _ => shape.position(2 * shape.index(row, col) + which % 2),
        };
        Some(Place { height: height.checked_sub(1)?, row, col, tree: tree.filter(|_| height > 1) })
    }

    fn at(&self, row: i64, col: i64) -> Option<&Pe> {
        let (rows, cols) = (i64::from(self.machine.rows), i64::from(self.machine.cols));
        ((0..rows).contains(&row) && (0..cols).contains(&col)).then(|| &self.pes[(row * cols + col) as usize])
    }

    /// The words written on the segment of the PE at `place`.
    fn segment(&self, place: (i64, i64), along_row: bool, a: usize) -> Vec<u32> {
        let (down, right, back, on) = if along_row { (0, 1, 1, 2) } else { (1, 0, 4, 8) };
        let pe = |steps: i64| self.at(place.0 + steps * down, place.1 + steps * right);
        let joined = |steps: &i64| {
            pe(*steps).zip(pe(steps + 1)).is_some_and(|(p, q)| p.switches & on != 0 && q.switches & back != 0)
        };
        let first = (1..).map(|steps| -steps).find(|steps| !joined(steps)).unwrap() + 1;
        let last = (0..).find(|steps| !joined(steps)).unwrap();
        (first..=last).filter_map(pe).filter(|pe| pe.active && pe.flag).map(|pe| pe.registers[a]).collect()
    }

    /// Runs a PE instruction that names no scalar register.
    pub fn execute(&mut self, instruction: &Instruction) {
        self.suitors.clear();
        for (number, pe) in self.pes.iter().enumerate().filter(|(_, pe)| pe.active && pe.flag) {
            self.suitors.entry(pe.aim).or_default().push(number);
        }
        let (next, breaches): (_, Vec<bool>) =
            (0..self.pes.len()).map(|pe| self.next(pe, instruction)).unzip();
        self.pes = next;
        self.breached |= breaches.contains(&true);
    }

    fn next(&self, number: usize, &Instruction { op, d, a: source, b }: &Instruction) -> (Pe, bool) {
        let (old, source) = (&self.pes[number], usize::from(source));
        let (bits, shape) = (self.machine.word_bits, self.machine.shape());
        let Place { row, col, height, .. } = old.place;
        let (r, c, index) = (i64::from(row), i64::from(col), shape.index(row, col));
        let b = i128::from(match b {
            Operand::Reg(register) => old.registers[usize::from(register.0)],
            Operand::Imm(value) if op.spec().b == FieldB::Any => value & self.machine.word_mask(),
            Operand::Imm(value) => value,
            Operand::Scalar(_) => unreachable!("there is no sequencer here"),
        });
        let (a, carry) = (i128::from(old.registers[source]), i128::from(old.carry));
        let signed = |word: i128| word - (word >> (bits - 1) << bits);
        let word_of = |value: u32| i128::from(value) >> (b % 4 * i128::from(bits));
        let word_at = |place: Option<Place>| {
            let number = place.and_then(|place| self.numbers.get(&place));
            number.map_or(0, |&number| i128::from(self.pes[number].registers[source]))
        };
        let get = |row, col| word_at(self.linked(old.place, row, col));
        let suitors = || self.suitors.get(&index).map_or(&[][..], Vec::as_slice);
        let (hops, distance) = (b as i64 % 1024, b % i128::from(bits));
        let (mut new, mut breach) = (old.clone(), false);
        let value = match op {
            Op::Add => a + b,
            Op::Adc => a + b + carry,
            Op::Sub => a - b,
            Op::Sbc => a - b - carry,
            Op::And => a & b,
            Op::Or => a | b,
            Op::Xor => a ^ b,
            Op::Mov => b,
            Op::Mul => a * b,
            Op::Mulhu => (a * b) >> bits,
            Op::Mulhs => (signed(a) * signed(b)) >> bits,
            Op::Mulhsu => (signed(a) * b) >> bits,
            Op::Shl => a << distance,
            Op::Shr => a >> distance,
            Op::Sar => signed(a) >> distance,
            Op::Sel => [b, a][usize::from(old.flag)],
            Op::Lt => (signed(a) < signed(b)).into(),
            Op::Ltu => (a < b).into(),
            Op::Ge => (signed(a) >= signed(b)).into(),
            Op::Geu => (a >= b).into(),
            Op::Ltc => (signed(a) < signed(b) + carry).into(),
            Op::Ltuc => (a < b + carry).into(),
            Op::Gec => (signed(a) >= signed(b) + carry).into(),
            Op::Geuc => (a >= b + carry).into(),
            Op::Eq => (a == b).into(),
            Op::Ne => (a != b).into(),
            Op::Test => (a & b != 0).into(),
            Op::Side => i128::from(index) >> (b % 32) & 1,
            Op::Row => word_of(row),
            Op::Col => word_of(col),
            Op::Index => word_of(index),
            Op::Peek => old.registers[source ^ (b as usize % old.registers.len())].into(),
            Op::GetN => get(r - hops, c),
            Op::GetS => get(r + hops, c),
            Op::GetW => get(r, c - hops),
            Op::GetE => get(r, c + hops),
            Op::Xchg => {
                let (row, col) = shape.position(index ^ 1 << (b % 32));
                get(row.into(), col.into())
            }
            Op::RowBus | Op::ColBus | Op::RowOr | Op::ColOr => {
                let words = self.segment((r, c), matches!(op, Op::RowBus | Op::RowOr), source);
                let may_agree = self.machine.network.has(Op::Switch.spec().needs);
                breach = matches!(op, Op::RowBus | Op::ColBus)
                    && words.windows(2).any(|pair| !may_agree || pair[0] != pair[1]);
                words.iter().fold(0, |all, word| all | word).into()
            }
            Op::Height => height.into(),
            Op::Parent => word_at(Some(self.parent(old.place, [Axis::Row, Axis::Col][b as usize % 2]))),
            Op::Child => word_at(self.child(old.place, b as u32)),
            Op::Fetch => {
                breach = self.machine.erew && suitors().len() > 1;
                let (row, col) = shape.position(old.aim);
                get(row.into(), col.into()) * i128::from(old.flag)
            }
            Op::Store => {
                breach = suitors().len() > 1;
                suitors().iter().fold(0, |all, &pe| all | self.pes[pe].registers[source]).into()
            }
            Op::Aim if old.active => {
                let aim = ((i128::from(old.aim) << bits) + b) % self.pes.len() as i128;
                return (Pe { aim: aim as u32, ..new }, false);
            }
            Op::Mask => return (Pe { active: a != 0, ..new }, false),
            Op::Unmask => return (Pe { active: true, ..new }, false),
            Op::Switch if old.active => return (Pe { switches: b as u32 & 15, ..new }, false),
            Op::Switch | Op::Aim => return (new, false),
            _ => unreachable!("{op:?} is the sequencer's"),
        };
        if old.active {
            new.registers[usize::from(d)] = value as u32 & self.machine.word_mask();
            new.carry = if op.spec().effects.writes_carry { value >> bits != 0 } else { old.carry };
            new.flag = if op.spec().effects.writes_flag { value != 0 } else { old.flag };
        }
        (new, breach)
    }
}
