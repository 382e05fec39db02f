"""Drives meshwright_top with cocotbext-axi, knowing only the generated C header and the manual.

Run in a directory that holds rtl/ and job.json, with the start of the names of the tests to run.
"""

import json
import logging
import random
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import (
    AxiLiteBus,
    AxiLiteMaster,
    AxiResp,
    AxiStreamBus,
    AxiStreamSink,
    AxiStreamSource,
)

DEFINES = re.findall(r"#define MESHWRIGHT_(\w+) (\w+)u", Path("rtl/meshwright.h").read_text())
H = SimpleNamespace(**{name: int(value, 0) for name, value in DEFINES})
JOB = json.loads(Path("job.json").read_text())
PES = H.ROWS * H.COLS
test = cocotb.test(timeout_time=5, timeout_unit="ms")


def stalls(seed):
    """Bursts of waiting and of flowing, some longer than the machine's queue."""
    chance = random.Random(seed)
    while True:
        yield from [chance.random() < 0.5] * chance.choice([1, 1, 2, 3, 15])


def noise(planes):
    return [random.getrandbits(H.WORD_BITS) for _ in range(planes * PES)]


class Host:
    def __init__(self, dut):
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
        self.dut = dut
        self.control = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), dut.clk, dut.rst)
        self.source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.rst, byte_lanes=1)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.rst, byte_lanes=1)
        self.source.set_pause_generator(stalls(1))
        self.sink.set_pause_generator(stalls(2))

    @classmethod
    async def start(cls, dut, control_stalls=True):
        Clock(dut.clk, 10, unit="ns").start(start_high=False)
        dut.rst.value = 1
        await RisingEdge(dut.clk)
        host = cls(dut)
        writes, reads = host.control.write_if, host.control.read_if
        channels = [writes.aw_channel, writes.w_channel, writes.b_channel, reads.ar_channel, reads.r_channel]
        for seed, channel in enumerate(channels if control_stalls else [], 3):
            channel.set_pause_generator(stalls(seed))
        await host.reset()
        return host

    async def reset(self):
        self.dut.rst.value = 1
        await RisingEdge(self.dut.clk)
        self.dut.rst.value = 0
        await RisingEdge(self.dut.clk)

    async def write(self, address, value, expected=AxiResp.OKAY):
        assert (await self.control.write(address, value.to_bytes(4, "little"))).resp == expected

    async def refuses(self, address, value):
        await self.write(address, value, AxiResp.SLVERR)

    async def read(self, address):
        reply = await self.control.read(address, 4)
        assert reply.resp == AxiResp.OKAY
        return int.from_bytes(reply.data, "little")

    async def store(self, program):
        await self.write(H.REG_PROGRAM_ADDRESS, 0)
        for word in program:
            await self.write(H.REG_PROGRAM_LOW, word & 0xFFFFFFFF)
            await self.write(H.REG_PROGRAM_HIGH, word >> 32)

    async def begin(self, command, first, count):
        await self.write(H.REG_FIRST_REGISTER, first)
        await self.write(H.REG_REGISTER_COUNT, count)
        await self.write(H.REG_COMMAND, command)

    async def load(self, first, words):
        await self.begin(H.COMMAND_LOAD, first, len(words) // PES)
        await self.source.send(words)
        await self.source.wait()

    async def unload(self, first, count):
        await self.begin(H.COMMAND_UNLOAD, first, count)
        return list((await self.sink.recv()).tdata)

    async def run(self, program):
        await self.store(program)
        await self.write(H.REG_IRQ_ENABLE, 1)
        await self.write(H.REG_COMMAND, H.COMMAND_START)
        while not self.dut.irq.value:
            await RisingEdge(self.dut.irq)
        return await self.read(H.REG_STATUS)

    async def is_ready_for_the_next_program(self):
        words = noise(1)
        await self.load(0, words)
        assert await self.run(JOB["increment"]) == H.STATUS_HALTED
        assert await self.unload(1, 1) == [(word + 1) % 2**H.WORD_BITS for word in words]


@test
async def job(dut):
    host = await Host.start(dut, control_stalls=False)
    for register, words in JOB["inputs"]:
        await host.load(register, words)
    assert await host.run(JOB["program"]) == H.STATUS_HALTED
    planes = [await host.unload(register, 1) for register in JOB["outputs"]]
    Path("outcome.json").write_text(json.dumps([await host.read(H.REG_CYCLES_LOW), planes]))


@test
async def port_describes_the_machine(dut):
    host = await Host.start(dut)
    for name in ["IDENTITY", "VERSION", "HARDWARE_HASH", "ROWS", "COLS", "WORD_BITS", "REGISTERS", "PROGRAM_WORDS"]:
        assert await host.read(getattr(H, f"REG_{name}")) == getattr(H, name)
    assert await host.read(H.REG_STATUS) == 0


@test
async def port_streams_ranges_and_reports_a_misplaced_tlast(dut):
    host = await Host.start(dut)
    words = noise(H.REGISTERS)
    await host.load(0, words)
    assert await host.unload(0, H.REGISTERS) == words
    assert await host.unload(5, 3) == words[5 * PES : 8 * PES]
    assert await host.read(H.REG_STATUS) == 0

    await host.begin(H.COMMAND_LOAD, 2, 1)
    await host.source.send(words[:2])
    await host.source.send(words[2:PES])
    await host.source.wait()
    assert await host.read(H.REG_STATUS) == H.STATUS_FRAMING
    assert await host.unload(1, 3) == words[PES : 2 * PES] + words[:PES] + words[3 * PES : 4 * PES]


@test
async def port_moves_a_word_a_cycle_when_nothing_stalls(dut):
    host = await Host.start(dut)
    for stream in [host.source, host.sink]:
        stream.clear_pause_generator()
        stream.pause = False
    await host.load(0, noise(H.REGISTERS))
    await host.begin(H.COMMAND_UNLOAD, 0, H.REGISTERS)
    frame = await host.sink.recv()
    assert frame.sim_time_end - frame.sim_time_start == (len(frame.tdata) - 1) * 10_000


@test
async def port_reports_traps_and_interrupts(dut):
    host = await Host.start(dut)
    assert await host.run(JOB["trap"]) == H.STATUS_TRAPPED
    ending = [H.REG_TRAP_CODE, H.REG_STOP_ADDRESS, H.REG_CYCLES_LOW, H.REG_CYCLES_HIGH]
    assert [await host.read(address) for address in ending] == [0x1234, 2, 7, 0]
    await host.write(H.REG_IRQ_ENABLE, 0)
    assert not dut.irq.value and await host.read(H.REG_IRQ_PENDING) == 1
    await host.write(H.REG_IRQ_PENDING, 1)
    assert await host.read(H.REG_IRQ_PENDING) == 0

    for program in [[0x7F << 56], JOB["bus"]]:
        assert await host.run(program) == H.STATUS_TRAPPED | H.STATUS_ILLEGAL
        assert await host.read(H.REG_TRAP_CODE) == 0xFFFF
    await host.is_ready_for_the_next_program()


@test
async def port_refuses_what_it_cannot_do(dut):
    host = await Host.start(dut)
    for address in [H.REG_COMMAND, H.REG_PROGRAM_LOW, 0xFC]:
        assert (await host.control.read(address, 4)).resp == AxiResp.SLVERR
    for lane in range(4):
        reply = await host.control.read(H.REG_IDENTITY + lane, 1)
        assert (reply.resp, reply.data) == (AxiResp.OKAY, bytes([H.IDENTITY >> 8 * lane & 0xFF]))
    assert (await host.control.write(H.REG_IRQ_ENABLE, b"\x01")).resp == AxiResp.SLVERR
    for address, value in [
        (H.REG_STATUS, 0),
        (0xFC, 0),
        (H.REG_COMMAND, 0x101),
        (H.REG_COMMAND, H.COMMAND_LOAD),
        (H.REG_PROGRAM_ADDRESS, H.PROGRAM_WORDS),
        (H.REG_FIRST_REGISTER, H.REGISTERS),
        (H.REG_REGISTER_COUNT, H.REGISTERS + 1),
    ]:
        await host.refuses(address, value)
    await host.write(H.REG_FIRST_REGISTER, 1)
    await host.write(H.REG_REGISTER_COUNT, H.REGISTERS)
    await host.refuses(H.REG_COMMAND, H.COMMAND_UNLOAD)
    await host.store([0] * H.PROGRAM_WORDS)
    await host.refuses(H.REG_PROGRAM_HIGH, 0)

    await host.store(JOB["endless"])
    await host.begin(H.COMMAND_START, 0, 1)
    for command in [H.COMMAND_START, H.COMMAND_LOAD, H.COMMAND_UNLOAD]:
        await host.refuses(H.REG_COMMAND, command)
    await host.refuses(H.REG_PROGRAM_HIGH, 0)
    assert await host.read(H.REG_STATUS) == H.STATUS_BUSY | H.STATUS_RUNNING


@test
@cocotb.parametrize(by_reset=[False, True], command=["START", "LOAD", "UNLOAD"], delay=[0, 31, 60])
async def port_recovers(dut, by_reset, command, delay):
    host = await Host.start(dut, control_stalls=False)
    await host.load(0, noise(H.REGISTERS))
    await host.store(JOB["endless"])
    host.sink.clear_pause_generator()
    host.sink.pause = True
    await host.begin(getattr(H, f"COMMAND_{command}"), 0, H.REGISTERS)
    if command == "LOAD":
        await host.source.send(noise(2)[1:])
        await host.source.wait()
    await ClockCycles(dut.clk, delay + 1)
    await (host.reset() if by_reset else host.write(H.REG_COMMAND, H.COMMAND_ABORT))
    aborted = H.STATUS_ABORTED if command == "START" and not by_reset else 0
    assert await host.read(H.REG_STATUS) & ~H.STATUS_FRAMING == aborted
    host.sink.pause = False
    await host.is_ready_for_the_next_program()


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=sorted(Path("rtl").glob("*.v")), hdl_toplevel="meshwright_top")
    results = runner.test("axi_client", "meshwright_top", test_filter=rf"\.{sys.argv[1]}", test_dir=".", seed=1)
    ran, failed = get_results(results)
    sys.exit(ran == 0 or failed > 0)
