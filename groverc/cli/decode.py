"""`groverc decode`."""

from __future__ import annotations

import sys

import click

import groverc
from groverc.cli.command import Command, Shared
from groverc.cli.output import report, tell


class _Decode(Command):
    def invoke(self, ctx: click.Context) -> None:
        given = ctx.params
        if given["counts"] is None and given["text"]:  # -e stands in for FILE
            given["file"], given["counts"] = None, given["file"]
        if given["counts"] is None:
            raise click.UsageError("Give the problem, and then the JSON file of its counts.", ctx)
        if given["file"] == given["counts"] == "-":
            raise click.UsageError("Only one of FILE and COUNTS can be standard input.", ctx)
        super().invoke(ctx)


@click.command("decode", cls=_Decode, epilog="groverc decode factor.gq counts.json --order qiskit")
@click.argument("counts", required=False, type=click.Path(allow_dash=True, readable=False))
@click.option(
    "--order",
    type=click.Choice(["qiskit", "ionq", "little", "cirq", "pennylane", "braket", "pytket", "big"]),
    metavar="ORDER",
    help="Where the first qubit is, unless the format says. Rightmost: qiskit, ionq or little. "
    "Leftmost: cirq, pennylane, braket, pytket or big.",
)
@click.option(
    "--keys",
    type=click.Choice(["binary", "decimal"]),
    metavar="BASE",
    help="binary or decimal, for outcomes such as 10 that may be either.",
)
def command(shared: Shared, counts: str, order: str | None, keys: str | None) -> int:
    """Turn any SDK's counts into named values and a success rate."""
    most = groverc.Limits.from_environment().max_bytes
    source = sys.stdin.buffer.read(most + 1) if counts == "-" else counts
    result = groverc.decode(shared.oracle, source, order=order, keys=keys)
    tell([*result.notes, *shared.unused()])
    report(result, shared.as_json)
    return 0 if result.solutions else 1
