"""Physical estimates beside those of qdk, and AES-128 under a depth limit beside NIST's figure."""

from __future__ import annotations

import json
import math
import os
import subprocess
from typing import Any

import groverc
from benchmarks.cipher_table import AES
from benchmarks.report import Report
from benchmarks.tools import ROOT, interpreter, versions
from groverc.wording import number

SEARCHES: dict[str, tuple[str, dict[str, Any]]] = {
    "Factors of 8 bits, `--exact`": ("benchmarks/problems/factor8.gq", {"exact": True}),
    "A match of 32 bits": ("benchmarks/problems/match32.gq", {}),
    "3-SAT, 50 variables": ("benchmarks/problems/sat50.cnf", {}),
    "Speck32/64, 64 key bits": ("examples/speck.gq", {}),
}
PARAMS = {"examples/speck.gq": {"unknown": 64}}
MOST_PERCENT_APART = 10
NIST_LOG_DEPTHS, NIST_LOG_GATES_BY_DEPTH = (40, 64, 96), 157


def ask_qdk(logical: list[dict[str, int]]) -> list[dict[str, float]]:
    answer = subprocess.run(
        [interpreter("qdk"), "-m", "benchmarks.peers.qdk_estimator"],
        input=json.dumps(logical), stdout=subprocess.PIPE, text=True, check=True, cwd=ROOT,
        env=os.environ | {"QDK_PYTHON_TELEMETRY": "none"},
    )  # fmt: skip
    rows: list[dict[str, float]] = json.loads(answer.stdout)
    return rows


def beside_qdk(report: Report) -> None:
    ours = []
    for file, options in SEARCHES.values():
        problem = groverc.load(ROOT / file, params=PARAMS.get(file, {}))
        estimate = groverc.estimate(problem, optimize="t", solutions=1, physical=True, **options)
        ours.append(estimate.as_dict()["physical"])
    rows = []
    for name, own, peer in zip(SEARCHES, ours, ask_qdk([each["logical"] for each in ours]), strict=True):
        for key, figure in peer.items():
            apart = 100 * abs(own[key] / figure - 1)
            report.at_most(f"per cent from qdk's {key} for {name}", apart, MOST_PERCENT_APART)
        pairs = [
            f"{own[key]:{form}} / {peer[key]:{form}}"
            for key, form in (("distance", ","), ("qubits", ","), ("seconds", ",.1f"))
        ]
        rows.append([name, own["logical"]["qubits"], number(own["logical"]["toffoli"]), *pairs])
    headings = ["Logical qubits", "Toffolis", "Distance", "Physical qubits", "Seconds"]
    report.table(["`--optimize t --solutions 1`", *headings], rows)


def beside_nist(report: Report) -> None:
    oracle = groverc.Oracle(AES.load(), optimize="depth")
    rows = []
    for log_depth in NIST_LOG_DEPTHS:
        split = groverc.estimate(oracle, solutions=1, max_depth=2**log_depth).parallel
        assert split is not None
        figures = [number(split.machines), split.machine.qubits, f"2^{math.log2(split.gates):.1f}"]
        rows.append([f"2^{log_depth}", *figures, f"2^{NIST_LOG_GATES_BY_DEPTH - log_depth}"])
    report.table(["Depth limit", "Machines", "Logical qubits on each", "Gates in all", "NIST's gates"], rows)


def measure() -> Report:
    report = Report()
    report.paragraphs.append("### Beside qdk")
    beside_qdk(report)
    report.paragraphs.append("### AES-128 under a depth limit")
    beside_nist(report)
    report.measured_with(versions(None, "groverc"), versions("qdk", "qdk"))
    return report
