"""Circuits that call each other, each with its price for every number of scratch wires.

A *recipe* is one way to do something. A *gadget* is a choice of recipes with the same effect on their ports.
Nothing is placed until the room is known: each call then takes the cheapest recipe that fits what is left.

Wires are literals throughout, so a negation costs no step, and a wire that holds 1 is a zero when negated.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, lru_cache
from itertools import accumulate, islice, pairwise
from typing import Any, NamedTuple

from groverc.circuit.lower import Lowering
from groverc.circuit.netlist import COPY, NOT, Step
from groverc.synth.cost_model import counts_of, quick_step_price

Wires = Sequence[int]
"""Wire literals."""


class UnsuitedError(Exception):
    """This way does not apply here. The others are still tried."""


class Point(NamedTuple):
    scratch: int
    price: int
    """In CXs."""
    recipe: Recipe


class Gadget:
    def __init__(self, recipes: Iterable[Recipe], most_price: float = math.inf) -> None:
        self.front = cheapest_by_room(x for recipe in recipes for x in recipe.points if x.price <= most_price)
        """From the narrowest to the cheapest."""

    def steps(self, ports: Wires, scratch: Wires, line: int) -> list[Step]:
        fitting = [point for point in self.front if point.scratch <= len(scratch)]
        return fitting[-1].recipe.steps(ports, scratch, line)


def cheapest_by_room(points: Iterable[Point]) -> list[Point]:
    front: list[Point] = []
    for point in sorted(points, key=lambda point: point[:2]):
        if not front or point.price < front[-1].price:
            front.append(point)
    return front


class Call(NamedTuple):
    gadget: Gadget
    ports: Wires
    free: Wires | None
    """The caller's own wires that are 0. None if the gadget may use no scratch at all."""
    taken: int
    """How many scratch wires the caller has had so far. The gadget may use the later ones."""
    line: int
    backwards: bool = False


class Snapshot(NamedTuple):
    actions: int
    free: list[int]
    taken: int
    guarded: set[int]
    is_tainted: bool


Way = Callable[..., None]
"""Writes a recipe, given the recipe, each group of its ports, and some constants by name."""


