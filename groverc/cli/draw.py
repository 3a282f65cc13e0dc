"""`groverc draw`."""

from __future__ import annotations

from collections.abc import Callable

import click

import groverc
from groverc.api.files import write_file
from groverc.cli.command import Command, Shared
from groverc.cli.output import print_json, tell

PictureWriter = Callable[["groverc.Picture"], None]


def picture_writer(name: str, shared: Shared) -> PictureWriter:
    """Refuses a wrong suffix or a missing Matplotlib now, and not after the work is done."""
    from groverc.view.picture import format_of

    format = format_of(name)

    def write(picture: groverc.Picture) -> None:
        write_file(name, picture.to_bytes(format), keep=shared.file)
        tell(picture.notes)

    return write


@click.command("draw", cls=Command, epilog="groverc draw queens.gq --what amplitudes -o queens.svg")
@click.option(
    "--what",
    default="circuit",
    type=click.Choice(["circuit", "amplitudes", "success", "tradeoff"]),
    metavar="PICTURE",
    help="circuit (default), amplitudes, success or tradeoff.",
)
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(readable=False),
    metavar="FILE",
    help="A name that ends in .svg or .png.",
)
def command(shared: Shared, what: str, output: str) -> int:
    """Draw the circuit, its amplitudes, its success or its trade-off."""
    write = picture_writer(output, shared)
    picture = groverc.draw(shared.oracle, what, **shared.search)
    write(picture)
    if shared.as_json:
        print_json({"what": what, "output": output, "notes": picture.notes})
    return 0
