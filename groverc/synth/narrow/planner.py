"""Gadgets for values of the graph. Each is planned once, from every way that the constructions offer."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import NamedTuple

from groverc.logic.graph import TRUE, Kind
from groverc.logic.structure import conjuncts
from groverc.synth.narrow.outline import Bundle, Outline, View
from groverc.synth.narrow.recipe import Gadget, Recipe, UnsuitedError, Wires
from groverc.synth.narrow.registers.controls import flip

_DEEPEST = 16
"""Each level of recomputing about doubles the price, so nothing deeper is affordable."""
_MOST_SPARE = 32
_WORK = 400_000
"""In calls that are written down and nodes that are visited."""

Verdict = list[int] | Callable[[int], None]
"""How a node's value comes out of the wires: as the AND of some, or by steps that XOR it onto a target."""
Reading = Callable[["Scope"], Verdict]
"""Computes a node. It may leave garbage and overwrite its leaves, since it is undone afterwards."""
Writing = Callable[["Scope", list[int]], None]
"""Puts a word on a register that is 0, and leaves all else as it was."""


class TooMuchWorkError(Exception):
    pass


class Flips(NamedTuple):
    """Gadgets that XOR a node onto their last port."""

    clean: Gadget
    with_garbage: Gadget


class Planner:
    def __init__(
        self,
        outline: Outline,
        gates: str,
        most_price: int,
        readings: Callable[[View, int], Iterable[Reading]],
        writings: Callable[[View, Bundle], Iterable[Writing]],
    ) -> None:
        self.outline, self.gates, self.most_price, self._work = outline, gates, most_price, _WORK
        self.readings, self._writings = readings, writings
        self._flips: dict[Hashable, Flips] = {}
        self._writes: dict[Hashable, Gadget] = {}
        self._depth = 0

    @contextmanager
    def attempt(self, leaves: Sequence[int], targets: int = 0, spare: int = 0) -> Iterator[Scope]:
        """A recipe whose ports are the leaves and then the targets. An unsuited way just ends."""
        scope = Scope(self, leaves, targets, spare)
        view = scope.view
        self._depth += 1
        with suppress(UnsuitedError):
            yield scope
        self._depth -= 1
        self._work -= 10 + len(scope.actions) + view.visits
        view.visits = 0
        if self._work < 0:
            raise TooMuchWorkError

    def flips(self, node: int, leaves: Sequence[int], spare: int) -> Flips:
        key = node, tuple(leaves), spare
        if key not in self._flips:
            self._check_depth()
            clean, with_garbage = [], []
            for reading in self.readings(self.outline.view(leaves), node):
                with self.attempt(leaves, 1, spare) as scope:
                    scope.charge(node)
                    scope.guard(target := 2 * len(leaves))
                    before = scope.snapshot()
                    verdict = reading(scope)
                    with scope.undoing(before):
                        scope.put(verdict, target)
                        with_garbage.append(scope.twin())
                    clean.append(scope)
            self._flips[key] = Flips(Gadget(clean, self.most_price), Gadget(with_garbage, self.most_price))
        return self._flips[key]

    def write(self, bundle: Bundle, leaves: Sequence[int], spare: int) -> Gadget:
        key = bundle, tuple(leaves), spare
        if key not in self._writes:
            self._check_depth()
            recipes = []
            for writing in self._writings(self.outline.view(leaves), bundle):
                with self.attempt(leaves, len(bundle.bits), spare) as scope:
                    scope.charge(max(bundle.bits) >> 1)
                    writing(scope, [2 * (len(leaves) + i) for i in range(len(bundle.bits))])
                    recipes.append(scope)
            self._writes[key] = Gadget(recipes, self.most_price)
        return self._writes[key]

    def _check_depth(self) -> None:
        if self._depth > _DEEPEST:
            raise UnsuitedError