class Recipe:
    """Its wires are its ports, then the spare wires that it may borrow, then scratch that starts at 0."""

    def __init__(self, gates: str, ports: int, spare: int = 0, most_price: float = math.inf) -> None:
        self.gates, self.given = gates, ports + spare
        self.line = 0
        """The source line that steps are charged to, or 0 for that of the caller."""
        self.actions: list[Step | Call] = []
        self.is_tainted = False
        """Whether scratch may no longer be 0 on inputs that fail a condition."""
        self._affordable = most_price
        self._free: list[int] = []
        self._taken = 0
        self._guarded: set[int] = set()

    @property
    def has_free_wires(self) -> bool:
        return bool(self._free)

    def take(self) -> int:
        if self._free:
            return self._free.pop()
        self._taken += 1
        return 2 * (self.given + self._taken - 1)

    def take_flag(self) -> int:
        self.guard(flag := self.take())
        return flag

    def give_back(self, zeros: Wires) -> None:
        self._free += zeros

    def guard(self, flag: int) -> None:
        """Lend this wire to nobody: it says whether later scratch was 0, so a fault must not reach it."""
        self._guarded.add(flag >> 1)

    def release(self, flags: Wires) -> None:
        """Use as scratch some wires that are 1 wherever the result can be true (Khattar and Gidney)."""
        self._guarded.difference_update(flag >> 1 for flag in flags)
        self._free += [flag ^ 1 for flag in flags]
        self.is_tainted = True

    def idle(self, busy: Wires, most: int, *, any_wire: bool = False) -> list[int]:
        """Wires that can be borrowed as they are, and must be given back so."""
        barred = {literal >> 1 for literal in busy}
        if not any_wire:
            barred.update(self._guarded, (literal >> 1 for literal in self._free))
        return list(islice((2 * x for x in range(self.given + self._taken) if x not in barred), most))

    def step(self, target: int, table: int, operands: Wires = ()) -> None:
        self.actions.append(Step(target >> 1, table, tuple((x,) for x in operands), self.line))

    def negate(self, target: int) -> None:
        self.step(target, NOT)

    def copy(self, source: int, target: int) -> None:
        self.step(target, COPY, [source])

    def replay(self, steps: Iterable[Step], wires: Wires) -> None:
        """Steps from elsewhere, which may reuse their scratch as `release` does."""
        self.actions += [_moved(step, wires, self.line) for step in steps]
        self.is_tainted = True

    def call(self, gadget: Gadget, ports: Wires, *, scratch: bool = True) -> None:
        if not gadget.front or (gadget.front[0].scratch and not scratch):
            raise UnsuitedError
        self._spend([gadget])
        free = tuple(self._free) if scratch else None
        self.actions.append(Call(gadget, tuple(ports), free, self._taken, self.line))

    def _spend(self, gadgets: Iterable[Gadget]) -> None:
        """Give up as soon as it is too dear, whatever the room."""
        self._affordable -= sum(gadget.front[-1].price for gadget in gadgets)
        if self._affordable < 0:
            raise UnsuitedError

    def choose(
        self,
        ways: tuple[Way, ...],
        *groups: Wires,
        borrows: int = 0,
        scratch: bool = True,
        **constants: Hashable,
    ) -> None:
        """Call the gadget that these ways make up, with up to `borrows` idle wires."""
        ports = [literal for group in groups for literal in group]
        spare = self.idle(ports, borrows, any_wire=not scratch)
        gadget = _gadget(ways, self.gates, tuple(map(len, groups)), len(spare), tuple(constants.items()))
        self.call(gadget, [*ports, *spare], scratch=scratch)

    def twin(self) -> Recipe:
        """A finished recipe, with what this one has so far."""
        twin = Recipe(self.gates, self.given)
        twin.actions, twin._taken = self.actions[:], self._taken
        return twin

    def snapshot(self) -> Snapshot:
        return Snapshot(len(self.actions), self._free[:], self._taken, set(self._guarded), self.is_tainted)

    @contextmanager
    def undoing(self, since: Snapshot) -> Iterator[None]:
        """After the body, which keeps no new wire, undo what was done from the snapshot up to it."""
        done = self.actions[since.actions :]
        yield
        self.actions += _reversed(done)
        self._spend(action.gadget for action in done if isinstance(action, Call))
        newer = range(self.given + self._taken - 1, self.given + since.taken - 1, -1)
        self._free = [2 * wire for wire in newer] + since.free
        self._guarded, self.is_tainted = since.guarded, since.is_tainted

    @contextmanager
    def backwards(self) -> Iterator[None]:
        """Run the inverse of the body, which keeps no new wire."""
        start = len(self.actions)
        yield
        self.actions[start:] = _reversed(self.actions[start:])

    @cached_property
    def points(self) -> list[Point]:
        """Its price at each room where that changes. Ask only once it is written."""
        price, least = 0, self._taken
        calls = Counter[tuple[Gadget, int]]()
        for action in self.actions:
            if isinstance(action, Step):
                price += _price(action, self.gates)
            elif action.free is None:
                price += action.gadget.front[0].price
            else:
                calls[action.gadget, action.taken - len(action.free)] += 1
        savings = Counter[int]()
        for (gadget, live), times in calls.items():
            least = max(least, live + gadget.front[0].scratch)
            price += times * gadget.front[0].price
            for narrower, wider in pairwise(gadget.front):
                savings[live + wider.scratch] += times * (narrower.price - wider.price)
        points = {least: price}
        for room in sorted(savings):
            price -= savings[room]
            points[max(room, least)] = price
        return [Point(room, price, self) for room, price in points.items()]

    def steps(self, ports: Wires, scratch: Wires, line: int = 0) -> list[Step]:
        """On the caller's wires."""
        wires = [*ports, *scratch]

        def moved(literals: Wires) -> list[int]:
            return [wires[x >> 1] ^ x & 1 for x in literals]

        steps = []
        for action in self.actions:
            if isinstance(action, Step):
                steps.append(_moved(action, wires, line))
            else:
                room = [] if action.free is None else [*moved(action.free), *scratch[action.taken :]]
                inner = action.gadget.steps(moved(action.ports), room, action.line or line)
                steps += reversed(inner) if action.backwards else inner
        return steps


def _moved(step: Step, wires: Wires, line: int) -> Step:
    operands = tuple(tuple(wires[x >> 1] ^ x & 1 for x in parity) for parity in step.operands)
    return Step(wires[step.target] >> 1, step.table, operands, step.line or line)


def _price(step: Step, gates: str) -> int:
    if any(len(parity) > 1 for parity in step.operands):
        return counts_of([step], Lowering(gates)).cx // 2
    return quick_step_price(step.table, len(step.operands), gates) or 0


def _reversed(actions: Sequence[Step | Call]) -> list[Step | Call]:
    return [x._replace(backwards=not x.backwards) if isinstance(x, Call) else x for x in reversed(actions)]


@lru_cache(maxsize=1 << 14)
def _gadget(
    ways: tuple[Way, ...],
    gates: str,
    sizes: tuple[int, ...],
    spare: int,
    constants: tuple[tuple[str, Any], ...],
) -> Gadget:
    ends = list(accumulate(sizes, initial=0))
    recipes = []
    for way in ways:
        recipe = Recipe(gates, ends[-1], spare)
        with suppress(UnsuitedError):
            way(recipe, *(list(range(2 * a, 2 * b, 2)) for a, b in pairwise(ends)), **dict(constants))
            recipes.append(recipe)
    return Gadget(recipes)
