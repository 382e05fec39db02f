//! One turn of a bank loop, written out for the several banks that it serves.

use meshwright_isa::Op as MachineOp;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Arg, Arg::Imm, Block, Class, Inst, Op, Rewriter, Role, Value, ValueInfo};
use crate::passes::{dead_code, dead_stores, specialise};

/// Where a turn runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Base {
    /// In bank 0: it is the only turn.
    Zero,
    /// In a bank that it does not need to know.
    Unnamed,
    /// In the bank that this scalar holds.
    Counter(Value),
}

/// What stays the same for all the loops of a function.
pub struct Context<'a> {
    pub functions: &'a [Block],
    pub word_bits: u32,
    /// Values that one instruction makes from no register.
    pub remade: FxHashMap<Value, Inst>,
}

pub struct Turn<'a, 'b> {
    out: &'a mut Rewriter<'b>,
    context: &'a Context<'a>,
    base: Base,
    /// The bits in which the turn's banks differ.
    lane_bits: u32,
    elements: FxHashMap<(u32, u32), Value>,
    /// What stands in the turn for a value that stays in bank 0.
    proxies: FxHashMap<Value, Value>,
    /// What the body's own values are in the current lane.
    own: FxHashMap<Value, Arg>,
    /// Which word of the bank's number a value is.
    numbers: FxHashMap<Value, u32>,
    lane: u32,
}

/// The code for `body` in each of `lanes`, between two fences. The writes to other banks follow, as `Put`s.
pub fn write(
    out: &mut Rewriter<'_>,
    context: &Context<'_>,
    body: &[Inst],
    lanes: &[u32],
    base: Base,
) -> Block {
    let (outer, (fence, body)) =
        (std::mem::take(&mut out.code), body.split_last().expect("it ends with a fence"));
    let (elements, proxies, own, numbers) = Default::default();
    let lane_bits = lanes.iter().fold(0, |bits, lane| bits | lane);
    let mut turn = Turn { out, context, base, lane_bits, elements, proxies, own, numbers, lane: 0 };
    for &lane in lanes {
        turn.lane = lane;
        turn.own.clear();
        body.iter().for_each(|inst| turn.instruction(inst));
    }
    let results = body.iter().flat_map(|inst| &inst.results).copied();
    let mut carried: Vec<Value> =
        results.filter(|&cell| turn.out.names.info(cell).role == Role::Carried).collect();
    carried.sort_unstable();
    carried.dedup();
    if let Base::Counter(bank) = base {
        for &cell in &carried {
            let last = turn.out.compute(Op::Copy, Class::Pe, &[turn.proxies[&cell].into()]);
            turn.out.push(Op::Put, &[cell], &[last, bank.into()]);
        }
    }
    let Turn { out, elements, .. } = turn;
    let needed: FxHashSet<u32> = fence.reads().filter_map(|array| out.names.array(array)).collect();
    let mut elements: Vec<Value> = elements.into_values().collect();
    elements.sort_unstable();
    let is_needed = |element: &Value| out.names.array(*element).is_some_and(|array| needed.contains(&array));
    let kept: Vec<Value> = elements.iter().copied().filter(is_needed).collect();

    let plain = std::mem::replace(&mut out.code, outer);
    let mut code = specialise::block(&plain, context.functions, out.names, context.word_bits);
    dead_stores::block(&mut code, &mut kept.iter().copied().chain(carried).collect(), out.names);
    dead_code::drop_unread(&mut code, out.names);
    let (puts, mut code): (Block, Block) = code.into_iter().partition(|inst| inst.op == Op::Put);
    if let Some(first) = code.first().or(puts.first()) {
        let kept: Vec<Arg> = kept.into_iter().map(Arg::from).collect();
        code.insert(0, Inst::new(Op::Fence, &elements, &[], first.phase));
        code.push(Inst::new(Op::Fence, &[], &kept, fence.phase));
    }
    [code, puts].concat()
}

impl Turn<'_, '_> {
    fn element(&mut self, array: u32, lane: u32) -> Value {
        let info = ValueInfo::new(Class::Pe, Role::Element { array, lane });
        *self.elements.entry((array, lane)).or_insert_with(|| self.out.names.add(info))
    }

    /// `value` from outside the loop, where the turn can read it.
    fn proxy(&mut self, value: Value) -> Value {
        let (Base::Counter(bank), Class::Pe) = (self.base, self.out.names.class(value)) else {
            return self.remade(value).unwrap_or(value);
        };
        if let Some(known) = self.proxies.get(&value).copied().or_else(|| self.remade(value)) {
            return known;
        }
        let info = self.out.names.info(value);
        let mut proxy = self.out.names.add(ValueInfo { role: Role::Temporary, ..info });
        self.out.push(Op::Word(MachineOp::Peek), &[proxy], &[value.into(), bank.into()]);
        if info.role == Role::Carried {
            let cell = self.out.names.add(info);
            self.out.push(Op::Copy, &[cell], &[proxy.into()]);
            proxy = cell;
        }
        self.proxies.insert(value, proxy);
        proxy
    }

