"""Braket's OpenQASM 3, kept to the statements that its developer guide lists for devices.

Those are declarations, built-in gates and final measurements: no include, definition, loop or `gphase`.
"""

from __future__ import annotations

from dataclasses import replace

from groverc_qasm.dialect import QASM3

BRAKET = replace(
    QASM3,
    opening=("OPENQASM 3.0;",),
    gates={
        **{name: QASM3.gates[name] for name in ("x", "z", "h", "s", "t", "ry", "cz")},
        "sdg": "si {0};",
        "tdg": "ti {0};",
        "p": "phaseshift({angle}) {0};",
        "cp": "cphaseshift({angle}) {0},{1};",
        "cx": "cnot {0},{1};",
        "ccx": "ccnot {0},{1},{2};",
        "ccz": "h {2};\nccnot {0},{1},{2};\nh {2};",
    },
    has_loops=False,
    idle="i {0};",
)
