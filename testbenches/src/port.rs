//! Host traffic that no program run makes: every address, every refusal, aborts, resets and bad framing.

use meshwright_hdl::registers::{self as map, Access, command, status};
use meshwright_isa::{Instruction, Op, Operand, Plane, Reg, encoding};
use meshwright_sim::noise;

use crate::harness::{Pace, Pins, Write};
use crate::host::{Host, OVERHEAD_CYCLES, every_register, program_writes};
use crate::{Rtl, RtlError, View};

type Checked = Result<(), RtlError>;

/// Long enough for a run to start, or for a short one to end.
const SETTLE: u32 = OVERHEAD_CYCLES as u32;

/// Where a reset leaves the registers that can change.
const AT_RESET: [(u32, u32); 10] = [
    (map::STATUS, 0),
    (map::TRAP_CODE, 0),
    (map::CYCLES_LOW, 0),
    (map::CYCLES_HIGH, 0),
    (map::IRQ_ENABLE, 0),
    (map::IRQ_PENDING, 0),
    (map::PROGRAM_ADDRESS, 0),
    (map::FIRST_REGISTER, 0),
    (map::REGISTER_COUNT, 0),
    (map::STOP_ADDRESS, 0),
];

impl Rtl {
    /// Holds the host port to its register map: with a host that never stalls, one that waits for each `valid`
    /// before it is ready, and two that stall at random.
    pub fn check_port(&self, seed: u64) -> Result<(), RtlError> {
        let erratic = |round: u32| Pace::Erratic((seed as u32).wrapping_mul(4).wrapping_add(2 * round));
        for (round, pace) in (0..).zip([Pace::Patient, Pace::Eager, erratic(0), erratic(1)]) {
            let seed = seed.wrapping_add(round);
            let mut host = self.power_up(View::Ports, Some(seed), None)?;
            host.harness.pace(pace)?;
            host.expect("at power-up", &AT_RESET)?;
            host.check_addresses()?;
            host.check_settings()?;
            host.check_endings()?;
            host.check_illegal_opcodes()?;
            host.check_interrupted_runs()?;
            host.check_transfers(seed)?;
            host.harness.close()?;
        }
        Ok(())
    }
}

fn with_b(op: Op, b: u32) -> u64 {
    Instruction { b: Operand::Imm(b), ..Instruction::bare(op) }.encode()
}

impl Host {
    fn expect(&mut self, when: &str, values: &[(u32, u32)]) -> Checked {
        let addresses: Vec<u32> = values.iter().map(|&(address, _)| address).collect();
        for (&(address, expected), found) in values.iter().zip(self.harness.try_read(&addresses)?) {
            if found != Some(expected) {
                let name =
                    map::ALL.iter().find(|entry| entry.value == address).map_or("", |entry| entry.name);
                let found = found.map_or("is refused".into(), |found| format!("reads {found:#x}"));
                return Err(RtlError::Port(format!("{when}, {name} {found} and should read {expected:#x}")));
            }
        }
        Ok(())
    }

    fn expect_pins(&mut self, when: &str, idle_cycles: u32, expected: Pins) -> Checked {
        match self.harness.pins_after(idle_cycles)? {
            found if found == expected => Ok(()),
            found => Err(RtlError::Port(format!("{when}, it shows {found:?} and should show {expected:?}"))),
        }
    }

    fn refuse(&mut self, writes: &[(u32, u32)]) -> Checked {
        let refused = |&(address, data)| Write { refused: true, ..Write::new(address, data) };
        self.harness.write_all(&writes.iter().map(refused).collect::<Vec<_>>())
    }

    fn launch(&mut self, program: &[u64]) -> Checked {
        self.harness.write_all(&program_writes(0, program.iter().copied()))?;
        self.harness.write(map::COMMAND, command::START)?;
        self.harness.pins_after(SETTLE).map(drop)
    }

