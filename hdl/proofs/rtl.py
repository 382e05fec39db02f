"""A folder of Verilog: its machine, its sources, and the signals in it that the specifications watch."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

# Yosys needs minutes to lay out more.
MOST_PES = 128
# In a larger machine, a PE at each end stands for the rest.
MOST_CHECKED_PES = 6

FEATURES = {
    "mesh": {"LINKS", "EXCHANGE"},
    "broadcast": {"LINKS", "EXCHANGE", "BUSES"},
    "reconfigurable": {"LINKS", "EXCHANGE", "BUSES", "SWITCHES"},
    "hypercube": {"EXCHANGE"},
    "tree": {"TREES"},
    "pyramid": {"LINKS", "EXCHANGE", "TREES"},
    "mesh-of-trees": {"LINKS", "EXCHANGE", "TREES"},
    "pram": {"EXCHANGE", "CROSSBAR"},
}

# By their names in the specifications: a path from the top, or from a PE, and a width.
PROBES = {
    "instruction": ("u_sequencer.instruction", "64"),
    "issuing": ("u_sequencer.issuing", "1"),
    "scalar_b": ("u_sequencer.scalar_b", "32"),
    "scalar_write": ("u_sequencer.scalar_write", "1"),
    "bank": ("u_sequencer.u_issue.bank", "12"),
    **{name: (name, "1") for name in ["issue_last", "running", "cancel", "clearing", "transferring"]},
    "owed": ("u_transfer.owed", "4"),
    **{name: (f"u_queue.{name}", "4") for name in ["head", "tail"]},
    **{name: (f"u_pipeline.{name}", "1") for name in ["emit_1", "emit_2", "emit_3"]},
    **{name: (name, "12") for name in ["read_a", "read_b", "execute_d"]},
}
PE_PROBES = {
    **{name: (name, "W") for name in ["a", "b", "result", "stored_a", "stored_b", "product_low", "product_high"]},
    **{name: (name, "1") for name in ["write", "carry", "flag", "active"]},
    **{f"factor_{name}": (f"u_multiplier.{name}", "W") for name in "ab"},
    **{f"signed_{name}": (f"u_multiplier.execute_signed_{name}", "1") for name in "ab"},
}


class Refusal(Exception):
    """What was asked cannot be tried."""


@dataclass(frozen=True)
class Rtl:
    folder: Path
    network: str
    rows: int
    cols: int
    word_bits: int
    registers: int
    prefix: str

    @staticmethod
    def read(folder: Path) -> "Rtl":
        try:
            machine = tomllib.loads((folder / "machine.toml").read_text())
            rows, cols, bits, registers = (int(machine[key]) for key in ["rows", "cols", "word_bits", "registers"])
            network, prefix = machine["network"], machine.get("prefix", "meshwright")
            if network not in FEATURES or not re.fullmatch(r"\w+", prefix) or min(rows, cols, bits, registers) < 1:
                raise ValueError("no such machine")
        except (OSError, ValueError, TypeError, KeyError) as error:
            why = f"it lacks {error}" if isinstance(error, KeyError) else getattr(error, "strerror", error)
            raise Refusal(f"{folder}/machine.toml: {why}. Give a folder that `meshwright gen` wrote.") from error
        if rows * cols > MOST_PES:
            raise Refusal(f"{folder} has {rows * cols} PEs, and a proof takes {MOST_PES}. Edit a smaller mesh alike.")
        return Rtl(folder.resolve(), network, rows, cols, bits, registers, prefix)

    def __str__(self) -> str:
        return f"{self.rows}x{self.cols} {self.network}, {self.word_bits} bits"

    def has(self, feature: str) -> bool:
        return feature in FEATURES[self.network]

    def file(self, module: str) -> Path:
        return self.folder / f"{self.prefix}_{module}.v"

    def sources(self) -> tuple[list[Path], list[str]]:
        """The files, those of the list first, and the list's folders and macros as flags of `read_verilog`."""
        listing = self.folder / f"{self.prefix}.f"
        lines = listing.read_text(errors="replace").splitlines() if listing.exists() else []
        files, flags = [], [f"-I{self.folder}"] if is_one_word(self.folder) else []
        for number, line in enumerate(lines, 1):
            entry = re.sub(r"(^|\s)(//|#).*", "", line).strip()
            if entry.startswith("+define+") and is_one_word(entry):
                flags += [f"-D{macro}" for macro in entry.split("+")[2:]]
            elif entry.startswith("+incdir+") and is_one_word(self.folder / entry):
                flags += [f"-I{self.folder / path}" for path in entry.split("+")[2:]]
            elif (self.folder / entry).is_file():
                files.append(self.folder / entry)
            elif entry:
                raise Refusal(f"{listing}, line {number}: give one file that exists, +incdir+ or +define+.")
        rest = sorted(path for path in self.folder.iterdir() if path.suffix in {".v", ".sv"})
        files += [path for path in rest if path not in files and path != self.file("bench")]
        if odd := [path for path in files if re.search(r'["\n*?\[\\]', str(path))]:
            raise Refusal(f"Yosys cannot be given the path {str(odd[0])!r}. Rename it.")
        return files, flags

    @property
    def pes(self) -> int:
        return self.rows * self.cols

    @property
    def height(self) -> int:
        """That of the highest PE. It has the number after the base's last."""
        return (self.pes if self.network == "tree" else self.cols).bit_length() - 1 if self.has("TREES") else 0

    def checked_pes(self) -> list[int]:
        return list(range(self.pes)) if self.pes <= MOST_CHECKED_PES else [0, self.pes - 1]

    def path_of(self, pe: int) -> str:
        if pe == self.pes:
            return f"u_array.tier[{self.height}].line[0].member[0].above.u_pe"
        return f"u_array.row[{pe // self.cols}].col[{pe % self.cols}].u_pe"

    def ram_of(self, pe: int, copy: str) -> tuple[str, int]:
        """The memory that holds a copy of a PE's registers, and the lowest bit of the PE's lane."""
        lanes = 16384 // max(self.registers, 512) // self.word_bits
        if lanes < 2:
            return f"dut.{self.path_of(pe)}.u_copy_{copy}.words", 0
        return f"dut.u_array.rams[0].from_pe[{pe - pe % lanes}].u_shared_ram.copy_{copy}", pe % lanes * self.word_bits

    def declarations(self, top: str, pe: int) -> str:
        """What a specification includes as machine.vh: the sizes, the PE that it is about, and the probes."""
        row, col = divmod(pe % self.pes, self.cols)
        sizes = {"ROWS": self.rows, "COLS": self.cols, "PES": self.pes, "W": self.word_bits}
        sizes |= {"REGISTERS": self.registers, "R": self.registers.bit_length() - 1}
        sizes |= {"PE": pe, "PE_ROW": row, "PE_COL": col, "PE_HEIGHT": self.height * (pe == self.pes)}
        sizes |= {feature: int(self.has(feature)) for feature in sorted(set().union(*FEATURES.values()))}
        lines = [f"localparam {name} = {value};" for name, value in sizes.items()]
        lines.append(f"localparam [PES-1:0] CHECKED = {self.pes}'h{sum(1 << pe for pe in self.checked_pes()):x};")

        def probe(path: str, width: str) -> str:
            # Flattening joins such a wire to the one whose name it has.
            lines.append(f"(* hierconn *) wire [{width}-1:0] \\{top}.{path} ;")
            return f"\\{top}.{path} "

        for name, (path, width) in PROBES.items():
            lines.append(f"wire [{width}-1:0] {name} = {probe(path, width)};")
        paths = [self.path_of(pe) for pe in range(self.pes + (self.height > 0))]
        widths = {name: width for name, (_, width) in PE_PROBES.items()} | {"switches": "4", "aim": "8"}
        lines += [f"wire [{width}-1:0] pe_{name} [0:{len(paths) - 1}];" for name, width in widths.items()]
        for number, path in enumerate(paths):
            wires = {name: probe(f"{path}.{inner}", width) for name, (inner, width) in PE_PROBES.items()}
            wires["switches"] = probe(f"{path}.switches", "4") if self.has("SWITCHES") else "4'hf"
            wires["aim"] = probe(f"{path}.aim", str(max(1, self.pes.bit_length() - 1))) if self.has("CROSSBAR") else "0"
            lines += [f"assign pe_{name}[{number}] = {wire};" for name, wire in wires.items()]
        return "\n".join(lines) + "\n"


def is_one_word(text: object) -> bool:
    return not re.search(r'[\s";#]', str(text))
