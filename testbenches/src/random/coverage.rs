//! The cases that random programs should reach on a machine, and those that they have.

use std::collections::BTreeSet;
use std::fmt;

use meshwright_isa::{Feature, FieldA, FieldB, FieldD, Machine, Op, Unit};

/// Dependences are told apart up to this many instructions back, which is past the end of the pipeline.
pub(super) const FURTHEST: usize = 4;

/// Something that an instruction reads and an earlier one wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Through {
    RegisterA,
    RegisterB,
    Scalar,
    Carry,
    Flag,
    Activity,
    Switches,
    Aim,
    Bank,
}

/// One case to reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Case {
    /// The class of the third operand.
    Operand(Op, &'static str),
    /// A corner value in the second operand of an active PE.
    Corner(Op, &'static str),
    Active(Op, &'static str),
    Dependence(Reader, Through, usize),
    Branch(Op, bool),
    Link(Op, &'static str),
    /// The writers on a segment, and whether it is the whole bus.
    Bus(Op, &'static str, bool),
    /// How many of those that take part aim at one PE.
    Crossbar(Op, &'static str),
}

/// Who reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reader {
    Local,
    Link,
    Bus,
    Sequencer,
}

impl Reader {
    pub fn of(op: Op) -> Reader {
        match op.spec().unit {
            Unit::Local => Reader::Local,
            Unit::Link => Reader::Link,
            Unit::Bus => Reader::Bus,
            Unit::Scalar | Unit::Control => Reader::Sequencer,
        }
    }
}

pub(super) const OPERANDS: [&str; 3] = ["a register", "a scalar", "a number or nothing"];
pub(super) const CORNERS: [&str; 4] = ["0", "all ones", "the least signed word", "the greatest signed word"];
pub(super) const ACTIVE: [&str; 3] = ["no PE", "some PEs", "every PE"];
pub(super) const HOPS: [&str; 4] = ["no hop", "one hop", "several hops", "past the mesh"];
pub(super) const RELATIVES: [&str; 4] = ["to relative 0", "to relative 1", "to relative 2", "to relative 3"];
pub(super) const AIMING: [&str; 3] = ["no PE", "one PE", "several PEs"];
pub(super) const WRITERS: [&str; 4] = ["no writer", "one writer", "writers that agree", "writers that clash"];

/// What `op` can read.
pub(super) fn reads(op: Op, machine: &Machine) -> impl Iterator<Item = Through> + use<> {
    let (spec, in_pes) = (op.spec(), Reader::of(op) != Reader::Sequencer);
    let scalar = spec.a == FieldA::Scalar
        || spec.d == FieldD::ScalarInOut
        || matches!(spec.b, FieldB::Any | FieldB::Uniform);
    let all = [
        (Through::RegisterA, spec.a == FieldA::Reg),
        (Through::RegisterB, spec.b == FieldB::Any),
        (Through::Scalar, scalar),
        (Through::Carry, spec.effects.reads_carry),
        (Through::Flag, spec.effects.reads_flag),
        (Through::Activity, in_pes || spec.effects.reads_flag),
        (Through::Switches, spec.unit == Unit::Bus && machine.network.has(Feature::Switches)),
        (Through::Aim, spec.unit == Unit::Bus && machine.network.has(Feature::Crossbar)),
        (Through::Bank, spec.d == FieldD::Reg || op == Op::Next),
    ];
    all.into_iter().filter_map(|(through, read)| read.then_some(through))
}

/// The PEs along the way that a link or bus instruction goes.
pub(super) fn length(op: Op, machine: &Machine) -> u32 {
    if matches!(op, Op::GetW | Op::GetE | Op::RowBus | Op::RowOr) { machine.cols } else { machine.rows }
}

/// Every case of `op` that can happen on `machine`.
fn cases(op: Op, machine: &Machine) -> Vec<Case> {
    let spec = op.spec();
    let classes = match spec.b {
        FieldB::Any => &OPERANDS[..],
        FieldB::Uniform => &OPERANDS[1..],
        FieldB::None | FieldB::Target => &OPERANDS[2..],
    };
    let mut cases: Vec<Case> = classes.iter().map(|class| Case::Operand(op, class)).collect();
    for through in reads(op, machine) {
        cases.extend((1..=FURTHEST).map(|distance| Case::Dependence(Reader::of(op), through, distance)));
    }
    if spec.a == FieldA::Reg {
        cases.extend(CORNERS.map(|corner| Case::Corner(op, corner)));
    }
    if Reader::of(op) != Reader::Sequencer {
        let possible = ACTIVE.into_iter().filter(|&share| share != ACTIVE[1] || machine.pes() > 1);
        cases.extend(possible.map(|share| Case::Active(op, share)));
    }
    if spec.b == FieldB::Target && op.falls_through() && op != Op::Call {
        cases.extend([false, true].map(|taken| Case::Branch(op, taken)));
    }
    let along = length(op, machine);
    if matches!(op, Op::Parent | Op::Child) {
        cases.extend(RELATIVES.map(|relative| Case::Link(op, relative)));
    } else if spec.unit == Unit::Link {
        let goes_far = machine.network.has(Feature::Links) && machine.rows.max(machine.cols) > 2;
        let possible = match op {
            Op::Xchg => [false, machine.pes() > 1, goes_far, true],
            _ => [true, along > 1, along > 2, along < Machine::MAX_SIDE],
        };
        cases.extend(
            HOPS.into_iter().zip(possible).filter(|(_, can)| *can).map(|(hops, _)| Case::Link(op, hops)),
        );
    }
    if matches!(op, Op::Fetch | Op::Store) {
        cases.extend(AIMING.into_iter().take(machine.pes() + 1).map(|aiming| Case::Crossbar(op, aiming)));
    } else if spec.unit == Unit::Bus {
        let longest_part = if machine.network.has(Feature::Switches) { along - 1 } else { 0 };
        for (whole, pes) in [(true, along), (false, longest_part)] {
            let possible = WRITERS.into_iter().zip([1, 1, 2, 2]).filter(|&(_, needed)| pes >= needed);
            cases.extend(possible.map(|(writers, _)| Case::Bus(op, writers, whole)));
        }
    }
    cases
}

/// How much of what can happen on a machine has happened.
#[derive(Clone, Debug)]
pub struct Coverage {
    goals: BTreeSet<Case>,
    reached: BTreeSet<Case>,
}

impl Coverage {
    pub(super) fn new(machine: &Machine) -> Coverage {
        let ops = Op::ALL.iter().filter(|op| machine.network.has(op.spec().needs));
        Coverage { goals: ops.flat_map(|&op| cases(op, machine)).collect(), reached: BTreeSet::new() }
    }

    pub(super) fn reach(&mut self, case: Case) {
        self.reached.insert(case);
    }

    /// For each kind of case: its name, how many were reached, and how many there are.
    pub fn groups(&self) -> Vec<(&'static str, usize, usize)> {
        let goals: Vec<&Case> = self.goals.iter().collect();
        let reached = |cases: &[&Case]| cases.iter().filter(|case| self.reached.contains(case)).count();
        let groups = goals.chunk_by(|one, other| one.group() == other.group());
        groups.map(|cases| (cases[0].group(), reached(cases), cases.len())).collect()
    }

    /// The cases that were not reached, in words.
    pub fn missed(&self) -> Vec<String> {
        self.goals.difference(&self.reached).map(Case::to_string).collect()
    }
}

impl Case {
    fn group(&self) -> &'static str {
        match self {
            Case::Operand(..) => "instruction x operand class",
            Case::Corner(..) => "instruction x corner value",
            Case::Active(..) => "instruction x active PEs",
            Case::Dependence(..) => "dependence distance",
            Case::Branch(..) => "branch direction",
            Case::Link(..) => "link distance",
            Case::Bus(..) => "bus shape",
            Case::Crossbar(..) => "crossbar load",
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |op: Op| op.spec().mnemonic;
        match *self {
            Case::Operand(op, class) => write!(f, "`{}` with {class} as b", name(op)),
            Case::Corner(op, corner) => write!(f, "`{}` with {corner} as a", name(op)),
            Case::Active(op, share) => write!(f, "`{}` with {share} active", name(op)),
            Case::Dependence(reader, through, distance) => {
                write!(
                    f,
                    "a {reader:?} instruction that depends through {through:?} on the one {distance} before"
                )
            }
            Case::Branch(op, taken) => {
                write!(f, "`{}` {}", name(op), if taken { "taken" } else { "not taken" })
            }
            Case::Link(op, hops) => write!(f, "`{}` going {hops}", name(op)),
            Case::Crossbar(op, aiming) => write!(f, "`{}` with {aiming} aiming at one", name(op)),
            Case::Bus(op, writers, whole) => {
                write!(
                    f,
                    "`{}` with {writers} on {}",
                    name(op),
                    if whole { "a whole bus" } else { "part of a bus" }
                )
            }
        }
    }
}
