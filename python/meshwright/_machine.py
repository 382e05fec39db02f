"""The description of a machine."""

from __future__ import annotations

import json
from dataclasses import dataclass


@dataclass(frozen=True)
class Machine:
    """A machine's network and size, and how programs fold onto it. The `machine` option takes one."""

    network: str
    rows: int
    cols: int
    word_bits: int
    registers: int
    program_words: int
    fold: int = 1
    erew: bool = False

    @staticmethod
    def _from_json(text: str) -> Machine:
        return Machine(**json.loads(text))

    @property
    def pes(self) -> int:
        """How many PEs a program sees, counting the fold: the most rows of data that it takes."""
        return self.rows * self.cols * self.fold

    def __str__(self) -> str:
        fold, erew = f", fold {self.fold}" if self.fold > 1 else "", ", EREW" if self.erew else ""
        return f"{self.rows}x{self.cols} {self.network}, {self.word_bits}-bit words{fold}{erew}"
