"""OpenQASM text as the checker reads it, for comparing with an SDK's operator."""

import numpy as np

from groverc.check.qasm.reader import QasmCircuit
from groverc.check.qasm.syntax import Source

TWO = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'
THREE = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'


def matrix_of(parts, width):
    total = np.eye(1 << width, dtype=complex)
    for (*controls, target), matrix in parts:
        for row in range(1 << width):
            if not row >> target & 1 and all(row >> control & 1 for control in controls):
                pair = [row, row | 1 << target]
                total[pair] = np.reshape(matrix, (2, 2)) @ total[pair]
    return total


def meaning_of(text):
    circuit = QasmCircuit(Source(text, "text"))
    return matrix_of([gate[1:] for gate in circuit.operations], len(circuit.names))
