//! Makes room when the arrays do not fit. Where most are alive, the narrow ones that are idle are packed end to
//! end, from their last use until their next.
//!
//! ```text
//! (last uses of v1, of 5 bits, and v2, of 8)
//! Banks(Each): v3 = v1 << 8 | v2
//! ...
//! Banks(Each): v1 = v3 >> 8, v2 = v3 & 0xff
//! ```

use std::{cmp::Reverse, ops::Range};

use meshwright_isa::Op::{And, Or, Peek, Sar, Shl, Shr};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::banked::Banked;
use crate::ir::{
    Arg, Arg::Imm, Block, Class, Inst, Op, Rewriter, Role, Turns, Value, ValueInfo, Width, walk,
};

/// For each place between instructions, a number for the branches that pass over it. Code between two places with the
/// same number is entered only at the first and left only at the second.
fn contexts(code: &[Inst]) -> Vec<u64> {
    use std::hash::BuildHasher;
    let place =
        |(at, inst): (usize, &Inst)| if let Op::Label(label) = inst.op { Some((label, at)) } else { None };
    let labels: FxHashMap<_, _> = code.iter().enumerate().filter_map(place).collect();
    let mut changes = vec![0; code.len() + 1];
    for (at, inst) in code.iter().enumerate() {
        if let Op::Branch(_, to) = inst.op {
            [at, labels[&to]].into_iter().for_each(|end| changes[end + 1] ^= FxBuildHasher.hash_one(at));
        }
    }
    let change = |context: &mut u64, change: &u64| {
        *context ^= change;
        Some(*context)
    };
    changes.iter().scan(0, change).collect()
}

/// For each of `values` that instruction `at` does not name, the places round it up to the nearest that do.
fn idle_spans(code: &[Inst], at: usize, values: &[Value]) -> Vec<(Value, Range<usize>)> {
    let mut spans: FxHashMap<Value, Range<usize>> =
        values.iter().map(|&value| (value, 1..code.len() - 1)).collect();
    for (place, inst) in code.iter().enumerate() {
        walk(std::slice::from_ref(inst), &mut |inner| {
            for value in inner.reads().chain(inner.results.iter().copied()) {
                spans.entry(value).and_modify(|span| match place <= at {
                    true => span.start = place + 1,
                    false => span.end = span.end.min(place),
                });
            }
        });
    }
    spans.into_iter().filter(|(_, span)| span.start <= at).collect()
}

/// The code with each loop's writes to the arrays that are `alive` after it put last. An array can then take the
/// registers of any that the loop reads for the last time.
pub fn with_stores_last(out: &mut Rewriter<'_>, alive: &[Vec<Value>]) -> Block {
    let mut code = out.code.clone();
    let loops = code.iter_mut().filter(|inst| !inst.regions.is_empty()).zip(alive);
    for (inst, alive) in loops.filter(|(inst, _)| inst.op != Op::Banks(Turns::Pairs)) {
        let (body, mut latest) = (&mut inst.regions[0], FxHashMap::<Value, Value>::default());
        for inner in body.iter_mut() {
            for arg in &mut inner.args {
                *arg = arg.value().and_then(|value| latest.get(&value)).map_or(*arg, |&own| own.into());
            }
            for result in &mut inner.results {
                let info = out.names.info(*result);
                if info.class == Class::Pe && info.role != Role::Carried {
                    let own = out.names.add(ValueInfo { role: Role::Temporary, ..info });
                    latest.insert(std::mem::replace(result, own), own);
                }
            }
        }
        let phase = body[body.len() - 1].phase;
        body.extend(alive.iter().filter_map(|array| {
            Some(Inst::new(Op::Copy, &[*array], &[(*latest.get(array)?).into()], phase))
        }));
    }
    code
}

/// The most values that are packed together, and so must all be idle at once.
const MOST_IN_A_BUNDLE: usize = 9;

