"""The words of each version, kept to those that the common readers all accept by default."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

RESERVED = """
    angle array barrier bit bool box break cal case complex const continue cos creg ctrl def defcal
    defcalgrammar default delay duration durationof else end euler exp extern false float for gate gphase if
    im in include input int inv let ln log measure mod mutable negctrl opaque output pi pow pragma qreg
    qubit readonly reset return sin sizeof sqrt stretch switch tan tau true uint void while c3sqrtx c3x c4x
    ch cphase crx cry crz cswap csx cu cu1 cu3 cy i id iswap phase r rc3x rx rxx ryy rz rzz swap sx sxdg u
    u0 u1 u2 u3 y a b q target result
"""
"""Keywords, the gates of the standard libraries, and the writer's own names."""


@dataclass(frozen=True)
class Dialect:
    opening: tuple[str, ...]
    qubits: str
    bits: str
    measure: str
    gates: Mapping[str, str]
    """Statements over `{0}`, `{1}`, `{2}` and `{angle}`. The other gates get a definition."""
    has_loops: bool
    idle: str | None = None
    """A statement that does nothing to `{0}`, for a reader that would drop or refuse an unused qubit."""


_COMMON = {
    **{name: f"{name} {{0}};" for name in ("x", "z", "h", "s", "sdg", "t", "tdg")},
    "ry": "ry({angle}) {0};",
    "hp": "u3(pi/2,{angle},pi) {0};",
    "ph": "u3(-pi/2,pi,{angle}) {0};",
    "cx": "cx {0},{1};",
    "cz": "cz {0},{1};",
    "ccz": "h {2};\nccx {0},{1},{2};\nh {2};",
    "ccx": "ccx {0},{1},{2};",
}

QASM2 = Dialect(
    opening=("OPENQASM 2.0;", 'include "qelib1.inc";'),
    qubits="qreg q[{size}];",
    bits="creg {name}[{size}];",
    measure="measure {qubit} -> {bit};",
    gates={**_COMMON, "p": "u1({angle}) {0};", "cp": "cu1({angle}) {0},{1};"},
    has_loops=False,
)

QASM3 = Dialect(
    opening=("OPENQASM 3.0;", 'include "stdgates.inc";'),
    qubits="qubit[{size}] q;",
    bits="bit[{size}] {name};",
    measure="{bit} = measure {qubit};",
    gates={**_COMMON, "p": "p({angle}) {0};", "cp": "cp({angle}) {0},{1};"},
    has_loops=True,
)


def angle_text(angle: float) -> str:
    """Text that reads back as exactly this float."""
    mantissa, exponent = math.frexp(abs(angle) / math.pi)
    if mantissa == 0.5 and -20 < exponent <= 1 and math.ldexp(math.pi, exponent - 1) == abs(angle):
        return ("-" if angle < 0 else "") + "pi" + (f"/{2 ** (1 - exponent)}" if exponent < 1 else "")
    text = repr(float(angle))
    return text if "." in text else text.replace("e", ".0e")  # version 2 needs the point