    fn check_addresses(&mut self) -> Checked {
        let machine = self.machine;
        let fixed = [
            (map::VERSION, map::VERSION_VALUE),
            (map::NETWORK, map::network_code(machine.network)),
            (map::ROWS, machine.rows),
            (map::COLS, machine.cols),
            (map::WORD_BITS, machine.word_bits),
            (map::REGISTERS, machine.registers),
            (map::PROGRAM_WORDS, machine.program_words),
        ];
        self.expect("always", &fixed)?;
        let addresses: Vec<u32> = (0..256).collect();
        let replies = self.harness.try_read(&addresses)?;
        // Verilog from version 0.1 refuses every unaligned read, and users' edited copies of it must still pass.
        let reads_lanes = replies[1].is_some();
        for (address, &found) in (0..).zip(&replies) {
            let access = map::access(address);
            if address % 4 != 0 && reads_lanes {
                if found != replies[address as usize / 4 * 4] {
                    return Err(RtlError::Port(format!("reading {address:#04x} does not give its word")));
                }
            } else if found.is_some() != matches!(access, Some(Access::Read | Access::ReadWrite)) {
                let wrongly = if found.is_some() { "allowed" } else { "refused" };
                return Err(RtlError::Port(format!("reading {address:#04x} is {wrongly}")));
            }
            if matches!(access, None | Some(Access::Read)) {
                self.refuse(&[(address, 1)])?;
            } else {
                let partly = |strobes| Write { address, data: 1, strobes, refused: true };
                self.harness.write_all(&(0..15).map(partly).collect::<Vec<_>>())?;
            }
        }
        let unknown = (3..32).map(|bit| 1 << bit | command::START).chain([0, 5, 6, 7]);
        self.refuse(&unknown.map(|value| (map::COMMAND, value)).collect::<Vec<_>>())?;
        self.expect("after refused writes", &AT_RESET)
    }

    fn check_settings(&mut self) -> Checked {
        let (registers, words) = (self.machine.registers, self.machine.program_words);
        let settings = [
            (map::PROGRAM_ADDRESS, words - 1),
            (map::FIRST_REGISTER, registers - 1),
            (map::REGISTER_COUNT, registers),
        ];
        for (address, most) in settings {
            for value in [1, most / 3, most] {
                self.harness.write(address, value)?;
                self.expect("after a write", &[(address, value)])?;
            }
            let too_wide = (most.ilog2() + 2..32).map(|bit| (address, 1 << bit));
            self.refuse(&too_wide.collect::<Vec<_>>())?;
        }
        self.expect("after refused writes", &settings)?;

        self.harness.write(map::PROGRAM_HIGH, 0)?;
        self.refuse(&[(map::PROGRAM_HIGH, 0)])?;
        self.expect("after the last instruction", &[(map::PROGRAM_ADDRESS, words)])?;
        for (first, count) in [(0, 0), (1, registers), (registers - 1, 2), (registers - 1, registers)] {
            self.harness.write_all(&[
                Write::new(map::FIRST_REGISTER, first),
                Write::new(map::REGISTER_COUNT, count),
            ])?;
            self.refuse(&[(map::COMMAND, command::LOAD), (map::COMMAND, command::UNLOAD)])?;
        }
        self.harness.write(map::COMMAND, command::ABORT)?;
        self.expect("with nothing begun", &[(map::STATUS, 0)])
    }

    fn check_endings(&mut self) -> Checked {
        let [nop, halt] = [Op::Nop, Op::Halt].map(|op| with_b(op, 0));
        let (low, high) = (Pins::default(), Pins { irq: true, ..Pins::default() });
        self.launch(&[nop, with_b(Op::Trap, 0x1_a5c3)])?;
        let trapped = [
            (map::STATUS, status::TRAPPED),
            (map::TRAP_CODE, 0xa5c3),
            (map::STOP_ADDRESS, 1),
            (map::CYCLES_LOW, 6),
        ];
        self.expect("after a trap", &trapped)?;
        self.expect_pins("with the interrupt disabled", 2, low)?;
        self.harness.write_all(&[Write::new(map::IRQ_PENDING, 0), Write::new(map::IRQ_ENABLE, 1)])?;
        self.expect(
            "after a trap",
            &[(map::IRQ_PENDING, 1), (map::IRQ_ENABLE, 1), (map::PROGRAM_ADDRESS, 2)],
        )?;
        self.expect_pins("with the interrupt enabled", 2, high)?;
        self.harness
            .write_all(&[Write::new(map::IRQ_PENDING, 1), Write::new(map::COMMAND, command::ABORT)])?;
        self.expect_pins("with the interrupt cleared", 2, low)?;
        self.expect("after an ABORT with nothing to end", &trapped)?;

        self.launch(&[halt])?;
        self.expect(
            "after a halt",
            &[(map::STATUS, status::HALTED), (map::TRAP_CODE, 0), (map::CYCLES_LOW, 5)],
        )?;
        self.expect_pins("after a halt", 0, high)?;
        self.harness.write(map::IRQ_ENABLE, 0)?;
        self.expect_pins("with the interrupt disabled again", 2, low)?;
        self.launch(&[nop, with_b(Op::Trap, 7)])?;
        self.harness.write(map::IRQ_ENABLE, 1)?;
        self.harness.reset()?;
        self.expect("after a reset", &AT_RESET)?;
        self.harness.write(map::COMMAND, command::START)?;
        self.expect_pins("after a reset and a run", SETTLE, low)?;
        self.expect("running the program from before the reset", &[(map::TRAP_CODE, 7)])
    }

