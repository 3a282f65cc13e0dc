"""Key-search and preimage oracles from the Bristol Fashion netlists, beside published circuits."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import groverc
from benchmarks.process import clocked, in_fresh_process, peak_megabytes
from benchmarks.public_data import PublicData
from benchmarks.report import Report, cores
from benchmarks.tools import versions
from groverc.check import quick_check
from groverc.synth.options import TooNarrowError


class Record(NamedTuple):
    source: str
    circuit: str
    erasure: str
    t: int
    qubits: int | None
    status: str


class Attack(NamedTuple):
    name: str
    file: str
    text: str
    answer: int
    most_t: int
    records: tuple[Record, ...]


def from_and_count(source: str, ands: int, output_bits: int, status: str) -> Record:
    """4 T for each AND of a netlist and of the comparison of its output (Meuli et al., arXiv:1908.01609)."""
    return Record(
        f"{source}: {ands:,} ANDs", "oracle", "measured", 4 * (ands + output_bits - 1), None, status
    )


AES = Attack(
    "AES-128",
    "aes_128.txt",
    "var key: uint[128]\n"
    "require netlist(key, 0x00112233445566778899aabbccddeeff) == 0x69c4e0d86a7b0430d8cdb78070b4c55a",
    0x000102030405060708090A0B0C0D0E0F,
    26_108,
    (from_and_count("Bristol Fashion file", 6400, 128, "derived"),),
)
SHA = Attack(
    "SHA-256",
    "sha256.txt",
    "var block: uint[512]\n"
    "start = 0x6a09e667bb67ae853c6ef372a54ff53a510e527f9b05688c1f83d9ab5be0cd19\n"
    "require netlist(block, start) == 0xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    int.from_bytes(b"abc\x80" + bytes(59) + b"\x18"),
    91_312,
    (
        from_and_count("Bristol Fashion file", 22_573, 256, "derived"),
        from_and_count("NIST circuit list, 2020", 22_385, 256, "derived from a seen count"),
        Record("qSHA256 project", "one evaluation", "measured", 107_168, 1087, "seen, its own report"),
        Record("qSHA256 project", "one evaluation", "unitary", 181_568, 1057, "seen, its own report"),
        Record("Amy et al., arXiv:1603.09383", "one evaluation", "unitary", 228_992, 2402, "second-hand"),
    ),
)
FILES = (AES.file, SHA.file)
MOST_SECONDS, MOST_MEGABYTES = 30, 2048


class Outcome(NamedTuple):
    options: dict[str, Any]
    cost: groverc.Cost | None
    """None if nothing fits the budget."""
    smallest: int
    seconds: float
    megabytes: float

    @property
    def erasure(self) -> str:
        return "measured" if self.cost and self.cost.measurements else "unitary"


def compile_checked(
    load: Callable[[], groverc.Problem], answer: int | None, options: dict[str, Any]
) -> tuple[Outcome, groverc.Oracle | None]:
    """Loads and compiles on the clock, then runs the gates on the known answer and on neighbours of it."""

    def work() -> groverc.Oracle | TooNarrowError:
        try:
            return groverc.compile(load(), **options)
        except TooNarrowError as error:
            return error

    oracle, seconds = clocked(work)
    megabytes = peak_megabytes()
    if isinstance(oracle, TooNarrowError):
        return Outcome(options, None, oracle.smallest, seconds.cpu, megabytes), None
    problem, program = oracle.problem, oracle.phase().program
    if oracle.cost.rotations:
        raise ValueError(f"the counts leave out {oracle.cost.rotations} rotations")
    if answer is not None:
        tried = [answer, *(answer ^ 1 << i for i in (0, problem.bits // 2, problem.bits - 1))]
        if list(filter(problem.is_solution, tried)) != [answer]:
            raise ValueError(f"the published answer {answer:#x} is not the solution")
        quick_check(problem, program.body, program.width, solutions=tried, by_condition=False)
    return Outcome(options, oracle.cost, program.width, seconds.cpu, megabytes), oracle


def compile_netlist(attack: Attack, path: Path, options: dict[str, Any]) -> Outcome:
    load = partial(groverc.parse, f'netlist = circuit("{path.name}")\n{attack.text}', folder=path.parent)
    return compile_checked(load, attack.answer, options)[0]


def _outcomes(data: PublicData, attack: Attack) -> list[Outcome]:
    compiled = partial(in_fresh_process, compile_netlist, attack, data.find(attack.file))
    default = compiled({"optimize": "t"})
    half = compiled({"optimize": "t", "max_qubits": default.smallest // 2})
    return [default, half, compiled({"gates": "clifford+t"})]


def wins(record: Record, outcomes: list[Outcome]) -> str:
    """Where the record is below every groverc circuit that erases its ANDs in the same way."""
    alike = [found.cost for found in outcomes if found.cost and record.erasure == found.erasure]
    # An oracle built from a circuit for one evaluation runs it twice: to compute and to uncompute.
    runs = 2 if record.circuit == "one evaluation" else 1
    better = []
    if alike and runs * record.t < min(cost.t for cost in alike):
        better.append("T")
    if alike and record.qubits and record.qubits < min(cost.qubits for cost in alike):
        better.append("qubits")
    return " and ".join(better) or "neither"


def t_tables(report: Report, attack: Attack, outcomes: list[Outcome], most_seconds: int) -> None:
    """groverc's circuits, the one with the fewest T first, and then the records."""
    rows = []
    for found in outcomes:
        flags = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in found.options.items())
        figures = (
            [found.erasure, found.cost.t, found.cost.qubits]
            if found.cost
            else ["", "does not fit", f"needs {found.smallest:,}"]
        )
        rows.append([f"`{flags}`", *figures, found.seconds, round(found.megabytes)])
        report.at_most(f"CPU seconds for {attack.name} {flags}", found.seconds, most_seconds)
        report.at_most(f"megabytes for {attack.name} {flags}", round(found.megabytes), MOST_MEGABYTES)
        if found.cost is None:
            report.targets.append((False, f"{attack.name} fits {flags}"))
    if outcomes[0].cost:
        report.at_most(f"T count of {attack.name}", outcomes[0].cost.t, attack.most_t)
    report.table(
        ["groverc's whole oracle", "Erasure", "T", "Qubits", "CPU, s", "Peak memory, MB"], rows, left=2
    )
    records = [
        [r.source, r.status, r.circuit, r.erasure, wins(r, outcomes), r.t, r.qubits or ""]
        for r in attack.records
    ]
    report.table(
        ["Record", "Status", "Circuit", "Erasure", "Beats groverc on", "T", "Qubits"], records, left=5
    )


def measure(data: PublicData) -> Report:
    report = Report()
    with ThreadPoolExecutor(min(cores(), 2)) as lanes:
        for attack, outcomes in zip((AES, SHA), lanes.map(partial(_outcomes, data), (AES, SHA)), strict=True):
            report.paragraphs.append(f"### {attack.name}")
            t_tables(report, attack, outcomes, MOST_SECONDS)
    report.measured_with(versions(None, "groverc"))
    return report
