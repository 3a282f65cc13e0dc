"""A bound on the work that a check may do."""

from __future__ import annotations

from collections.abc import Callable

_STEPS_PER_LOOK = 2000


class TooLargeError(Exception):
    """A part is out of reach. The text says why."""


class Effort:
    """Counts steps of a few microseconds each. `on_progress` is called now and then, and may raise."""

    def __init__(self, steps: float, on_progress: Callable[[], None] = lambda: None) -> None:
        self.spent = 0
        self.limit = steps
        self._on_progress = on_progress
        self._next_look = 0

    def spend(self, steps: int = 1) -> None:
        self.spent += steps
        if self.spent > self.limit:
            raise TooLargeError("it takes too many steps")
        if self.spent > self._next_look:
            self._next_look = self.spent + _STEPS_PER_LOOK
            self._on_progress()
