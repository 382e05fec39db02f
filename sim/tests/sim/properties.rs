//! Random programs on shapes of one tile, of many, and of parts of tiles.

use meshwright_isa::{
    Feature, FieldA, FieldB, FieldD, Image, Instruction, Machine, Network, Op, Operand, Plane, Reg, Unit,
};
use meshwright_sim::{Model, Options, SimError, State, noise, run};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use crate::plain::Plain;

const REGISTERS: u16 = 16;

fn machine(rng: &mut StdRng, shapes: &[(u32, u32)]) -> Machine {
    let (rows, cols) = *shapes.choose(rng).unwrap();
    let share = |network: &Network| if network.has(Feature::Switches) { 4 } else { 1 };
    let (network, word_bits) =
        (*Network::ALL.choose_weighted(rng, share).unwrap(), 8 << rng.random_range(0..3));
    let (rows, cols) = match network.base_around(rows, cols) {
        (64.., 64..) if network.has(Feature::Trees) => (32, 32),
        sides => sides,
    };
    let erew = network == Network::Pram && rng.random();
    Machine { network, rows, cols, word_bits, erew, registers: REGISTERS.into(), ..Machine::default() }
}

fn instruction(rng: &mut StdRng, machine: &Machine) -> Instruction {
    let runs = |op: &&Op| {
        machine.network.has(op.spec().needs) && !matches!(op.spec().unit, Unit::Scalar | Unit::Control)
    };
    let ops: Vec<&Op> = Op::ALL.iter().filter(runs).collect();
    let op = **ops.choose_weighted(rng, |op| if op.spec().unit == Unit::Local { 1 } else { 2 }).unwrap();
    let spec = op.spec();
    let numbers =
        [rng.random_range(0..4), rng.random_range(0..14), rng.random_range(0..70), rng.random(), u32::MAX];
    let b = match spec.b {
        FieldB::None => Operand::Imm(0),
        FieldB::Any if rng.random_bool(0.7) => Operand::Reg(Reg(rng.random_range(0..REGISTERS))),
        _ => Operand::Imm(*numbers.choose(rng).unwrap()),
    };
    let mut register = |named: bool| if named { rng.random_range(0..REGISTERS) } else { 0 };
    Instruction { op, d: register(spec.d == FieldD::Reg), a: register(spec.a == FieldA::Reg), b }
}

/// An instruction, or a run of them that the model has a shortcut for and that chance would seldom give.
fn idiom(rng: &mut StdRng, machine: &Machine) -> Vec<Instruction> {
    let [d, a, b] = [(); 3].map(|()| rng.random_range(0..REGISTERS));
    let (number, of) = (Operand::Imm, |register| Operand::Reg(Reg(register)));
    let mut any = |ops: &[Op]| *ops.choose(rng).unwrap();
    let (shift, comparison) =
        (any(&[Op::Shl, Op::Shr, Op::And]), any(&[Op::Eq, Op::Ne, Op::Ltu, Op::Geu, Op::Test]));
    let (reader, position) =
        (any(&[Op::Or, Op::And, Op::Xor, Op::Sel, comparison]), any(&[Op::Row, Op::Col]));
    let bus = if position == Op::Col { any(&[Op::RowBus, Op::RowOr]) } else { any(&[Op::ColBus, Op::ColOr]) };
    let [small, word] = [rng.random_range(0..12), rng.random()];
    let last = *[of(a), number(small % 3), number(word)].choose(rng).unwrap();
    let rows = match rng.random_range(0..12) {
        0 => vec![
            (Op::Shl, d, b, number(word)),
            (shift, d, d, number(word >> 8)),
            (Op::Shr, a, a, number(small)),
            (reader, d, d, last),
        ],
        1 => vec![(comparison, d, b, of(a)), (Op::Side, a, 0, number(small)), (reader, d, d, last)],
        2 => vec![(Op::Side, d, 0, number(small)), (Op::Sel, a, a, of(b)), (Op::Sel, d, b, last)],
        3 => vec![
            (Op::Unmask, 0, 0, number(0)),
            (Op::Index, d, 0, number(0)),
            (Op::Mul, d, d, number(word | 1)),
        ],
        // Buses that are cut only between tiles, at one end of them or the other.
        4 if machine.network.has(Feature::Switches) && d != a => {
            let (end, axis) = (small % 2, 2 * u32::from(position == Op::Row));
            vec![
                (Op::Unmask, 0, 0, number(0)),
                (position, d, 0, number(0)),
                (Op::And, d, d, number(15)),
                (Op::Eq, d, d, number(15 * end)),
                (Op::Or, d, a, number(15 ^ 1 << (axis + end))),
                (Op::Sel, d, d, number(15)),
                (Op::Switch, 0, 0, of(d)),
                (Op::Ltu, d, a, number(machine.word_mask() / 20)),
                (bus, d, b, number(0)),
            ]
        }
        // Aligned segments with one writer or many, of words or of truths, and a setting that comes back.
        5 | 6 if machine.network.has(Feature::Switches) && d != a && d != b => {
            let (within, axis) = ((1 << (small / 2)) - 1, 2 * u32::from(position == Op::Row));
            let (end, writer) = (small % 2, *[Op::Eq, Op::Eq, Op::Geu].choose(rng).unwrap());
            let mut rows = vec![
                (position, d, 0, number(0)),
                (Op::And, d, d, number(within)),
                (Op::Eq, a, d, number(within * end)),
                (Op::Mov, a, 0, number(15 ^ 1 << (axis + end))),
                (Op::Sel, a, a, number(15)),
                (Op::Switch, 0, 0, of(a)),
                (*[Op::Row, Op::Col, Op::Side].choose(rng).unwrap(), b, 0, number(0)),
                (*[comparison, Op::Add, Op::Sel].choose(rng).unwrap(), b, b, last),
                (writer, d, d, number(word & within)),
                (bus, *[a, b, d].choose(rng).unwrap(), b, number(0)),
                (Op::Switch, 0, 0, last),
                (Op::Switch, 0, 0, of(a)),
                (bus, b, b, number(0)),
            ];
            rows.splice(..0, rng.random_bool(0.8).then_some((Op::Unmask, 0, 0, number(0))));
            rows
        }
        _ => return vec![instruction(rng, machine)],
    };
    rows.into_iter().map(|(op, d, a, b)| Instruction { op, d, a, b }).collect()
}