class Scope(Recipe):
    """A recipe that knows which nodes of the graph are on its wires."""

    def __init__(self, planner: Planner, leaves: Sequence[int], targets: int, spare: int) -> None:
        super().__init__(planner.gates, len(leaves) + targets, spare, planner.most_price)
        self.planner, self.graph = planner, planner.outline.graph
        self.held = {node: 2 * i for i, node in enumerate(leaves)}

    @property
    def view(self) -> View:
        return self.planner.outline.view(self.held)

    def charge(self, node: int) -> None:
        self.line = self.graph.lines[node] or self.line

    def wires(self, literals: Iterable[int]) -> list[int]:
        """Of literals that are held. An input may have been overwritten, and then this way is given up."""
        try:
            return [self.held[literal >> 1] ^ literal & 1 for literal in literals]
        except KeyError:
            raise UnsuitedError from None

    def assign(self, literals: Sequence[int], wires: Wires) -> None:
        """Note what some wires now hold."""
        for literal, wire in zip(literals, wires, strict=False):
            if literal > TRUE:
                self.held.setdefault(literal >> 1, wire ^ literal & 1)

    def put(self, verdict: Verdict, target: int) -> None:
        if callable(verdict):
            verdict(target)
        else:
            flip(self, target, verdict)

    def flip_by(self, target: int, literal: int, *, is_last: bool = False) -> None:
        """`target ^= literal`. The last thing that is computed before all is undone may leave its garbage."""
        if literal & 1:
            self.negate(target)
        if (cube := self.cube(literal & ~1)) is not None:
            flip(self, target, cube)
        elif literal > TRUE:
            leaves, ports = self._ports([literal], [target])
            flips = self.planner.flips(literal >> 1, leaves, len(ports) - len(leaves) - 1)
            self.call(flips.with_garbage if is_last else flips.clean, ports)
            if is_last:
                self.held, self.is_tainted = {}, True

    def needs(self, literal: int) -> tuple[int, int]:
        """The scratch and the price of the narrowest way to flip a wire by the literal."""
        if literal <= TRUE or self.cube(literal & ~1) is not None:
            return 0, 0
        leaves, ports = self._ports([literal], [])
        front = self.planner.flips(literal >> 1, leaves, len(ports) - len(leaves)).clean.front
        if not front:
            raise UnsuitedError
        return front[0].scratch, front[0].price

    def write(self, register: Wires, bundle: Bundle) -> None:
        leaves, ports = self._ports([*bundle.bits, *bundle.operands], register)
        self.call(self.planner.write(bundle, leaves, len(ports) - len(leaves) - len(register)), ports)

    def _ports(self, literals: Sequence[int], targets: Wires) -> tuple[list[int], list[int]]:
        """The leaves; and their wires, the targets and some wires to borrow."""
        leaves = self.view.leaves(literals)
        ports = [*self.wires(2 * leaf for leaf in leaves), *targets]
        # A number that is the same for most callers lets them share one gadget.
        others = len(self.graph.inputs) - sum(self.graph.kinds[leaf] is Kind.INPUT for leaf in leaves)
        return leaves, ports + self.idle(ports, min(others, _MOST_SPARE))

    def cube(self, literal: int) -> list[int] | None:
        """The wires whose AND the literal is, if they are all held."""
        if literal >> 1 in self.held:
            return self.wires([literal])
        factors = conjuncts(self.graph, [literal], self.held)
        return self.wires(factors) if all(literal >> 1 in self.held for literal in factors) else None

    def hold(self, literal: int) -> int:
        """The literal's wire."""
        if literal >> 1 not in self.held:
            self.flip_by(wire := self.take(), literal)
            if literal <= TRUE:
                return wire
            self.assign([literal], [wire])
        return self.wires([literal])[0]

    def hold_apart(self, literals: Sequence[int]) -> list[int]:
        """A wire of its own for each, though some may be equal."""
        wires: list[int] = []
        for literal in literals:
            if (wire := self.hold(literal)) in wires or wire ^ 1 in wires:
                self.copy(wire, twin := self.take())
                wire = twin
            wires.append(wire)
        return wires

    def use_up(self, literals: Sequence[int]) -> list[int]:
        """Wires that hold the literals, for the caller to overwrite."""
        wires = self.hold_apart(literals)
        self.forget(literals)
        return wires

    def forget(self, literals: Iterable[int]) -> None:
        for literal in literals:
            self.held.pop(literal >> 1, None)

    @contextmanager
    def holding(self, compute: Callable[[], list[int] | None]) -> Iterator[list[int]]:
        """Compute something for the body, and then undo it. The body keeps no new wire."""
        before, held = self.snapshot(), dict(self.held)
        wires = compute()
        with self.undoing(before):
            yield wires or []
        self.held = held

    def controls(self, literal: int) -> AbstractContextManager[list[int]]:
        """Wires whose AND is the literal."""
        cube = self.cube(literal)
        return self.holding(lambda: [self.hold(literal)] if cube is None else cube)
