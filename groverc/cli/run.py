"""`groverc run`."""

from __future__ import annotations

from typing import Any

import click

import groverc
from groverc.cli.command import (
    Command,
    Shared,
    backend_option,
    device_option,
    force_option,
    scheduler_option,
    seed_option,
    sweeping,
    walk_option,
)
from groverc.cli.draw import PictureWriter, picture_writer
from groverc.cli.output import ask, can_ask, report, tell


@click.command("run", cls=Command, epilog="groverc run factor.gq --backend qiskit --shots 100 --seed 1")
@backend_option
@device_option
@click.option("--shots", type=int, metavar="N", help="How often to run the circuit (default 1,000).")
@seed_option
@click.option("--all", is_flag=True, help="List every solution, by excluding those found.")
@walk_option
@click.option("--yes", is_flag=True, help="Submit a paid job without asking.")
@click.option("--max-jobs", type=int, metavar="N", help="The most jobs that an adaptive search submits.")
@click.option("--job", metavar="ID", help="Fetch the result of an earlier job on --device.")
@click.option(
    "--plot", type=click.Path(readable=False), metavar="FILE", help="Draw the result, as .svg or .png."
)
@force_option
@scheduler_option
def command(
    shared: Shared, scheduler: str | None, yes: bool, job: str | None, plot: str | None, **options: Any
) -> int:
    """Run the search on a simulator or a device; show the answers."""
    write_plot = None if plot is None else picture_writer(plot, shared)
    if job is not None and options["walk"]:
        raise groverc.GrovercError("--walk runs only on simulators, so it has no --job to fetch")
    if job is not None:
        return _show(_fetch(shared, job, options["device"], options["backend"]), shared, write_plot)
    if options["device"] is not None:
        options["confirm"] = yes or (can_ask() and ask)
    from groverc.api.running import warning_notes

    told = warning_notes(shared.oracle.problem)  # in full, when the problem was read
    options["on_note"] = lambda note: tell([] if note in told else [note])
    with sweeping(scheduler) as sweep:
        result = groverc.run(shared.oracle, **shared.search, **options, **sweep)
    return _show(result, shared, write_plot)


def _show(result: groverc.Result | groverc.Decoded, shared: Shared, write_plot: PictureWriter | None) -> int:
    report(result, shared.as_json)
    if write_plot is not None:
        write_plot(groverc.draw(result))
    return 0 if result.solutions else 1


def _fetch(shared: Shared, job: str, device: str | None, backend: str | None) -> groverc.Decoded:
    if device is None:
        raise groverc.GrovercError("--job needs the device that it went to", hint="add --device NAME")
    decoded = groverc.fetch(shared.oracle, job, device, backend=backend)
    tell(decoded.notes)
    return decoded
