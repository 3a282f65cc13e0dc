"""The logic of an in-place oracle, and the reasons why a function can have none."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from groverc.check.claims.explain import by_name
from groverc.check.collisions import Mapping, Pair, UndecidedError
from groverc.compiler.goals import goal_bits
from groverc.errors import GrovercError, LimitError, Place
from groverc.logic.arithmetic import Arithmetic
from groverc.logic.graph import FALSE, Graph
from groverc.logic.problem import Image, Problem
from groverc.logic.word import constant, from_bits
from groverc.synth.minimal import MOST_TABLE_BITS
from groverc.wording import amount

_RETURN_ALL = "return a new value for every unknown, also for one that stays as it is"


@dataclass(frozen=True)
class Bijection:
    """A function from the codes of the unknowns to their codes, in which no collision was easy to find."""

    problem: Problem
    graph: Graph
    bits: Sequence[int]
    subject: str
    place: Place

    def _collision(self, pair: Pair, hint: str | None = None) -> GrovercError:
        first, second = (by_name(self.problem, code) for code in sorted(pair))
        return GrovercError(
            f"{self.subject} is no bijection: it has the same value for {first} and for {second}",
            self.place,
            hint or "only a bijection can run in place; --emit value-oracle keeps the inputs",
        )

    def refuse_easy_collision(self) -> None:
        if pair := Mapping(self.graph, self.bits).easy_collision():
            is_short = self.bits[-1] == FALSE and len(self.problem.unknowns) > 1
            raise self._collision(pair, _RETURN_ALL if is_short else None)

    def why_no_circuit(self) -> GrovercError:
        """For when synthesis has found nothing."""
        verdict = "could be neither shown to be a bijection nor refuted, and no in-place circuit was found"
        with suppress(UndecidedError):
            if pair := Mapping(self.graph, self.bits).hard_collision():
                return self._collision(pair)
            verdict = "is a bijection, but no in-place circuit was found"
        return LimitError(
            f"{self.subject} {verdict}",
            self.place,
            f"past {MOST_TABLE_BITS} bits, write it as steps that can each be undone, such as x ^= g(y), "
            "a sum modulo 2**n or a small permutation; or use --emit value-oracle",
        )


def _image(problem: Problem, function: str | None) -> tuple[Graph, Image, str]:
    """The graph is a copy, which may grow."""
    file = Place(problem.name)
    if function is not None:
        if problem.function_image is None:
            raise GrovercError(f"there is no function {function!r}", file)
        image = problem.function_image(function)
        return problem.graph.copy(), image, f"{function}()"
    if problem.goal is not None:
        graph, bits = goal_bits(problem)
        return graph, Image(bits, FALSE, FALSE, problem.goal.place), f"the value under `{problem.goal.kind}`"
    if problem.outputs:
        return problem.graph.copy(), Image(problem.outputs, FALSE, FALSE, file), "the netlist"
    raise GrovercError(
        "an in-place oracle needs a goal, a function or a netlist", file, "name a function with --function"
    )


def _is_valid(problem: Problem, graph: Graph, code: Sequence[int]) -> int:
    """The literal that is true where no element has a spare code."""
    arithmetic = Arithmetic(graph)
    return graph.all_(
        arithmetic.less(from_bits(code[start : start + unknown.element_bits]), constant(unknown.size))
        for unknown in problem.unknowns
        if unknown.size < 1 << unknown.element_bits
        for start in unknown.qubits[:: unknown.element_bits]
    )


def bijection_of(problem: Problem, function: str | None) -> Bijection:
    """An input with a spare code stays as it is. The unknowns must be able to hold any other result."""
    graph, image, subject = _image(problem, function)
    count = problem.bits
    bits = [*image.bits, *[FALSE] * count][:count]
    valid = _is_valid(problem, graph, graph.inputs)
    misfit = graph.any_([image.misfit, *image.bits[count:], _is_valid(problem, graph, bits) ^ 1])
    holders = f"the {amount(count, 'qubit')} of the unknowns"
    for fault, what, hint in (
        (image.raises, "raises", "an in-place oracle needs a result for every input"),
        (misfit, f"has a result that {holders} cannot hold", "keep each part in its range, as `% 2**8` does"),
    ):
        if fault == FALSE:
            continue
        try:
            code = Mapping(graph, [graph.and_(valid, fault)]).nonzero_input()
        except UndecidedError:
            raise LimitError(f"cannot tell whether {subject} ever {what}", image.place, hint) from None
        if code is not None:
            raise GrovercError(f"for {by_name(problem, code)}, {subject} {what}", image.place, hint)
    bits = [graph.mux(valid, new, old) for new, old in zip(bits, graph.inputs, strict=True)]
    bijection = Bijection(problem, graph, bits, subject, image.place)
    bijection.refuse_easy_collision()
    return bijection
