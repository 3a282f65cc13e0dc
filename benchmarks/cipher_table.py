"""Ciphers from their source text, beside the circuits that were designed for them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import groverc
from benchmarks import netlists
from benchmarks.netlists import Outcome
from benchmarks.process import clocked, in_fresh_process
from benchmarks.public_data import PublicData
from benchmarks.report import Report
from benchmarks.tools import ROOT, versions

NARROW = {"optimize": "qubits", "gates": "toffoli"}
FEWEST_T: dict[str, Any] = {"optimize": "t"}
MOST_SECONDS, MOST_VERIFY_SECONDS = 60, 120
JAQUES_QUBITS, JAQUES_T = 1665, 54_908
AES_T_RECORDS = (
    netlists.from_and_count("NIST's S-box of 28 ANDs, 200 times", 5600, 128, "derived from a seen count"),
    netlists.Record(
        "Jaques et al., ePrint 2019/1146", "oracle", "measured", JAQUES_T, JAQUES_QUBITS,
        "seen; erasure inferred",
    ),
)  # fmt: skip


class Record(NamedTuple):
    """Of one unitary evaluation."""

    source: str
    status: str
    qubits: int
    toffolis: int | None


class Cipher(NamedTuple):
    name: str
    file: str
    params: dict[str, int]
    answer: int | None
    """From the published test vector or from `hashlib`. Bit i is qubit i."""
    most_qubits: int
    most_toffolis: int
    records: tuple[Record, ...]
    rounds: int = 0
    """If given, it is also compiled with ten times as many."""

    def load(self) -> groverc.Problem:
        return groverc.load(ROOT / self.file, params=self.params)


AES = Cipher(
    "AES-128", "examples/aes128.gq", {"ciphertext": 0x69C4E0D86A7B0430D8CDB78070B4C55A},
    netlists.AES.answer, 300, 42_000,
    (
        Record("Chen et al., arXiv:2503.06097", "seen", 264, None),
        Record("S-boxes of 32 ANDs, in place by their inverses", "derived, roughly", 280, 18_000),
    ),
)  # fmt: skip
CIPHERS = (
    Cipher(
        "Speck32/64", "examples/speck.gq", {"unknown": 64},
        0x1918111009080100, 98, 2600,
        (Record("`starj1023/SPECK_LowMC_QC`", "counted", 98, 1247),), rounds=22,
    ),
    Cipher(
        "Simon64/128", "benchmarks/ciphers/simon64.gq", {},
        0x1B1A1918131211100B0A090803020100, 194, 2950,
        (Record("Anand, Maitra and Mukhopadhyay, arXiv:2004.10686", "second-hand", 192, 1408),),
    ),
    Cipher(
        "PRESENT-80", "benchmarks/ciphers/present80.gq", {},
        2**80 - 1, 146, 4350,
        (Record("Jang et al., 2021", "second-hand", 144, 2108),), rounds=31,
    ),
    AES,
    Cipher(
        "SHA-256", "benchmarks/ciphers/sha256.gq", {},
        int.from_bytes(bytes(range(32))), 832, 91_000,
        (
            Record("Lee et al., 2022", "second-hand", 799, None),
            Record("16 schedule words, the state, a scratch word; in-place adders", "derived", 800, 44_300),
        ),
    ),
    Cipher(
        "SHA3-256", "benchmarks/ciphers/sha3.gq", {},
        int.from_bytes(bytes(range(32)), "little"), 2000, 140_000,
        (Record("Keccak-f[1600] at 7 Toffolis a row of χ; scratch not counted", "derived", 1600, 53_760),),
    ),
)  # fmt: skip


class Measured(NamedTuple):
    cost: groverc.Cost
    seconds: float
    megabytes: float
    verify_seconds: float
    proved: bool

    def cells(self) -> list[object]:
        proof = self.verify_seconds if self.proved else f"no proof in {self.verify_seconds:.0f}"
        return [self.cost.qubits, self.cost.toffoli, self.seconds, round(self.megabytes), proof]


def _compile(cipher: Cipher, options: dict[str, Any]) -> Outcome:
    return netlists.compile_checked(cipher.load, cipher.answer, options)[0]


def compile_and_prove(cipher: Cipher) -> Measured:
    found, oracle = netlists.compile_checked(cipher.load, cipher.answer, NARROW)
    assert oracle is not None  # there is no budget to miss
    verdict, seconds = clocked(partial(oracle.verify, timeout=2 * MOST_VERIFY_SECONDS))
    if not verdict.proved and not verdict.timed_out:
        raise ValueError(f"the oracle of {cipher.name} is {verdict}")
    return Measured(oracle.cost, found.seconds, found.megabytes, seconds.wall, verdict.proved)


def wins(record: Record, cost: groverc.Cost) -> str:
    better = ["qubits"] if record.qubits < cost.qubits else []
    # An oracle runs a circuit for one evaluation twice: to compute and to uncompute.
    if record.toffolis and 2 * record.toffolis < cost.toffoli:
        better.append("Toffolis")
    return " and ".join(better) or "neither"


def narrow_tables(report: Report, ciphers: Sequence[Cipher]) -> None:
    rows, records = [], []
    for cipher in ciphers:
        name, found = cipher.name, in_fresh_process(compile_and_prove, cipher)
        rows.append([name, *found.cells()])
        records += [
            [name, r.source, r.status, wins(r, found.cost), r.qubits, r.toffolis or ""]
            for r in cipher.records
        ]
        report.at_most(f"qubits of {name}", found.cost.qubits, cipher.most_qubits)
        report.at_most(f"Toffolis of {name}", found.cost.toffoli, cipher.most_toffolis)
        report.at_most(f"CPU seconds for {name}", found.seconds, MOST_SECONDS)
        report.at_most(f"megabytes for {name}", round(found.megabytes), netlists.MOST_MEGABYTES)
        report.at_most(f"seconds to verify {name}", found.verify_seconds, MOST_VERIFY_SECONDS)
        report.targets.append((found.proved, f"{name} is proved"))
        if cipher.rounds:
            longer = cipher._replace(params=cipher.params | {"rounds": 10 * cipher.rounds}, answer=None)
            tenfold = in_fresh_process(compile_and_prove, longer)
            rows.append([f"{name}, ten times the rounds", *tenfold.cells()])
            report.at_most(f"qubits of {name}, ten times the rounds", tenfold.cost.qubits, found.cost.qubits)
            report.at_most(f"growth of the time for {name}", tenfold.seconds / found.seconds, 12)
    flags = "`--optimize qubits --gates toffoli`"
    report.table([flags, "Qubits", "Toffolis", "Compile, s", "Peak memory, MB", "`verify`, s"], rows)
    headings = ["Cipher", "Record for one evaluation", "Status", "Beats groverc on", "Qubits", "Toffolis"]
    report.table(headings, records, left=4)


def t_tables(report: Report, data: PublicData | None) -> None:
    budgeted = FEWEST_T | {"max_qubits": JAQUES_QUBITS - 1}
    fewest, narrower = (in_fresh_process(_compile, AES, options) for options in (FEWEST_T, budgeted))
    attack = netlists.AES._replace(records=AES_T_RECORDS)
    netlists.t_tables(report, attack, [fewest, narrower], MOST_SECONDS)
    if narrower.cost:
        report.at_most(f"T count of AES-128 in under {JAQUES_QUBITS:,} qubits", narrower.cost.t, JAQUES_T - 1)
    if data:
        netlist = in_fresh_process(netlists.compile_netlist, attack, data.find(attack.file), FEWEST_T)
        ratio = fewest.seconds / netlist.seconds
        report.paragraphs.append(
            f"Under `--optimize t`, the source text takes {ratio:.1f} times as long to compile as the "
            "[Bristol Fashion netlist](#netlists)."
        )
        report.at_most("time for AES-128 from source ÷ from its netlist", ratio, 2)


def measure(data: PublicData | None) -> Report:
    if data:
        data.require([netlists.AES.file])
    report = Report()
    report.paragraphs.append("### Fewest qubits")
    narrow_tables(report, CIPHERS)
    report.paragraphs.append("### Fewest T for AES-128")
    t_tables(report, data)
    report.measured_with(versions(None, "groverc"))
    return report
