"""`groverc estimate`."""

from __future__ import annotations

import click

import groverc
from groverc.cli.command import Command, Shared
from groverc.cli.output import report, tell


@click.command("estimate", cls=Command, epilog="groverc estimate aes.gq --optimize t --solutions 1")
@click.option("--tradeoff", is_flag=True, help="Also list the oracle's cost at each width.")
def command(shared: Shared, tradeoff: bool) -> int:
    """Cost the oracle and the whole search, without running it."""
    result = groverc.estimate(shared.oracle, tradeoff=tradeoff, **shared.search)
    tell(result.notes)
    report(result, shared.as_json)
    return 0
