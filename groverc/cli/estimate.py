"""`groverc estimate`."""

from __future__ import annotations

import re
from typing import Any

import click

import groverc
from groverc.cli.command import Command, Shared, walk_option
from groverc.cli.output import report, tell


def _depth(context: click.Context, parameter: click.Parameter, text: str | None) -> int | None:
    if text is None:
        return None
    if power := re.fullmatch(r"\s*(\d{1,4})\s*(?:\*\*|\^)\s*(\d{1,4})\s*", text):
        return int(int(power[1]) ** int(power[2]))
    if scaled := re.fullmatch(r"\s*(\d{1,9})[eE](\d{1,4})\s*", text):
        return int(int(scaled[1]) * 10 ** int(scaled[2]))
    try:
        return int(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a whole number such as 5000, 1e12 or 2**40.") from None


@click.command("estimate", cls=Command, epilog="groverc estimate aes.gq --optimize t --solutions 1")
@click.option("--tradeoff", is_flag=True, help="Also list the oracle's cost at each width.")
@walk_option
@click.option(
    "--max-depth", callback=_depth, metavar="D", help="Split it over machines, to a depth like 2**40."
)
@click.option("--physical", is_flag=True, help="Physical qubits and time on a surface code.")
@click.option("--error-rate", type=float, metavar="P", help="Of a physical operation (default 0.001).")
@click.option("--cycle-ns", type=float, metavar="T", help="Nanoseconds in a code cycle (default 400).")
@click.option("--error-budget", type=float, metavar="E", help="The chance that a run fails (default 0.001).")
@click.option("--classical-rate", type=float, metavar="R", help="Inputs a second on one core (default 1e9).")
def command(shared: Shared, **options: Any) -> int:
    """Cost the oracle and the whole search, without running it."""
    result = groverc.estimate(shared.oracle, **options, **shared.search)
    tell(result.notes)
    report(result, shared.as_json)
    return 0
