"""`Oracle.verify`: which claim to hand to the checker, and its verdict."""

from __future__ import annotations

import os
import time
from dataclasses import dataclass, replace
from typing import Any

from groverc.api.display import markup
from groverc.api.display.text import json_ready, paint, printable
from groverc.check import Verdict, verify_gates, verify_start
from groverc.compiler.bijections import bijection_of
from groverc.compiler.compiled import Compiled
from groverc.compiler.goals import value_logic
from groverc.errors import GrovercError
from groverc.logic.graph import TRUE
from groverc.logic.problem import Problem
from groverc.search.starts.start import Start
from groverc.synth import Synthesis
from groverc.synth.minimal import InPlace

_LEAST_SECONDS = 1e-3


@dataclass(frozen=True)
class Verification(Verdict):
    """Proved, refuted by a counterexample, or neither because time ran out. It is true only if proved."""

    def as_dict(self) -> dict[str, Any]:
        """What `groverc verify --json` prints."""
        return {key: value for key, value in json_ready(self).items() if value is not None}

    def describe(self, *, colour: bool = False) -> str:
        first, *rest = printable(str(self)).split("\n")
        style = "green" if self.proved else "yellow" if self.timed_out else "red"
        return "\n".join([paint(first, style, colour), *rest])

    def _repr_html_(self) -> str:
        first, *rest = str(self).split("\n")
        colour = markup.GREEN if self.proved else markup.AMBER if self.timed_out else markup.RED
        lines = [markup.bold(first), *(markup.escaped(line.strip()) for line in rest)]
        return markup.output(markup.flagged("<br>".join(lines), colour))


def _form(problem: Problem, form: str | None, function: str | None) -> str:
    only_a_value = len(problem.outputs) > 1 or (problem.goal is not None and problem.predicate == TRUE)
    form = form or ("value" if function is not None or only_a_value else "phase")
    if form not in ("phase", "bit", "value", "in-place"):
        raise GrovercError(f"the form of an oracle is phase, bit, value or in-place, not {form!r}")
    if function is not None and form not in ("value", "in-place"):
        raise GrovercError("a function goes with a value oracle or an in-place oracle")
    return form


def verify_own(
    compiled: Compiled, form: str | None, function: str | None, angle: float, **how: Any
) -> Verification:
    problem = compiled.problem
    form = _form(problem, form, function)
    oracle: Synthesis | InPlace
    if form == "in-place":
        bijection = bijection_of(problem, function)
        problem, oracle = replace(problem, graph=bijection.graph), compiled.in_place(bijection)
        how |= {"kind": "in-place", "results": bijection.bits}
    elif form == "value":
        graph, results, _ = value_logic(problem, function)
        problem, oracle = replace(problem, graph=graph), compiled.value(graph, results)
        how |= {"kind": "flip", "results": results}
    elif form == "bit":
        oracle = compiled.bit()
        how |= {"kind": "flip", "results": [compiled.predicate]}
    else:
        oracle = compiled.phase(angle)
        how |= {"angle": angle, "results": [compiled.predicate]}
    return Verification(**vars(verify_gates(problem, oracle.block, oracle.width, **how)))


def verify_search(
    compiled: Compiled, start: Start, form: str | None, function: str | None, angle: float, **how: Any
) -> Verification:
    """The start state meets some of the conditions, and the oracle marks where the others hold."""
    problem = compiled.problem
    if function is not None or form not in (None, "phase", "bit"):
        raise GrovercError("a start state goes with a phase oracle or a bit oracle")
    began, timeout = time.monotonic(), how.pop("timeout")
    state = verify_start(problem, start.gates, start.width, sorted(problem.prepared), timeout=timeout)
    if not (state.proved or state.timed_out):
        return Verification(**vars(state))
    left = None if timeout is None else max(timeout - (time.monotonic() - began), _LEAST_SECONDS)
    oracle = verify_own(compiled, form or "phase", None, angle, timeout=left, **how)
    first_failure = state if oracle.proved and not state.proved else oracle
    shown, not_shown = (*state.shown, *oracle.shown), (*state.not_shown, *oracle.not_shown)
    return Verification(**vars(replace(first_failure, kind=oracle.kind, shown=shown, not_shown=not_shown)))


def verify_theirs(
    compiled: Compiled, form: str | None, function: str | None, qasm: str | os.PathLike[str], **how: Any
) -> Verification:
    from groverc.check import verify_qasm  # its parser is slow to load

    problem = compiled.problem
    form = _form(problem, form, function)
    if form == "in-place":
        bijection = bijection_of(problem, function)
        graph, results, how["in_place"] = bijection.graph, bijection.bits, True
    elif form == "value":
        graph, results, _ = value_logic(problem, function)
    else:
        graph, results = problem.graph, [compiled.predicate]
    try:
        verdict = verify_qasm(replace(problem, graph=graph), qasm, results=results, **how)
    except GrovercError as error:
        fault = error.diagnostic
        if not fault.message.startswith("cannot reason about `measure`"):
            raise
        hint = "if this is a whole search, write its oracle alone with `groverc compile --emit phase-oracle`"
        raise type(error)(fault.message, fault.place, f"{hint};\n      {fault.hint}") from None
    return Verification(**vars(verdict))