    fn remade(&mut self, value: Value) -> Option<Value> {
        let inst = self.context.remade.get(&value).filter(|_| self.base != Base::Zero)?;
        let again = self.out.names.add(self.out.names.info(value));
        self.out.push(inst.op, &[again], &inst.args);
        Some(again)
    }

    /// Where the current lane has `value`.
    fn place(&mut self, value: Value) -> Arg {
        match (self.out.names.array(value), self.own.get(&value)) {
            (Some(array), _) => self.element(array, self.lane).into(),
            (_, Some(&own)) => own,
            _ => self.proxy(value).into(),
        }
    }

    fn load(&mut self, place: Arg) -> Arg {
        match place.value().filter(|&value| self.out.names.is_cell(value)) {
            Some(cell) => {
                let word =
                    self.out.names.add(ValueInfo { role: Role::Temporary, ..self.out.names.info(cell) });
                self.out.push(Op::Copy, &[word], &[place]);
                word.into()
            }
            None => place,
        }
    }

    fn read(&mut self, arg: Arg) -> Arg {
        let place = arg.value().map_or(arg, |value| self.place(value));
        self.load(place)
    }

    fn define(&mut self, result: Value, word: Arg) {
        if matches!(self.out.names.info(result).role, Role::Temporary | Role::Variable) {
            self.own.insert(result, word);
        } else if let Arg::Value(cell) = self.place(result) {
            self.out.push(Op::Copy, &[cell], &[word]);
        }
    }

    /// Word `word` of the number of the turn's first bank.
    fn base_word(&mut self, word: u32) -> Arg {
        let Base::Counter(bank) = self.base else { return Imm(0) };
        self.out.scalar(MachineOp::Sshr, &[bank.into(), Imm(word * self.context.word_bits)])
    }

    fn instruction(&mut self, inst: &Inst) {
        self.out.phase = inst.phase;
        let (lane, lane_bits, word_bits) = (self.lane, self.lane_bits, self.context.word_bits);
        let array_of = |value: Value| self.out.names.array(value).expect("other banks are seen in arrays");
        let word = match (inst.op, &inst.args[..]) {
            (Op::Copy, &[from]) => self.read(from),
            (Op::BankNumber, &[Imm(word)]) => {
                self.numbers.insert(inst.results[0], word);
                let base = self.base_word(word);
                self.out.word(MachineOp::Or, &[base, Imm(lane >> (word * word_bits))])
            }
            // A bit of the number is known to the lane, or else is the same in all lanes.
            (Op::Word(MachineOp::Test), &[Arg::Value(number), Imm(mask)])
                if self.out.names.array(number).is_none() && self.numbers.get(&number) == Some(&0) =>
            {
                let base = self.base_word(0);
                let in_base = self.out.word(MachineOp::Test, &[base, Imm(mask & !lane_bits)]);
                if lane & mask == 0 { in_base } else { Imm(1) }
            }
            (Op::Word(MachineOp::Peek), &[Arg::Value(array), Imm(distance)]) => {
                let other = self.element(array_of(array), lane ^ distance);
                self.load(other.into())
            }
            (Op::Word(MachineOp::Peek), &[Arg::Value(array), distance]) => {
                let (own, distance) = (self.element(array_of(array), lane), self.read(distance));
                self.out.word(MachineOp::Peek, &[own.into(), distance])
            }
            // Nothing reads it.
            (Op::Put, _) if self.out.names.array(inst.results[0]).is_none() => return,
            (Op::Put, &[word, Imm(distance)]) => {
                let (other, word) =
                    (self.element(array_of(inst.results[0]), lane ^ distance), self.read(word));
                return self.out.push(Op::Copy, &[other], &[word]);
            }
            (Op::Put, &[word, distance]) => {
                let role = Role::Element { array: array_of(inst.results[0]), lane };
                let (other, args) = (
                    self.out.names.add(ValueInfo::new(Class::Pe, role)),
                    [word, distance].map(|arg| self.read(arg)),
                );
                return self.out.push(Op::Put, &[other], &args);
            }
            (op, args) => {
                let args: Vec<Arg> = args.iter().map(|&arg| self.read(arg)).collect();
                let names = &mut self.out.names;
                let fresh =
                    |&result: &Value| names.add(ValueInfo { role: Role::Temporary, ..names.info(result) });
                let results: Vec<Value> = inst.results.iter().map(fresh).collect();
                self.out.push(op, &results, &args);
                return inst
                    .results
                    .iter()
                    .zip(results)
                    .for_each(|(&result, word)| self.define(result, word.into()));
            }
        };
        self.define(inst.results[0], word);
    }
}
