"""The steps that reading one file may take."""

from __future__ import annotations

from groverc.errors import Place
from groverc.frontend.limits import Limits


class Budget:
    def __init__(self, name: str, limits: Limits) -> None:
        self.name, self.limits = name, limits
        self.spent = 0

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.limits.max_steps:
            raise self.limits.refusal("max_steps", "reading the file", Place(self.name))
