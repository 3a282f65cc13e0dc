"""A routed circuit as OpenQASM, where a processor's own two-qubit gate keeps its name."""

from __future__ import annotations

from typing import Any

from groverc.plugin.sdk import import_sdk


def as_qasm(circuit: Any, version: str, comment: str, native: tuple[str, Any] | None) -> str:
    """Cirq would write out each `native` gate in many others, some of which Qiskit does not read."""
    cirq, definition = import_sdk("cirq", "cirq"), []

    def text(of: Any) -> str:
        return str(of.to_qasm(header="", precision=17, version=version))

    if native is not None and native[1] != cirq.CZ:
        name, gate = native
        alone = cirq.Circuit(gate(*cirq.LineQubit.range(2)))
        lines = text(cirq.optimize_for_target_gateset(alone, gateset=cirq.CZTargetGateset())).splitlines()
        steps = (line for line in lines if line.endswith(("q[0];", "q[1];")))
        body = " ".join(steps).replace("q[0]", "a").replace("q[1]", "b")
        definition = [f"gate {name} a,b {{ {body} }}", ""]

        class Named(cirq.Gate):  # type: ignore[name-defined, misc]
            def _num_qubits_(self) -> int:
                return 2

            def _qasm_(self, args: Any, qubits: Any) -> Any:
                return args.format(name + " {0},{1};\n", *qubits)

        circuit = circuit.map_operations(lambda op: Named().on(*op.qubits) if op.gate == gate else op)
    first, include, rest = text(circuit).lstrip().split("\n", 2)
    return "\n".join([first, include, "", comment, "", *definition, rest.lstrip()])
