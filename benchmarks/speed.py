"""How long compiling takes: beside the peers, as a whole command, and as the input grows."""

from __future__ import annotations

import resource
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from random import Random
from statistics import geometric_mean, median

import groverc
from benchmarks.problem_set import NAMES, PROBLEM_FOLDER
from benchmarks.process import Seconds, clocked, in_fresh_process, peak_megabytes
from benchmarks.report import Report
from benchmarks.tools import Worker, versions

LEAST_RATIO = {"qrisp": 20, "qlasskit": 10}
ROUNDS = 5
ENOUGH_SECONDS = 3
"""A peer that has spent this long on a problem sits out its remaining rounds."""
CLAUSES = (1000, 3000, 10_000)
CLAUSES_PER_VARIABLE = 4.26
Runs = list[float] | str
"""The CPU seconds of each round, or why the tool failed."""


def in_turns(workers: Mapping[str, Worker], name: str) -> dict[str, Runs]:
    """Each tool compiles the problem once in every round, so that other load slows them all alike."""
    found: dict[str, Runs] = {label: [] for label in workers}
    for _ in range(ROUNDS):
        for label, worker in workers.items():
            runs = found[label]
            if isinstance(runs, list) and (label == "groverc" or sum(runs) < ENOUGH_SECONDS):
                (row,) = worker.ask("speed", name)
                found[label] = row.get("failure") or [*runs, row["seconds"]]
    return found


def ratio(theirs: Sequence[float], ours: Sequence[float]) -> float:
    """The median over the rounds in which both ran."""
    return median(their / our for their, our in zip(theirs, ours, strict=False))


def _warm(report: Report) -> None:
    with ExitStack() as stack:
        # groverc runs between its peers, and so next to each.
        first, second = LEAST_RATIO
        workers = {label: stack.enter_context(closing(Worker(label))) for label in (first, "groverc", second)}
        found = {name: in_turns(workers, name) for name in NAMES}
    rows, ratios = [], {label: list[float]() for label in LEAST_RATIO}
    for name, runs in found.items():
        if isinstance(ours := runs["groverc"], str):
            raise ValueError(f"groverc did not compile {name}: {ours}")
        row = [name, f"{median(ours) * 1000:,.1f}"]
        for label in LEAST_RATIO:
            if isinstance(theirs := runs[label], str):
                row.append(theirs)
                continue
            ratios[label].append(ratio(theirs, ours))
            figure = f"{median(theirs) * 1000:,.1f}"
            row.append(f"**{figure}**" if ratios[label][-1] < 1 else figure)
        rows.append(row)
    means = []
    for label, least in LEAST_RATIO.items():
        if not ratios[label]:
            raise ValueError(f"{label} compiled no problem")
        means.append(f"{geometric_mean(ratios[label]):.1f} (of {len(ratios[label])})")
        report.at_least(f"{label} ÷ groverc, warm", geometric_mean(ratios[label]), least)
    headings = ["Problem", "groverc, ms", "Qrisp `plain`, ms", "qlasskit default, ms"]
    report.table(headings, [*rows, ["Time ÷ groverc's, geometric mean", "", *means]])


def _run(command: list[str]) -> Seconds:
    def cpu() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = Seconds(time.perf_counter(), cpu())
    subprocess.run(command, cwd=PROBLEM_FOLDER, check=True, capture_output=True)
    return Seconds(time.perf_counter() - start.wall, cpu() - start.cpu)


def _commands(report: Report) -> None:
    arguments = ["compile", "colour10.gq", "--target", "cirq"]
    commands = (
        [str(Path(sys.executable).with_name("groverc")), *arguments],
        [sys.executable, "-c", "import cirq"],
    )
    turns = [[_run(command) for command in commands] for _ in range(5)]
    ours, theirs = (min(runs) for runs in zip(*turns, strict=True))
    share = ours.wall / theirs.wall
    rows = [
        [f"`groverc {' '.join(arguments)}`", *ours],
        ['`python -c "import cirq"`', *theirs],
        ["Ratio", share, ours.cpu / theirs.cpu],
    ]
    report.table(["Command", "Wall, s", "CPU, s"], rows)
    report.at_most("the whole command ÷ importing Cirq", share, 1 / 3)


def random_cnf(clauses: int) -> str:
    random, variables = Random(clauses), round(clauses / CLAUSES_PER_VARIABLE)
    chosen = (random.sample(range(1, variables + 1), 3) for _ in range(clauses))
    lines = (" ".join(str(random.choice((-v, v))) for v in clause) + " 0" for clause in chosen)
    return "\n".join([f"p cnf {variables} {clauses}", *lines])


def _compile_cnf(clauses: int) -> tuple[float, float, float]:
    """CPU seconds, peak megabytes, and how much of that the compile added."""
    groverc.compile(groverc.parse(random_cnf(100)))
    text, before = random_cnf(clauses), peak_megabytes()
    _, seconds = clocked(lambda: groverc.compile(groverc.parse(text)))
    return seconds.cpu, peak_megabytes(), peak_megabytes() - before


def _growth(report: Report) -> None:
    found = [min(in_fresh_process(_compile_cnf, clauses) for _ in range(3)) for clauses in CLAUSES]
    growth = [last / first for first, last in zip(found[0], found[-1], strict=True)]
    rows: list[list[object]] = [[clauses, *row] for clauses, row in zip(CLAUSES, found, strict=True)]
    headings = ["Clauses of random 3-SAT", "CPU, s", "Peak memory, MB", "Of which the compile, MB"]
    report.table(headings, [*rows, ["Last ÷ first", *growth]])
    for what, figure in zip(("time", "peak memory", "the compile's own memory"), growth, strict=True):
        report.at_most(f"growth of {what} from {CLAUSES[0]:,} to {CLAUSES[-1]:,} clauses", figure, 12)


def measure() -> Report:
    report = Report()
    _warm(report)
    _commands(report)
    _growth(report)
    peers = (versions(label, label) for label in LEAST_RATIO)
    report.measured_with(versions(None, "groverc"), versions(None, "cirq-core"), *peers)
    return report
