"""ANDs of many wires: flips under any number of controls, and trees of conditions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from groverc.circuit.netlist import TOFFOLI
from groverc.synth.allocate.and_tree import Shape, shape_tree
from groverc.synth.cost_model import quick_step_price
from groverc.synth.narrow.recipe import Recipe, UnsuitedError, Wires

_MOST_IN_ONE_STEP = 6


def and_table(count: int) -> int:
    return 1 << (1 << count) - 1


def arity(recipe: Recipe) -> int:
    """The widest AND that is one step with no rotation."""
    return 2 if recipe.gates == "toffoli" else 3


def flip(recipe: Recipe, target: int, controls: Wires) -> None:
    """`target ^= AND(controls)`. It trusts no scratch of a tainted recipe."""
    distinct = dict.fromkeys(controls)
    if any(literal ^ 1 in distinct for literal in distinct):
        return
    if len(distinct) <= arity(recipe):
        recipe.step(target, and_table(len(distinct)), list(distinct))
    else:
        recipe.choose(_FLIPS, [target], list(distinct), borrows=1, scratch=not recipe.is_tainted)


@contextmanager
def one_control(recipe: Recipe, controls: Wires) -> Iterator[list[int]]:
    """At most one control that stands for them all."""
    if len(controls) < 2:
        yield list(controls)
        return
    before = recipe.snapshot()
    flip(recipe, flag := recipe.take(), controls)
    with recipe.undoing(before):
        yield [flag]


def conjoin(
    recipe: Recipe, brings_wire: Sequence[bool], condition: Callable[[int], int], top: int
) -> list[int]:
    """At most `top` flags whose AND is that of the conditions. The others' wires become scratch."""

    def build(shape: Shape) -> int:
        flag = condition(shape) if isinstance(shape, int) else recipe.take()
        recipe.guard(flag)
        if not isinstance(shape, int):
            children = [build(child) for child in shape]
            recipe.step(flag, and_table(len(children)), children)
            recipe.release(children)
        return flag

    return [build(shape) for shape in shape_tree(brings_wire, 0, arity(recipe), top)]


def _in_one_step(recipe: Recipe, target: Wires, controls: Wires) -> None:
    count = len(controls)
    if count > _MOST_IN_ONE_STEP or quick_step_price(and_table(count), count, recipe.gates) is None:
        raise UnsuitedError
    recipe.step(target[0], and_table(count), controls)


def _through_a_wire(recipe: Recipe, target: Wires, controls: Wires, *, is_borrowed: bool) -> None:
    """One wire takes the first two controls, which are then scratch for a tree over the others.

    A borrowed wire is read before and after it is toggled, so that what it held drops out.
    """
    first, rest = controls[:2], controls[2:]
    wires = recipe.idle([*target, *controls], 1) if is_borrowed else [recipe.take()]
    if not wires:
        raise UnsuitedError

    def flip_by_the_rest() -> None:
        before = recipe.snapshot()
        recipe.release(first)
        flags = conjoin(recipe, [True] * len(rest), rest.__getitem__, arity(recipe) - 1)
        with recipe.undoing(before):
            recipe.step(target[0], and_table(1 + len(flags)), [*wires, *flags])

    recipe.step(wires[0], TOFFOLI, first)
    flip_by_the_rest()
    recipe.step(wires[0], TOFFOLI, first)
    if is_borrowed:
        flip_by_the_rest()


_FLIPS = (
    _in_one_step,
    partial(_through_a_wire, is_borrowed=False),
    partial(_through_a_wire, is_borrowed=True),
)
