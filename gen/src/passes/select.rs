//! Selects machine instructions. Conditions were arguments so far; here they go into the flag, the activity
//! mask, the switches and the aim, which are set only when they do not hold the right value already.

use meshwright_isa::{Feature, Machine, Op as MachineOp, Unit};

use crate::ir::{Arg, Class, Inst, Op, Program, Rewriter};

/// What the PEs' special state is known to hold.
#[derive(Default)]
struct State {
    flag: Option<Arg>,
    switches: Option<Arg>,
    aim: Vec<Arg>,
    /// None when every PE is active.
    mask: Option<Arg>,
}

pub fn run(program: &mut Program, machine: &Machine) {
    let mut state = State::default();
    program.rewrite(|out, inst| {
        let guard = (inst.op == Op::CopyWhere).then(|| inst.args[1]);
        if guard != state.mask {
            let op = if guard.is_some() { MachineOp::Mask } else { MachineOp::Unmask };
            out.push(Op::Word(op), &[], guard.as_slice());
            state.mask = guard;
        }
        // Under a fold, anything but PE code ends a loop over the banks, and the banks share one flag.
        let in_pes = inst.op.is_pure() && out.names.class(inst.results[0]) == Class::Pe;
        if matches!(inst.op, Op::Entry | Op::Label(_) | Op::Call(_)) || machine.fold > 1 && !in_pes {
            state = State { mask: state.mask, ..State::default() };
        }
        state.select(out, inst, machine);
    });
}

impl State {
    fn set_flag(&mut self, out: &mut Rewriter<'_>, condition: Arg) {
        if self.flag.replace(condition) != Some(condition) {
            out.word(MachineOp::Test, &[condition, Arg::Imm(1)]);
        }
    }

    fn select(&mut self, out: &mut Rewriter<'_>, inst: Inst, machine: &Machine) {
        let (results, args) = (&inst.results[..], &inst.args[..]);
        match inst.op {
            Op::Word(MachineOp::Sel) => {
                self.set_flag(out, args[2]);
                out.push(inst.op, results, &args[..2]);
            }
            Op::Word(op) if op.spec().unit == Unit::Bus => {
                if machine.network.has(Feature::Switches) && self.switches.replace(args[2]) != Some(args[2]) {
                    out.push(Op::Word(MachineOp::Switch), &[], &args[2..]);
                }
                if machine.network.has(Feature::Crossbar) && self.aim != args[2..] {
                    self.aim = args[2..].to_vec();
                    self.aim.iter().for_each(|&word| out.push(Op::Word(MachineOp::Aim), &[], &[word]));
                }
                self.set_flag(out, args[1]);
                out.push(inst.op, results, &args[..1]);
            }
            Op::Word(op) if op.spec().effects.writes_flag => {
                self.flag = Some(Arg::Value(results[0]));
                out.code.push(inst);
            }
            Op::Chain(first) => {
                let further = if first == MachineOp::Add { MachineOp::Adc } else { MachineOp::Sbc };
                for (k, (&result, pair)) in results.iter().zip(args.chunks(2)).enumerate() {
                    out.push(Op::Word(if k == 0 { first } else { further }), &[result], pair);
                }
            }
            Op::Compare(op) => {
                let (lower, top) = args.split_at(args.len() - 2);
                for (k, pair) in lower.chunks(2).enumerate() {
                    out.word(if k == 0 { MachineOp::Sub } else { MachineOp::Sbc }, pair);
                }
                out.push(
                    Op::Word(if op == MachineOp::Lt { MachineOp::Ltc } else { MachineOp::Ltuc }),
                    results,
                    top,
                );
                self.flag = Some(Arg::Value(results[0]));
            }
            Op::Exchange => {
                for (&result, &word) in results.iter().zip(args) {
                    out.push(Op::Word(MachineOp::Xchg), &[result], &[word, args[results.len()]]);
                }
            }
            // Inactive PEs keep the old value, so it counts as read.
            Op::CopyWhere => out.push(Op::Word(MachineOp::Mov), results, &[args[0], Arg::Value(results[0])]),
            Op::BranchAny(wanted, to) => {
                self.set_flag(out, args[0]);
                out.push(Op::Branch(if wanted { MachineOp::Bany } else { MachineOp::Bnone }, to), &[], &[]);
            }
            _ => out.code.push(inst),
        }
    }
}
