"""Builds a specification around the Verilog with Yosys, and asks ABC or Z3 whether one of its outputs can rise."""

import re
import shutil
import subprocess
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from parts import Fault, Part
from rtl import Refusal, Rtl

HERE = Path(__file__).resolve().parent
BUS_LENGTH = 16
# Cycles from a reset, within which the port must reach its cover and show its faults.
LONGEST_SEARCH = 60


class NoAnswer(Exception):
    """A tool ran out of time, or gave up."""


@dataclass(frozen=True)
class Proof:
    part: Part
    rtl: Rtl
    pe: int | None = None
    mapped: bool = False
    fault: Fault | None = None

    def __str__(self) -> str:
        details = [f"{BUS_LENGTH} PEs, {self.rtl.word_bits} bits" if self.part.name == "bus" else str(self.rtl)]
        details += [f"PE {self.pe}"] * (self.pe is not None) + ["mapped streams"] * self.mapped
        details += [f"a fault in {self.fault.module} that breaks {self.fault.rule}"] if self.fault else []
        return f"{self.part.name}: {', '.join(details)}"

    def outputs(self, kind: str) -> list[str]:
        return re.findall(rf"output wire ({kind}_\w+)", (HERE / f"{self.part.name}.v").read_text())


@dataclass(frozen=True)
class Solver:
    proof: Proof
    scratch: Path
    seconds: int

    def run(self, *command: str) -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(
                command, cwd=self.scratch, capture_output=True, errors="replace", check=False, timeout=self.seconds
            )
        except subprocess.TimeoutExpired as error:
            raise NoAnswer(f"{command[0]} gave no answer within {self.seconds} s") from error

    def sources(self) -> tuple[list[Path], list[str]]:
        files, flags = self.proof.rtl.sources()
        if fault := self.proof.fault:
            original, changed = self.proof.rtl.file(fault.module), self.scratch / "faulty.v"
            if fault.sound not in original.read_text():
                raise Refusal(f"{original.name} no longer holds `{fault.sound}`. Plant another fault in parts.py.")
            changed.write_text(original.read_text().replace(fault.sound, fault.faulty, 1))
            files[files.index(original)] = changed
        return files, flags

    def build(self) -> None:
        proof, part, rtl = self.proof, self.proof.part, self.proof.rtl
        top = "dut.u_top" if proof.mapped else "dut"
        (self.scratch / "machine.vh").write_text(rtl.declarations(top, proof.pe or 0))
        (self.scratch / "proof.sv").write_text((HERE / f"{part.name}.v").read_text())
        (self.scratch / "instructions.vh").write_text((HERE / "instructions.vh").read_text())
        modules = ["top", "bus", "multiplier"] + ["mapped"] * proof.mapped
        macros = [f"-DW={rtl.word_bits}", f"-DREGISTERS={rtl.registers}", f"-DN={BUS_LENGTH}"]
        macros += [f"-D{name.upper()}={rtl.prefix}_{name}" for name in modules] + ["-DSWITCHES"] * rtl.has("SWITCHES")
        files, flags = self.sources()
        read = f"read_verilog -defer -nooverwrite {' '.join(flags)}"
        script = [
            *(f'{read} {"-sv" * (file.suffix == ".sv")} "{file}"' for file in files),
            f"read_verilog -sv {' '.join(macros)} proof.sv",
            "hierarchy -check -top proof; proc -norom; flatten; setattr -unset keep",
            # A probe of a signal that is gone has no driver.
            "check -assert",
            *(f"expose -input w:{top}.{name}" for name in part.free),
            "opt_clean; opt_expr -keepdc -undriven; opt_clean; memory_collect",
        ]
        if part.solver == "z3":
            script.append("dffunmap; write_smt2 proof.smt2")
        else:
            script.append("wreduce -keepdc; memory_map; opt_clean; write_rtlil proof.il; dffunmap; techmap; aigmap")
            script.append("setundef -anyseq; write_aiger -zinit -map proof.map proof.aig")
        (self.scratch / "proof.ys").write_text("\n".join(script) + "\n")
        built = self.run("yosys", "-q", "proof.ys")
        if built.returncode:
            printed = (built.stdout + built.stderr).strip().splitlines()
            raise Refusal("\n".join([f"Yosys cannot build {proof}:", *printed[-5:]]))

    def can_rise(self, output: str) -> bool:
        return self.ask_z3(output) if self.proof.part.solver == "z3" else self.ask_abc(output)

    def number_of(self, output: str) -> str:
        return str(re.findall(rf"^output (\d+) 0 {output}$", (self.scratch / "proof.map").read_text(), re.MULTILINE)[0])

    def trace(self, output: str) -> Path | None:
        """Writes a waveform in which `output` rises into the current directory, for the parts that take time."""
        part = self.proof.part
        if part.solver != "abc" or part.cycles == 1:
            return None
        search = f"cone -s -O {self.number_of(output)}; strash; bmc3 -F {part.cycles or LONGEST_SEARCH}"
        self.run("yosys-abc", "-c", f"read proof.aig; {search}; write_cex -a run.aiw")
        replay = "read_rtlil proof.il; sim -r run.aiw -map proof.map -clock clk -vcd run.vcd"
        if self.run("yosys", "-q", "-p", replay).returncode:
            return None
        return Path(shutil.copy(self.scratch / "run.vcd", f"{part.name}-{output}.vcd".replace("_", "-")))

    def ask_abc(self, output: str) -> bool:
        cycles, number = self.proof.part.cycles, self.number_of(output)
        if cycles == 1:
            engine = f"cone -O {number}; strash; iprove"
        else:
            # A search finds a run sooner than `pdr` does.
            is_wanted = self.proof.fault or output.startswith("reaches")
            search = f"bmc3 -F {cycles}" if cycles else f"bmc3 -F {LONGEST_SEARCH}" if is_wanted else "pdr"
            engine = f"cone -s -O {number}; strash; scleanup; &get; &trim -o; &put; {search}"
        printed = self.run("yosys-abc", "-c", f"read proof.aig; {engine}").stdout
        if re.search(r"was asserted in frame|\bSATISFIABLE", printed):
            return True
        if re.search(rf"Property proved|UNSATISFIABLE|No output asserted in {cycles or LONGEST_SEARCH} ", printed):
            return False
        raise NoAnswer(f"ABC gave up: {printed.strip().splitlines()[-1:]}")

    def ask_z3(self, output: str) -> bool:
        """Z3 knows words and arrays, so a product is not taken apart into gates, nor a memory into flip-flops."""
        proof, states = self.proof, [f"s{cycle}" for cycle in range(self.proof.part.cycles or 1)]
        facts = ["(proof_i s0)", f"(|proof_n {output}| {states[-1]})"]
        facts += [f"(proof_t {before} {after})" for before, after in pairwise(states)]
        for copy in "ab" if proof.part.name == "registers" else "":
            memory, low = proof.rtl.ram_of(proof.pe or 0, copy)
            for state in states:
                row = f"(select (|proof_m {memory}| {state}) (|proof_n watched| {state}))"
                lane = f"((_ extract {low + proof.rtl.word_bits - 1} {low}) {row})"
                facts.append(f"(= (|proof_n in_copy_{copy}| {state}) {lane})")
        query = [(self.scratch / "proof.smt2").read_text(), *(f"(declare-const {state} proof_s)" for state in states)]
        query += [*(f"(assert {fact})" for fact in facts), "(check-sat)"]
        (self.scratch / "query.smt2").write_text("\n".join(query))
        printed = self.run("z3", "query.smt2").stdout.strip()
        if printed not in {"sat", "unsat"}:
            raise NoAnswer(f"Z3 gave up: {printed[:200]}")
        return printed == "sat"
