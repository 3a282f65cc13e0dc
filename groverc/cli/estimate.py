"""`groverc estimate`."""

from __future__ import annotations

import click

import groverc
from groverc.cli.command import Command, Shared
from groverc.cli.output import report, tell


@click.command("estimate", cls=Command, epilog="groverc estimate aes.gq --optimize t --solutions 1")
def command(shared: Shared) -> int:
    """Cost the oracle and the whole search, without running it."""
    result = groverc.estimate(shared.oracle, **shared.search)
    tell(result.notes)
    report(result, shared.as_json)
    return 0
