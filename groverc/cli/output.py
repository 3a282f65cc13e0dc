"""Results go to stdout. Everything else goes to stderr."""

from __future__ import annotations

import os
import re
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol, TextIO

import click

from groverc.activity import listener

_QUIET_SECONDS = 0.5
_LONG_COMPILE_SECONDS = 1.5


class Report(Protocol):
    def as_dict(self) -> dict[str, Any]: ...

    def describe(self, *, colour: bool = False) -> str: ...


def in_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def complain(message: object, end: str = "\n") -> None:
    """An error, a warning or a note."""
    from groverc.api.display.text import paint, printable

    def label(found: re.Match[str]) -> str:
        return paint(
            found[0], {"error:": "red", "warning:": "yellow"}.get(found[0], "dim"), in_colour(sys.stderr)
        )

    text = re.sub(r"\b(error|warning|note):", label, printable(str(message)), count=1)
    print(text, end=end, file=sys.stderr, flush=True)


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        complain(f"note: {note}")


def can_ask() -> bool:
    return sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()


def ask(question: str) -> bool:
    """Only a plain yes counts."""
    complain(f"{question}. Submit it? [y/N] ", end="")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def print_json(data: dict[str, Any]) -> None:
    import json

    click.echo(json.dumps(data, indent=2, default=float))


def report(result: Report, as_json: bool) -> None:
    if as_json:
        print_json(result.as_dict())
    else:
        print(result.describe(colour=in_colour(sys.stdout)), flush=True)


@contextmanager
def status_line() -> Iterator[None]:
    """On a terminal, a long compile says what it is doing, and for how long it has been at work."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    started, lock, finished = time.monotonic(), threading.Lock(), threading.Event()
    doing: str | None = None
    shown = ""

    def show(text: str) -> None:
        nonlocal shown
        if text != shown:
            print(f"\r{text:{len(shown)}}\r{text}", end="", file=sys.stderr, flush=True)
            shown = text

    def hear(what: str | None) -> None:
        nonlocal doing
        with lock:
            doing = what
            if what is None:
                show("")

    def tick() -> None:
        while not finished.wait(_QUIET_SECONDS):
            with lock:
                if doing and (seconds := time.monotonic() - started) > _LONG_COMPILE_SECONDS:
                    show(f"compiling: {doing} ({seconds:.0f} s)")

    token = listener.set(hear)
    threading.Thread(target=tick, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
        listener.reset(token)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """A bar that appears only on a terminal, and only once the work has proved long."""
    if not sys.stderr.isatty():
        yield None
        return
    bar: Any = None
    started = time.monotonic()

    def advance(done: int, total: int) -> None:
        nonlocal bar
        if bar is None and done < total and time.monotonic() - started > _QUIET_SECONDS:
            from tqdm import tqdm

            bar = tqdm(
                desc="sweeping", total=total, initial=done, unit=" inputs", unit_scale=True, leave=False
            )
        if bar is not None:
            bar.update(done - bar.n)
            if done >= total:
                bar.close()
                bar = None

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
