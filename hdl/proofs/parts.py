"""The parts of the proof: how each is solved, what it leaves free, and the faults that it must catch."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Fault:
    """In `module`, `sound` becomes `faulty`, and then the specification's output `breaks_RULE` must be able to rise."""

    rule: str
    module: str
    sound: str
    faulty: str


@dataclass(frozen=True)
class Part:
    """The specification NAME.v. Its outputs `breaks_*` must never rise, and its covers `reaches_*` must be able to."""

    name: str
    solver: Literal["abc", "z3"]
    # From any state, these many make a whole proof. With none, ABC's `pdr` finds an inductive invariant (Bradley 2011).
    cycles: int | None
    # Signals that are cut from their drivers, which only adds to what must be proved.
    free: tuple[str, ...]
    faults: tuple[Fault, ...]


PROGRAM = ("u_sequencer.fetched_word", "u_sequencer.scalar_?")
RAMS_AND_PRODUCTS = ("*.u_pe.stored_?", "*.u_pe.product_*")
BEHIND_THE_PORT = (
    *("chain_out", "cycles", "trap_code", "stop_address", "u_sequencer.stopping", "u_sequencer.u_run.scalar"),
    *("u_sequencer.u_run.is_*", "u_transfer.range_ends", "u_host.range_fits"),
)

PARTS = [
    Part("execute", "abc", 5, (*PROGRAM, *RAMS_AND_PRODUCTS, "*.u_pe.a", "*.u_pe.link_b", "*.u_pe.south"), (
        Fault("result", "pipeline", "complement = ", "complement = 1 ^ "),
        Fault("result", "alu", "result = plain |", "result = (plain ^ (a == 16'hbeef && b == 16'h1234)) |"),
        Fault("factors", "pe", "(execute_signed_b),\n        .a(a)", "(execute_signed_a), .a(a)"),
        Fault("state", "alu", "execute_carry && held_active", "execute_carry"),
        Fault("state", "pe", "execute_switch && active", "execute_switch"),
    )),
    Part("multiplier", "z3", 1, (), (
        Fault("product", "multiplier", "execute_signed_b && b[", "execute_signed_a && b["),
        Fault("shift", "multiplier", "wire signed [16:0] wide_a", "wire [16:0] wide_a"),
    )),
    Part("operands", "abc", 10, (*PROGRAM, *RAMS_AND_PRODUCTS, "*.u_pe.result", "any_flag"), (
        Fault("own_operand", "operands", "read_forward_b && write", "read_forward_b"),
        Fault("own_operand", "issue", "issue_b = b ^ bank", "issue_b = b"),
        Fault("timing", "issue", "hazard = ", "hazard = !is_peek && "),
        Fault("bank", "issue", "bank + 1", "bank + 2"),
        Fault("destination", "issue", "issue_d = d ^ bank", "issue_d = d | bank"),
        Fault("network_operand", "array", "c < COLS - 1 || operand_chain", "1'b1"),
    )),
    Part("registers", "z3", 2, ("read_a", "read_b", "execute_d", "*.u_pe.write", "*.u_pe.result"), (
        Fault("write", "shared_ram", "if (writes[lane])", "if (writes[0])"),
        Fault("read", "shared_ram", "copy_b[read_b]", "copy_b[read_a]"),
    )),
    Part("bus", "abc", 1, (), (
        Fault("segments", "bus", "leaves_before[i] = reaches & ", "leaves_before[i] = reaches | "),
    )),
    Part("port", "abc", None, BEHIND_THE_PORT, (
        Fault("writes", "host", "answering && !s_axil_bready", "1'b0"),
        Fault("reads", "host", "s_axil_arvalid && !replying", "s_axil_arvalid"),
        Fault("reset", "host", "{replying, readable, reply} <= 34'd0", "{readable, reply} <= 33'd0"),
        Fault("latency", "host", "s_axil_bvalid = answering", "s_axil_bvalid = answering && s_axil_bready"),
        Fault("count", "transfer", "unloading && ~owed[3]", "unloading"),
        Fault("stream", "transfer", "m_axis_tlast = ", "m_axis_tlast = m_axis_tready && "),
        Fault("exclusion", "host", "COMMAND_START: valid = !busy", "COMMAND_START: valid = 1'b1"),
    )),
]  # fmt: skip
