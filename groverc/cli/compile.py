"""`groverc compile`."""

from __future__ import annotations

from typing import Any

import click

import groverc
from groverc.api.files import write_file
from groverc.cli.command import Command, Shared, complete_backend, device_option, walk_option
from groverc.cli.output import print_json, tell

_FORMS = ("search", "phase-oracle", "bit-oracle", "value-oracle", "in-place-oracle", "counting")
_STAGES = ("logic", "netlist")

_DEVICE_FACTS = ("device", "two_qubit_gates", "depth", "fidelity", "beats_guessing")


@click.command("compile", cls=Command, epilog="groverc compile queens.gq -D n=6 --target cirq -o queens.py")
@click.option(
    "--target",
    metavar="NAME",
    shell_complete=complete_backend(),
    help="qasm3 (default), qasm2, braket, cirq, qiskit or pennylane.",
)
@click.option(
    "--emit",
    default="search",
    type=click.Choice(_FORMS + _STAGES),
    metavar="WHAT",
    help="search (default), phase-oracle, bit-oracle, value-oracle, in-place-oracle, counting, "
    "logic or netlist.",
)
@click.option("--function", metavar="NAME", help="The function of a value or in-place oracle.")
@click.option("--precision", type=int, metavar="BITS", help="The counting qubits of --emit counting.")
@click.option("--flat", is_flag=True, help="Plain gates, with no definitions or loops.")
@walk_option
@device_option
@click.option("--backend", metavar="NAME", help="Whose device it is, if its name does not tell.")
@click.option(
    "-o", "--output", type=click.Path(readable=False), metavar="FILE", help="Write here, not to stdout."
)
def command(
    shared: Shared,
    target: str | None,
    emit: str,
    function: str | None,
    precision: int | None,
    flat: bool,
    walk: bool,
    device: str | None,
    backend: str | None,
    output: str | None,
) -> int:
    """Write the circuit as OpenQASM or as a module for an SDK."""
    for option, value, forms in (
        ("--function", function, ("value-oracle", "in-place-oracle")),
        ("--precision", precision, ("counting",)),
    ):
        if value is not None and emit not in forms:
            raise groverc.GrovercError(f"{option} goes with --emit {' or '.join(forms)}")
    if walk and (emit != "search" or device is not None):
        raise groverc.GrovercError("--walk writes the whole walk, so it takes no --emit or --device")
    if emit in _STAGES:
        if target or flat or device or backend:
            raise groverc.GrovercError(f"--emit {emit} is a listing, so it takes no target or device")
        listing, told = shared.oracle.stage(emit), shared.unused()
        if emit == "netlist":
            told += shared.oracle.notes
        return _deliver(shared, listing, {"emit": emit, "notes": told}, output)
    if backend is not None and device is None:
        raise groverc.GrovercError("--backend goes with --device", hint="--target chooses what is written")
    circuit: groverc.Circuit | groverc.RoutedCircuit
    if device is None:
        target = _default_target("qasm3", output) if target is None else target
        circuit = shared.oracle.walk(**shared.search) if walk else _circuit(shared, emit, function, precision)
        source = circuit.source(target, flat=flat)
        notes = (*circuit.notes, *_target_notes(circuit, target), *_width_notes(circuit, target))
    else:
        if emit == "search":
            circuit = groverc.route(shared.oracle, device, backend=backend, **shared.search)
        else:
            circuit = groverc.route(_circuit(shared, emit, function, precision), device, backend=backend)
        target = target or _default_target(circuit.target, output)
        source, notes = circuit.source(target), circuit.notes
    notes += _suffix_notes(output, target, source)
    facts = {"target": target, "emit": emit, "qubits": circuit.qubits, "notes": notes}
    if emit == "search":
        facts |= {key: getattr(circuit, key) for key in ("iterations", "predicted", "basis")}
        if interval := getattr(circuit, "interval", None):
            facts["interval"] = interval
    if device is not None:
        facts |= {key: getattr(circuit, key) for key in _DEVICE_FACTS}
    return _deliver(shared, source, facts, output)


def _deliver(shared: Shared, source: str, facts: dict[str, Any], output: str | None) -> int:
    """Tell the notes among the facts, and write the source to the file, into the JSON or to stdout."""
    tell(facts["notes"])
    if output is not None and output != "-":
        write_file(output, source.encode(), keep=shared.file)
        if shared.as_json:
            print_json(facts | {"output": output})
    elif shared.as_json:
        print_json(facts | {"source": source})
    else:
        click.echo(source.encode(), nl=False)
    return 0


def _default_target(default: str, output: str | None) -> str:
    if default.startswith("qasm") and output is not None and output.lower().endswith(".py"):
        raise groverc.GrovercError(
            f"{output} is a Python file, but without --target this writes OpenQASM",
            hint="add --target qiskit, cirq or pennylane",
        )
    return default


def _suffix_notes(output: str | None, target: str, source: str) -> tuple[str, ...]:
    name, is_qasm = str(output).lower(), source.startswith("OPENQASM")
    if is_qasm and name.endswith(".py"):
        return (f"{output} will not run as Python: --target {target} writes OpenQASM",)
    if not is_qasm and name.endswith(".qasm"):
        return (f"{output} is not OpenQASM, which --target qasm3 or qasm2 writes",)
    return ()


def _target_notes(circuit: groverc.Circuit, target: str) -> tuple[str, ...]:
    from groverc.plugin import find_backend

    return find_backend(target).notes(circuit.program)


def _width_notes(circuit: groverc.Circuit, target: str) -> list[str]:
    from groverc.plugin import find_backend
    from groverc.plugin.script import COMFORTABLE_WIDTH

    measured = circuit.program.measured
    if circuit.qubits <= COMFORTABLE_WIDTH or not measured or find_backend(target).simulator is None:
        return []
    if isinstance(circuit, groverc.Walk):
        return [f"at {circuit.qubits} qubits this is too wide for an SDK; `groverc run --walk` simulates it"]
    command = "run" if isinstance(circuit, groverc.Search) else "count --quantum"
    remedy = f"`groverc {command}` pays only for the inputs"
    if len(measured) < COMFORTABLE_WIDTH:
        remedy = f"--max-qubits N or --optimize qubits narrows it, and {remedy}"
    return [f"at {circuit.qubits} qubits this is too wide for an SDK to simulate comfortably; {remedy}"]


def _circuit(shared: Shared, emit: str, function: str | None, precision: int | None) -> groverc.Circuit:
    oracle = shared.oracle
    if emit == "search":
        return oracle.search(**shared.search)
    if emit == "counting":
        tell(shared.unused("start"))
        return oracle.counting(precision, start=shared.search.get("start", "uniform"))
    tell(shared.unused())
    if emit == "in-place-oracle":
        return oracle.in_place(function)
    if emit == "value-oracle":
        return oracle.value(function)
    return oracle.phase() if emit == "phase-oracle" else oracle.bit()
