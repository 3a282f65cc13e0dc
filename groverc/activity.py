"""What the compiler is busy with, for whoever shows progress."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str | None], None]
"""Hears each activity as it starts, and None once there is none."""

listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_current: ContextVar[str | None] = ContextVar("activity", default=None)


@contextmanager
def activity(what: str) -> Iterator[None]:
    hear = listener.get()
    if hear is None:
        yield
        return
    token = _current.set(what)
    hear(what)
    try:
        yield
    finally:
        _current.reset(token)
        hear(_current.get())