fn registers() -> Vec<Reg> {
    (0..REGISTERS).map(Reg).collect()
}

#[test]
fn the_fast_path_equals_a_plain_reading_of_the_table() {
    let shapes =
        [(1, 1), (1, 7), (3, 5), (8, 8), (16, 16), (2, 64), (50, 3), (17, 35), (32, 32), (48, 16), (40, 70)];
    let mut breaches = 0;
    for seed in 0..850 {
        let rng = &mut StdRng::seed_from_u64(seed);
        let machine = machine(rng, &shapes);
        let mut program: Vec<_> = (0..20).flat_map(|_| idiom(rng, &machine)).collect();
        let start: Vec<Plane> =
            registers().into_iter().map(|register| noise(&machine, seed, register)).collect();
        let mut plain = Plain::new(machine, &start);
        program.iter().for_each(|instruction| plain.execute(instruction));
        program.push(Instruction::bare(Op::Halt));
        let image = Image::new(machine, program);
        let expected = |register: Reg| plain.pes.iter().map(move |pe| pe.registers[usize::from(register.0)]);

        let options = Options { noise: Some(seed), check_buses: false, ..Options::default() };
        for Plane { register, words } in run(&image, &[], &registers(), &options).unwrap().planes {
            let in_base: Vec<u32> = expected(register).take(machine.pes()).collect();
            assert_eq!(words, in_base, "seed {seed}, {register} on {machine}");
        }
        if machine.height() > 0 {
            let mut model = Model::new(&image, &[], &options).unwrap();
            while model.step().unwrap().stop.is_none() {}
            for register in registers() {
                let words = model.read_all(State::Register(register)).unwrap();
                assert_eq!(words, Vec::from_iter(expected(register)), "seed {seed}, {register} on {machine}");
            }
        }
        let checked = run(&image, &start, &[], &Options::default());
        assert_eq!(
            matches!(checked, Err(SimError::Bus(_) | SimError::Crossbar(_))),
            plain.breached,
            "seed {seed}"
        );
        breaches += u32::from(plain.breached);
    }
    assert!((30..600).contains(&breaches), "{breaches} programs broke a bus rule");
}

/// A loop over banks around PE instructions, some of which the flags decide to skip.
fn program_with_branches(rng: &mut StdRng, machine: &Machine) -> Vec<Instruction> {
    let branch = |op, d, target| Instruction { op, d, a: 0, b: Operand::Imm(target) };
    let mut program: Vec<_> = std::iter::repeat_with(|| idiom(rng, machine)).flatten().take(120).collect();
    for (address, op) in [(40, Op::Bany), (80, Op::Bnone)] {
        program[address] = branch(op, 0, address as u32 + 4);
    }
    program.extend([branch(Op::Next, 4, 0), Instruction::bare(Op::Halt)]);
    program
}

#[test]
fn the_fast_path_equals_stepping_with_any_number_of_threads() {
    for seed in 0..64 {
        let rng = &mut StdRng::seed_from_u64(seed);
        let machine = machine(rng, &[(3, 5), (16, 16), (100, 150), (128, 256)]);
        let image = Image::new(machine, program_with_branches(rng, &machine));
        let options =
            Options { noise: Some(seed), check_buses: seed % 4 == 0, threads: 1, ..Options::default() };

        let mut model = Model::new(&image, &[], &options).unwrap();
        let stop =
            std::iter::repeat_with(|| model.step()).find_map(|cycle| cycle.map(|c| c.stop).transpose());
        let stepped = stop.unwrap().map(|stop| {
            let read = |register| Plane { register, words: model.read(State::Register(register)).unwrap() };
            (stop, registers().into_iter().map(read).collect::<Vec<_>>(), model.cycles())
        });
        for threads in [1, 2, 3, 7] {
            let fast = run(&image, &[], &registers(), &Options { threads, ..options.clone() });
            let fast = fast.map(|outcome| (outcome.stop, outcome.planes, outcome.cycles));
            assert!(fast == stepped, "seed {seed}, {threads} threads, {machine}");
        }
    }
}
