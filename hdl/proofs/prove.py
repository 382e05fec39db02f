"""Proves the emitted Verilog against the specifications in hdl/proofs.

Each proof must also reach its covers, and fail on its planted faults. docs/verification.md says what is proved.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from parts import PARTS, Part
from rtl import FEATURES, Refusal, Rtl
from solvers import NoAnswer, Proof, Solver

# Two 16-bit PEs share their RAMs, four 8-bit ones do, and a 32-bit one has its own. The faults go into the first.
MACHINES = [
    "--mesh 2x3 --word-bits 16 --registers 512",
    "--mesh 2x3 --word-bits 8 --registers 512",
    "--mesh 2x3 --word-bits 32 --registers 1024",
]
OTHER_NETWORKS = [
    f"--network {name} --mesh 2x2 --word-bits 8 --registers 16" for name in FEATURES if name != "reconfigurable"
]
QUICK_MACHINE = "--mesh 1x2 --word-bits 16 --registers 16"


def generated(folder: Path, flags: str) -> Rtl:
    command = [os.environ["MESHWRIGHT"], "gen", *flags.split(), "--program-words", "16", "--mapped-streams"]
    try:
        subprocess.run([*command, "-o", str(folder)], stdout=subprocess.DEVNULL, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Refusal(f"{error}. Set MESHWRIGHT to a meshwright program, or unset it.") from error
    return Rtl.read(folder)


def proofs(part: Part, rtl: Rtl, quick: bool) -> Iterator[Proof]:
    last = rtl.pes - 1
    if part.name == "execute":
        yield from (Proof(part, rtl, pe) for pe in [last] + [rtl.pes] * (rtl.height > 0))
    elif part.name == "registers":
        yield from (Proof(part, rtl, pe) for pe in ([last] if quick else reversed(rtl.checked_pes())))
    elif part.name != "bus" or rtl.has("BUSES"):
        yield Proof(part, rtl)
    if part.name == "port" and rtl.file("mapped").exists() and not quick:
        yield Proof(part, rtl, mapped=True)


def plan(parts: list[Part], flags: argparse.Namespace, scratch: Path) -> Iterator[Proof]:
    if flags.rtl:
        yield from (proof for part in parts for proof in proofs(part, Rtl.read(flags.rtl), flags.quick))
        return
    chosen = [[QUICK_MACHINE], []] if flags.quick else [MACHINES, OTHER_NETWORKS]
    machines, others = ([generated(Path(tempfile.mkdtemp(dir=scratch)), it) for it in group] for group in chosen)
    for part in parts:
        depends_on_network = part.name in {"execute", "operands", "bus"}
        sound = [proof for rtl in machines + others * depends_on_network for proof in proofs(part, rtl, flags.quick)]
        yield from sound
        yield from (replace(sound[0], fault=fault) for fault in part.faults[: 1 if flags.quick else None])


def complaints(solver: Solver) -> Iterator[str]:
    solver.build()
    if fault := solver.proof.fault:
        if not solver.can_rise(f"breaks_{fault.rule}"):
            yield "it went unseen"
        return
    for rule in filter(solver.can_rise, solver.proof.outputs("breaks")):
        waveform = solver.trace(rule)
        yield f"`{rule}` of hdl/proofs/{solver.proof.part.name}.v can rise" + f": see {waveform}" * bool(waveform)
    covers = solver.proof.outputs("reaches")
    yield from (f"the cover `{cover}` cannot rise" for cover in covers if not solver.can_rise(cover))


def attempt(proof: Proof, seconds: int) -> bool:
    began = time.monotonic()
    found: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        try:
            found.extend(complaints(Solver(proof, Path(scratch), seconds)))
        except NoAnswer as silence:
            found.append(str(silence))
    verdict = "FAILED" if found else "caught" if proof.fault else "proved"
    print(f"{verdict} {proof} ({time.monotonic() - began:.0f} s)" + "".join(f"\n    {it}" for it in found), flush=True)
    return not found


def main() -> int:
    names = [part.name for part in PARTS]
    parser = argparse.ArgumentParser(prog="scripts/prove", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(names)}; by default all")
    parser.add_argument("--rtl", type=Path, metavar="DIR", help="prove the Verilog in DIR, and plant no faults")
    parser.add_argument("--quick", action="store_true", help="one small machine, and one fault a part")
    parser.add_argument("--timeout", type=int, default=600, metavar="SECONDS", help="for each call of a tool")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many to try at once")
    flags = parser.parse_args()
    if unknown := set(flags.parts) - set(names):
        parser.error(f"no part is named {', '.join(sorted(unknown))}")
    if min(flags.timeout, flags.jobs) < 1:
        parser.error("--timeout and --jobs are at least 1")
    parts = [part for part in PARTS if part.name in (flags.parts or names)]

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(flags.jobs) as pool:
        tasks = list(plan(parts, flags, Path(scratch)))
        if not tasks:
            raise Refusal(f"{flags.rtl} has no bus to prove.")
        passed = sum(pool.map(lambda proof: attempt(proof, flags.timeout), tasks))
    print(f"\n{passed} of {len(tasks)} passed")
    return 0 if passed == len(tasks) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        sys.exit(2)
