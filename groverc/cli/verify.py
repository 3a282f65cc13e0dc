"""`groverc verify`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from groverc.cli.command import Command, Shared, scheduler_option, sweeping
from groverc.cli.output import report, tell

_FORMS = ("phase-oracle", "bit-oracle", "value-oracle", "in-place-oracle")


@click.command("verify", cls=Command, epilog="groverc verify sum.gq --oracle theirs.qasm --timeout 60")
@click.option(
    "--oracle",
    "qasm",
    type=click.Path(readable=False, path_type=Path),
    metavar="OTHER.qasm",
    help="Check this circuit, not groverc's own.",
)
@click.option("--inputs", metavar="QUBITS", help="Its input qubits in order, such as x,y[0:3].")
@click.option("--output", metavar="QUBITS", help="The qubits that it writes.")
@click.option(
    "--emit",
    type=click.Choice(_FORMS),
    metavar="WHAT",
    help="phase-oracle, bit-oracle, value-oracle or in-place-oracle.",
)
@click.option("--function", metavar="NAME", help="The function of a value or in-place oracle.")
@click.option("--timeout", type=float, metavar="SECONDS", help="Give up after this long, with status 3.")
@scheduler_option
def command(shared: Shared, emit: str | None, scheduler: str | None, **options: Any) -> int:
    """Prove the oracle right, or show an input on which it is wrong."""
    used: tuple[str, ...] = ()
    if "exact" in shared.search and options["qasm"] is None and emit in (None, "phase-oracle"):
        ((options["angle"], _),) = shared.oracle.search(**shared.search).phases
        used = tuple(shared.search)
    if from_conditions := shared.search.get("start") == "conditions":
        options["start"], used = "conditions", (*used, "start")
    with sweeping(scheduler) as sweep:
        form = emit and emit.removesuffix("-oracle")
        proof = shared.oracle.verify(form, **options, **sweep)
    if from_conditions:
        tell(shared.oracle.search(start="conditions", iterations=0).notes[:1])
    elif options["qasm"] is None and options["function"] is None and form in (None, "phase", "bit"):
        tell(shared.oracle.notes)
    tell(shared.unused(*used))
    report(proof, shared.as_json)
    if proof.proved:
        return 0
    return 3 if proof.timed_out else 1