    fn check_illegal_opcodes(&mut self) -> Checked {
        let network = self.machine.network;
        for opcode in
            (0..128).filter(|&code| Op::from_opcode(code).is_none_or(|op| !network.has(op.spec().needs)))
        {
            self.launch(&[
                with_b(Op::Nop, 0),
                u64::from(opcode) << encoding::OPCODE_SHIFT,
                with_b(Op::Halt, 0),
            ])?;
            let trapped = [
                (map::STATUS, status::TRAPPED | status::ILLEGAL),
                (map::TRAP_CODE, map::ILLEGAL_TRAP_CODE.into()),
                (map::STOP_ADDRESS, 1),
            ];
            self.expect(&format!("after opcode {opcode:#04x}"), &trapped)?;
        }
        Ok(())
    }

    fn refuse_while_busy(&mut self) -> Checked {
        self.refuse(
            &[command::START, command::LOAD, command::UNLOAD].map(|command| (map::COMMAND, command)),
        )?;
        self.refuse(&[(map::PROGRAM_HIGH, 0)])
    }

    fn check_interrupted_runs(&mut self) -> Checked {
        self.harness.write(map::REGISTER_COUNT, 1)?;
        self.launch(&[with_b(Op::Jump, 0)])?;
        let running = [
            (map::STATUS, status::BUSY | status::RUNNING),
            (map::IRQ_PENDING, 0),
            (map::TRAP_CODE, 0),
            (map::STOP_ADDRESS, 0),
        ];
        self.expect("in a run", &running)?;
        self.refuse_while_busy()?;
        self.harness.write(map::COMMAND, command::ABORT)?;
        let [cycles] = self.harness.read([map::CYCLES_LOW])?;
        self.expect_pins("after an ABORT", SETTLE, Pins::default())?;
        self.expect(
            "after an ABORT",
            &[(map::STATUS, status::ABORTED), (map::IRQ_PENDING, 0), (map::CYCLES_LOW, cycles)],
        )?;
        self.launch(&[])?;
        self.expect("in a second run", &running)?;
        self.harness.reset()?;
        self.expect_pins("after a reset in a run", SETTLE, Pins::default())?;
        self.expect("after a reset in a run", &AT_RESET)
    }

    fn check_transfers(&mut self, seed: u64) -> Checked {
        let (machine, pes) = (self.machine, self.machine.pes());
        // The lowest and highest registers, and one with each bit of the address set.
        let tried = |&Reg(number): &Reg| {
            number < 8 || number.is_power_of_two() || u32::from(number) + 2 >= machine.registers
        };
        let registers: Vec<Reg> = every_register(&machine).into_iter().filter(tried).collect();
        let planes: Vec<Plane> = registers.iter().map(|&register| noise(&machine, seed, register)).collect();
        let two = [&planes[0].words[..], &planes[1].words].concat();

        for (last, bits) in
            [(0, status::FRAMING), (2 * pes - 1, 0), (2 * pes, status::FRAMING), (2 * pes - 1, 0)]
        {
            self.begin_transfer(command::LOAD, Reg(0), 2)?;
            self.harness.stream_in(&two, last)?;
            self.expect(&format!("after a LOAD with tlast on word {last}"), &[(map::STATUS, bits)])?;
        }
        self.begin_transfer(command::LOAD, Reg(0), 2)?;
        self.harness.stream_in(&two[..1], 0)?;
        self.harness.stream_in(&two[1..], 2 * pes - 2)?;
        self.expect("after a LOAD with tlast twice", &[(map::STATUS, status::FRAMING)])?;

        for by_reset in [false, true] {
            for transfer in [command::LOAD, command::UNLOAD] {
                self.load(&planes)?;
                self.begin_transfer(transfer, Reg(0), 3)?;
                let loading = transfer == command::LOAD;
                if loading {
                    self.harness.stream_in(&two[..pes + 1], usize::MAX)?;
                } else {
                    self.harness.stream_out(pes + 1, usize::MAX)?;
                }
                self.expect_pins(
                    "in a transfer",
                    SETTLE,
                    Pins { irq: false, s_axis_tready: loading, m_axis_tvalid: !loading },
                )?;
                self.expect("in a transfer", &[(map::STATUS, status::BUSY)])?;
                self.refuse_while_busy()?;
                if by_reset {
                    self.harness.reset()
                } else {
                    self.harness.write(map::COMMAND, command::ABORT)
                }?;
                self.expect_pins("after a transfer was cut short", 1, Pins::default())?;
                self.expect("after a transfer was cut short", &[(map::STATUS, 0)])?;
                if self.unload(&registers)? != planes {
                    return Err(RtlError::Port("UNLOAD does not give back what LOAD took".into()));
                }
                self.expect_pins("after an UNLOAD", 0, Pins::default())?;
            }
        }
        Ok(())
    }
}
