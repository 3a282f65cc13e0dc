"""`groverc count`."""

from __future__ import annotations

from typing import Any

import click

import groverc
from groverc.cli.command import (
    Command,
    Shared,
    backend_option,
    force_option,
    scheduler_option,
    seed_option,
    sweeping,
)
from groverc.cli.output import report, tell


@click.command("count", cls=Command, epilog="groverc count queens.gq --quantum --precision 8")
@click.option("--quantum", is_flag=True, help="Estimate by quantum counting, not classically.")
@click.option(
    "--precision", type=int, metavar="BITS", help="Counting qubits (default: half the inputs, plus 4)."
)
@backend_option
@click.option("--shots", type=int, metavar="N", help="Runs of quantum counting (default 15).")
@seed_option
@force_option
@scheduler_option
def command(shared: Shared, backend: str | None, scheduler: str | None, **options: Any) -> int:
    """Count the solutions, classically or by phase estimation."""
    options["backend"] = "builtin" if backend is None else backend
    with sweeping(scheduler) as sweep:
        result = groverc.count(shared.oracle, start=shared.search.get("start", "uniform"), **options, **sweep)
    tell([*result.notes, *shared.unused("start")])
    report(result, shared.as_json)
    return 0 if result.solutions else 1
