"""Seeded random OpenQASM: the reader's meaning is Qiskit's operator, or the reader refuses."""

import os
import random

import pytest

from groverc.check.qasm.gates import STANDARD
from groverc.errors import GrovercError
from support.qasm import THREE, TWO, meaning_of

TEXTS = int(os.environ.get("GROVERC_RANDOM_TEXTS", 24))
SHARED = "x y z h s sdg t tdg sx id rx ry rz p u1 u2 u3 U CX cx cy cz ch cp crx cry crz cu swap ccx cswap"
NAMES = {2: SHARED + " u sxdg cu1 cu3 csx rxx rzz rccx c3x", 3: SHARED + " phase cphase"}
REGISTER = [f"q[{i}]" for i in range(4)]


class Writer:
    def __init__(self, version, seed):
        self.version, self.rng = version, random.Random(seed)
        self.gates = {name: STANDARD[name][:2] for name in NAMES[version].split()}
        self.defined = []

    def expression(self, names, depth=2):
        rng = self.rng
        if not depth or rng.random() < 0.3:
            return rng.choice(["1", "2", "3", "7", "0.5", "2.", "1e-1", "pi", *names * 3])
        left, right = self.expression(names, depth - 1), self.expression(names, depth - 1)
        forms = [f"{left} {sign} {right}" for sign in "+-*/"] + [f"-{left}", f"({left}) / ({right})"]
        if self.version == 2:
            forms += [f"{left}^{rng.choice(['2', '-1', '2^-1'])}", f"{rng.choice(['sin', 'cos'])}({left})"]
            forms.append(f"{rng.choice(['ln', 'sqrt', 'exp', 'tan'])}(3/2)")
        return rng.choice(forms)

    def call(self, qubits, names):
        rng = self.rng
        name = rng.choice(self.defined if self.defined and rng.random() < 0.4 else list(self.gates))
        angles, arity = self.gates[name]
        modifiers = []
        while self.version == 3 and len(modifiers) < 2 and rng.random() < 0.35:
            modifiers.append(
                rng.choice(["ctrl", "negctrl", "inv", "pow(2)", "pow(-1)", "pow(3/2)", "pow(0.5)"])
            )
        arity += sum("ctrl" in modifier for modifier in modifiers)
        if arity > len(qubits):
            return self.call(qubits, names)
        arguments = ", ".join(self.expression(names) for _ in range(angles))
        head = " @ ".join([*modifiers, name]) + f"({arguments})" * bool(angles)
        return f"{head} {', '.join(rng.sample(qubits, arity))};"

    def define(self, name):
        parameters, qubits = ["a", "b"][: self.rng.randrange(3)], ["j", "k"][: self.rng.randint(1, 2)]
        body = [self.call(qubits, parameters) for _ in range(self.rng.randint(1, 2))]
        if self.version == 3 and self.rng.random() < 0.4:
            body.append(f"gphase({self.expression([])});")
        self.gates[name] = len(parameters), len(qubits)
        self.defined.append(name)
        return f"gate {name}({', '.join(parameters)}) {', '.join(qubits)} {{ {' '.join(body)} }}"

    def statement(self):
        rng = self.rng
        if rng.random() < 0.2:
            parts = ["q"] if self.version == 2 else ["q", "q[1:2]", "q[0:2:3]", "q[{3, 0}]", "q[-1]", "q[2:]"]
            return f"ry({self.expression([])}) {rng.choice(parts)};"
        if self.version == 3 and rng.random() < 0.25:
            values = rng.choice(["[1:2]", "[1:2:4]", "[3:-1:2]", "{5, 2}", "[2:1]", "[1:7/3]"])
            return f"for int i in {values} {{ {self.call(REGISTER, ['i'])} }}"
        return self.call(REGISTER, [])

    def text(self):
        opening = TWO + "qreg q[4];" if self.version == 2 else THREE + "qubit[4] q;"
        # In version 3, `rzz` and `iswap` are free names.
        definitions = [
            self.define(name) for name in (("f", "pow") if self.version == 2 else ("rzz", "iswap"))
        ]
        return "\n".join([opening, *definitions, *(self.statement() for _ in range(3))])


def unrolled(circuit):
    flat = circuit.copy_empty_like()
    for step in circuit.data:
        if step.name != "for_loop":
            flat.append(step)
            continue
        values, variable, body = step.params
        for value in values:
            flat.compose(body.assign_parameters({variable: value}, strict=False), step.qubits, inplace=True)
    return flat


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("version", [2, 3])
def test_a_random_text_means_what_it_means_to_qiskit(version):
    from qiskit import qasm2, qasm3
    from qiskit.exceptions import QiskitError
    from qiskit.quantum_info import Operator

    compared = 0
    for seed in range(TEXTS):
        text = Writer(version, seed).text()
        try:
            ours = meaning_of(text)
            if version == 2:
                theirs = Operator(qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS))
            else:
                theirs = Operator(unrolled(qasm3.loads(text)))
        except (GrovercError, QiskitError, TypeError, ZeroDivisionError):
            continue
        assert theirs.equiv(ours, atol=1e-6), text
        compared += 1
    assert compared > TEXTS / 3