/// Packs those of the `alive` arrays that are idle at instruction `at`, until `excess` are free. Says whether any is.
pub fn run(
    out: &mut Rewriter<'_>,
    at: usize,
    alive: &[Value],
    mut excess: usize,
    banked: &mut Banked,
    word_bits: u32,
) -> bool {
    let mut idle = idle_spans(&out.code, at, alive);
    idle.retain(|&(value, _)| out.names.info(value).width.bits < word_bits);
    // Those that are needed last go first, and together.
    idle.sort_by_key(|(value, span)| (Reverse(span.end), span.start, *value));
    let (contexts, phase, mut loops) = (contexts(&out.code), out.code[at].phase, Vec::new());
    for bundle in idle.chunks(MOST_IN_A_BUNDLE) {
        let values: Vec<Value> = bundle.iter().map(|(value, _)| *value).collect();
        let bits: u32 = values.iter().map(|&value| out.names.info(value).width.bits).sum();
        let freed = values.len() - bits.div_ceil(word_bits) as usize;
        let (first, last) = bundle
            .iter()
            .fold((0, usize::MAX), |(first, last), (_, span)| (span.start.max(first), span.end.min(last)));
        let latest: FxHashMap<u64, usize> = (at + 1..=last).map(|end| (contexts[end], end)).collect();
        let spans = (first..=at).filter_map(|start| Some(start..*latest.get(&contexts[start])?));
        if let Some(span) = spans.max_by_key(Range::len).filter(|_| freed > 0 && excess > 0) {
            let mut body = Rewriter { names: out.names, code: Vec::new(), phase };
            let words = pack(&mut body, &values, word_bits);
            loops.push((span.start, std::mem::take(&mut body.code)));
            unpack(&mut body, &values, &words, word_bits);
            loops.push((span.end, body.code));
            excess = excess.saturating_sub(freed);
        }
    }
    loops.sort_by_key(|&(place, _)| Reverse(place));
    for same in loops.chunk_by(|one, next| one.0 == next.0) {
        let body: Block = same.iter().flat_map(|(_, body)| body.clone()).collect();
        body.iter().for_each(|inst| banked.add(inst.results[0]));
        insert(&mut out.code, same[0].0, body, same[0].0 <= at);
    }
    !loops.is_empty()
}

/// Packing joins the loop before `place` if it can, and unpacking the loop after. What only that loop needs is then no
/// array at all.
fn insert(code: &mut Block, place: usize, body: Block, is_packing: bool) {
    let host = &mut code[place - usize::from(is_packing)];
    let is_peeked = |inst: &Inst| {
        inst.op == Op::Word(Peek) && body.iter().any(|step| inst.args[0] == step.results[0].into())
    };
    match (host.op, host.regions.first_mut()) {
        (Op::Banks(turns), Some(inner)) if turns != Turns::Pairs && !inner.iter().any(is_peeked) => {
            let at = if is_packing { inner.len() } else { 0 };
            inner.splice(at..at, body);
        }
        _ => {
            let inst = Inst::new(Op::Banks(Turns::Each), &[], &[], body[0].phase);
            code.insert(place, Inst { regions: vec![body], ..inst });
        }
    }
}

fn pack(out: &mut Rewriter<'_>, values: &[Value], word_bits: u32) -> Vec<Arg> {
    let (mut words, mut offset) = (vec![Imm(0)], 0);
    for &value in values {
        let bits = out.names.info(value).width.bits;
        let low = out.word(And, &[value.into(), Imm((1 << bits) - 1)]);
        let (last, raised) = (words.len() - 1, out.word(Shl, &[low, Imm(offset % word_bits)]));
        match offset == word_bits {
            true => words.push(raised),
            false => words[last] = out.word(Or, &[words[last], raised]),
        }
        offset = offset % word_bits + bits;
        if offset > word_bits {
            offset -= word_bits;
            words.push(out.word(Shr, &[low, Imm(bits - offset)]));
        }
    }
    words
}

fn unpack(out: &mut Rewriter<'_>, values: &[Value], words: &[Arg], word_bits: u32) {
    let mut next = 0;
    for &value in values {
        let (Width { bits, signed }, word, offset) =
            (out.names.info(value).width, (next / word_bits) as usize, next % word_bits);
        let on_top = match (offset + bits).checked_sub(word_bits) {
            None | Some(0) => out.word(Shl, &[words[word], Imm(word_bits - offset - bits)]),
            Some(over) => {
                let halves = [
                    out.word(Shr, &[words[word], Imm(over)]),
                    out.word(Shl, &[words[word + 1], Imm(word_bits - over)]),
                ];
                out.word(Or, &halves)
            }
        };
        out.push(Op::Word(if signed { Sar } else { Shr }), &[value], &[on_top, Imm(word_bits - bits)]);
        next += bits;
    }
}
