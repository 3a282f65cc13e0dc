"""A compiled problem, and the circuits that can be made from it."""

from __future__ import annotations

import copy
import inspect
import math
import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cached_property
from numbers import Real
from typing import Any, Protocol, Unpack

from groverc.api.circuit import Circuit, Search, Walk
from groverc.api.display import markup
from groverc.api.verification import Verification, verify_own, verify_search, verify_theirs
from groverc.check import Progress
from groverc.circuit.cost import Cost
from groverc.circuit.program import Program
from groverc.compiler.bijections import bijection_of
from groverc.compiler.compiled import Compiled
from groverc.compiler.disclosure import TABLE_NOTE, VALUES_NOTE
from groverc.compiler.goals import better_than, value_logic
from groverc.compiler.listings import logic_text, netlist_text
from groverc.compiler.sweeping import Sweeping
from groverc.decimals import shown_as
from groverc.errors import GrovercError
from groverc.logic.problem import Problem
from groverc.options import CompileOptions, SearchOptions, among, completed, spells_out, whole
from groverc.search.algorithms.circuits import counting_program, search_program
from groverc.search.algorithms.plan import Plan, make_request, plan_search
from groverc.search.starts.from_conditions import start_from_conditions
from groverc.search.starts.start import Start, make_start
from groverc.search.walk.circuit import walk_program
from groverc.search.walk.parts import parts_for
from groverc.search.walk.request import plan_walk, walk_note
from groverc.synth import Synthesis
from groverc.synth.options import Options
from groverc.wording import amount, number, percent

Qubits = str | int | Sequence[str | int]
MOST_PRECISION = 512


class HasProblem(Protocol):
    """A function under `@groverc.predicate`, or an `Oracle`."""

    @property
    def problem(self) -> Problem: ...


def as_problem(source: Problem | HasProblem) -> Problem:
    problem = getattr(source, "problem", source)
    if not isinstance(problem, Problem):
        raise GrovercError(
            f"expected a problem, not {type(source).__name__}",
            hint="make one with groverc.load(path), groverc.parse(text) or @groverc.predicate",
        )
    return problem


class Oracle:
    """Synthesises each form when it is first asked for. `groverc.compile` takes the same options."""

    @spells_out(CompileOptions)
    def __init__(self, problem: Problem | HasProblem, **options: Unpack[CompileOptions]) -> None:
        self.problem = as_problem(problem)
        chosen = completed(CompileOptions, options)
        threshold = chosen.pop("threshold")  # it changes the problem; the rest are for synthesis
        self._method_notes: tuple[str, ...] = (TABLE_NOTE,) if chosen["method"] == "table" else ()
        self._header: tuple[str, ...] = self._method_notes
        if threshold is not None:
            side = "below" if self.problem.goal and self.problem.goal.kind == "minimize" else "above"
            self.problem = better_than(self.problem, threshold)
            self._header += (f"a solution here has an objective {side} {shown_as(threshold)}",)
        self._compiled = Compiled(self.problem, Options(**chosen))
        self._is_fixed = "optimize" in options or chosen["max_qubits"] is not None
        """Whether the user chose the point of the trade-off."""

    def _but(self, **changes: Any) -> Oracle:
        """The same problem under other options of synthesis."""
        other = copy.copy(self)
        vars(other).pop("_from_conditions", None)
        other._compiled = self._compiled.with_options(replace(self._compiled.options, **changes))
        return other

    def _repr_html_(self) -> str:
        built = self._compiled.phase_if_built()  # showing an oracle must not synthesise it
        costs = markup.costs({"phase oracle": built.cost}) if built else ""
        heading = markup.heading("Oracle", self.problem, amount(self.problem.bits, "input qubit"))
        return markup.output(heading, markup.unknowns(self.problem), costs, notes=self.notes)

    def __repr__(self) -> str:
        return f"<Oracle of {self.problem.name!r} on {amount(self.problem.bits, 'input qubit')}>"

    @property
    def notes(self) -> tuple[str, ...]:
        """They say so if the oracle shows the answer."""
        return self._compiled.notes

    @property
    def cost(self) -> Cost:
        """Of the phase oracle."""
        return self._compiled.phase().cost

    def phase(self, angle: float = math.pi, *, controlled: bool = False) -> Circuit:
        """Multiplies each solution by exp(i angle). A control is the qubit after the inputs."""
        effect = "changes sign" if angle == math.pi else f"picks up the phase {angle}"
        condition = f" when qubit {self.problem.bits} is 1" if controlled else ""
        synthesis = self._compiled.phase(_radians(angle), controlled=controlled)
        return self._oracle(
            synthesis, 0, f"phase oracle of {self.problem.name}: each solution {effect}{condition}"
        )

    def bit(self) -> Circuit:
        """Flips the qubit after the inputs on each solution."""
        return self._oracle(
            self._compiled.bit(), 1, f"bit oracle of {self.problem.name}: a solution flips the output"
        )

    def value(self, function: str | None = None) -> Circuit:
        """|x⟩|y⟩ to |x⟩|y XOR f(x)⟩, for a named function, the goal's expression or a netlist's outputs."""
        graph, literals, what = value_logic(self.problem, function)
        title = f"value oracle of {self.problem.name}: XORs {what} onto the outputs, lowest bit first"
        synthesis = self._compiled.value(graph, literals)
        return Circuit(self._program(synthesis, len(literals), title), self._method_notes)

    def in_place(self, function: str | None = None) -> Circuit:
        """|x⟩ to |f(x)⟩ on the same qubits, for a bijection f that is chosen as for `value`."""
        bijection = bijection_of(self.problem, function)
        oracle = self._compiled.in_place(bijection)
        result = (
            bijection.subject if self.problem.goal and not function else f"the result of {bijection.subject}"
        )
        title = f"in-place oracle of {self.problem.name}: {result} takes the place of the unknowns"
        program = Program(oracle.width, oracle.block, unknowns=self.problem.unknowns)
        return Circuit(self._headed(program, title), (VALUES_NOTE,) if oracle.from_table else ())

    @spells_out(SearchOptions)
    def search(self, **options: Unpack[SearchOptions]) -> Search:
        """The whole search. It counts or estimates the solutions if that is quick, or else assumes one."""
        request = make_request(options)
        compiled, initial = self._started(request["start"])
        return self._search(compiled, plan_search(compiled, initial, request, Sweeping()))

    def _started(self, start: Any) -> tuple[Compiled, Start]:
        """The start state that is asked for, and the oracles that go with it."""
        if isinstance(start, str) and start == "conditions":
            return self._from_conditions
        return self._compiled, make_start(start, self.problem.unknowns, self.problem.bits)

    @cached_property
    def _from_conditions(self) -> tuple[Compiled, Start]:
        return start_from_conditions(self._compiled)

    def _search(self, compiled: Compiled, plan: Plan) -> Search:
        initial = plan.start
        program = search_program(compiled, initial, plan.iterates)
        kind = {"grover": "Grover search", "amplification": "amplitude amplification"}
        title = f"{kind.get(plan.method, f'{plan.method} search')} of {self.problem.name}"
        header = [f"{title}: {amount(plan.iterations, 'iteration')} over {amount(initial.states, 'input')}"]
        if plan.solutions is not None and plan.predicted is not None:
            count = f"{amount(plan.solutions, 'solution')} ({plan.basis})"
            header.append(f"with {count}, the chance of success is {percent(plan.predicted)}")
        elif plan.solutions is not None:
            header.append(
                f"planned for {amount(plan.solutions, 'solution')} (assumed): its success is unknown"
            )
        header += self._goal_notes()
        notes = self._method_notes + self._goal_notes() + initial.notes + plan.notes + compiled.notes
        return Search(self._headed(program, *header), tuple(dict.fromkeys(notes)), compiled, plan)

    @spells_out(SearchOptions)
    def walk(self, **options: Unpack[SearchOptions]) -> Walk:
        """Ambainis's walk for `collide`. It chooses its own steps, so of the options only `start` applies."""
        request = make_request(options)
        compiled, initial = self._started(request["start"])
        schedule = plan_walk(compiled, initial, request)
        program = walk_program(parts_for(compiled, initial, schedule), self.problem.unknowns)
        title = f"Ambainis's walk of {self.problem.name}: it measures a set of inputs, numbered from 0"
        note = walk_note(schedule)
        return Walk(self._headed(program, title, note), (*self._method_notes, *initial.notes, note), schedule)

    def counting(self, precision: int | None = None, *, start: str = "uniform") -> Circuit:
        """Quantum counting, which measures `precision` qubits after the inputs."""
        precision = counting_precision(precision, self.problem.bits)
        compiled, initial = self._started(start)
        formula = f"{number(initial.states)} * sin(pi * phase / {number(1 << precision)})^2"
        title = f"quantum counting of {self.problem.name}: there are about {formula} solutions"
        return Circuit(
            self._headed(counting_program(compiled, initial, precision), title),
            initial.notes + compiled.notes,
        )

    def verify(
        self,
        form: str | None = None,
        *,
        function: str | None = None,
        angle: float = math.pi,
        qasm: str | os.PathLike[str] | None = None,
        inputs: Qubits | None = None,
        output: Qubits | None = None,
        timeout: float | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
        start: str = "uniform",
    ) -> Verification:
        """Prove the final gates of the phase, bit, value or in-place oracle, or of anyone's OpenQASM.

        The form is by default the phase oracle, or the value oracle if a function is named or the problem
        has a value and no condition. In place of a phase oracle, `qasm` may be a bit oracle.
        With `start="conditions"`, it proves that start state together with the oracle that is left.
        """
        how = {"timeout": timeout, "executor": executor, "progress": progress}
        if start not in ("uniform", "conditions") or (start == "conditions" and qasm is not None):
            raise GrovercError(
                'the start state that can be proved is "conditions", with groverc\'s own oracle'
            )
        if qasm is not None:
            return verify_theirs(self._compiled, form, function, qasm, inputs=inputs, output=output, **how)
        if inputs is not None or output is not None:
            raise GrovercError("inputs and output name the qubits of another's circuit", hint="add --oracle")
        if start == "conditions":
            compiled, initial = self._from_conditions
            return verify_search(compiled, initial, form, function, _radians(angle), **how)
        return verify_own(self._compiled, form, function, _radians(angle), **how)

    def stage(self, name: str) -> str:
        """A stage of the compiler, listed to be read: the `"logic"`, or the phase oracle's `"netlist"`."""
        if name == "logic":
            return logic_text(self.problem)
        if name == "netlist":
            return netlist_text(self.problem, self._compiled.phase(), self._header)
        raise GrovercError(f"a stage is logic or netlist, not {name!r}")

    def _goal_notes(self) -> tuple[str, ...]:
        goal = self.problem.goal
        if goal is None:
            return ()
        sought = "a collision" if goal.kind == "collide" else "the best, and --threshold sets a bound"
        remedy = f"`groverc run` finds {sought}"
        return (f"`{goal.kind}` takes many circuits and is left out of this one; {remedy}",)

    def _headed(self, program: Program, *lines: str) -> Program:
        return replace(program, notes=tuple(f"{line[0].upper()}{line[1:]}." for line in lines + self._header))

    def _program(self, synthesis: Synthesis, outputs: int, title: str) -> Program:
        written = tuple(range(self.problem.bits, self.problem.bits + outputs))
        program = Program(synthesis.width, synthesis.block, unknowns=self.problem.unknowns, outputs=written)
        return self._headed(program, title)

    def _oracle(self, synthesis: Synthesis, outputs: int, title: str) -> Circuit:
        return Circuit(self._program(synthesis, outputs, title), self.notes + self._goal_notes())


def _radians(angle: float) -> float:
    if not isinstance(angle, Real) or not math.isfinite(angle):
        raise GrovercError(f"angle is a number of radians, not {angle!r}")
    return float(angle)


def counting_precision(precision: int | None, bits: int) -> int:
    """By default, enough to tell the smallest counts apart."""
    precision = (bits + 1) // 2 + 4 if precision is None else precision
    whole("precision", precision, 1, MOST_PRECISION)
    return int(precision)


def _check_keywords(options: Mapping[str, Any], caller: Callable[..., Any]) -> None:
    parameters = inspect.signature(caller).parameters.values()
    known = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    wrong = next((name for name in options if name not in known), None)
    if wrong is None:
        return
    from difflib import get_close_matches

    if wrong in ("params", "limits"):
        hint = f"give {wrong} to groverc.load or groverc.parse"
        hint += "; a @predicate reads the variables around it at each use" if wrong == "params" else ""
    elif close := get_close_matches(wrong, known, n=1, cutoff=0.7):
        hint = f"did you mean {close[0]!r}?"
    elif wrong == "target" and "backend" in known:
        hint = "did you mean 'backend'?"
    else:
        hint = f"it takes {', '.join(known)}"
    raise GrovercError(f"groverc.{caller.__name__} has no keyword {wrong!r}", hint=hint)


def as_oracle(source: Problem | HasProblem, options: Mapping[str, Any], caller: Callable[..., Any]) -> Oracle:
    """`options` are the `**options` of `caller`, a public function. Those of compiling are used here."""
    _check_keywords(options, caller)
    given = among(CompileOptions, options)
    if not isinstance(source, Oracle):
        return Oracle(source, **given)
    if given:
        raise GrovercError(f"this oracle is compiled already; give {', '.join(given)} to groverc.compile")
    return source


def compiled_of(oracle: Oracle) -> Compiled:
    """For the packages above this one; it is no part of the public surface."""
    return oracle._compiled


def read_request(oracle: Oracle, options: Mapping[str, Any]) -> tuple[SearchOptions, Compiled, Start]:
    """The search options among `options`, completed; the oracles for them; and their start state."""
    request = make_request(among(SearchOptions, options))
    return request, *oracle._started(request["start"])


@spells_out(CompileOptions)
def compile(problem: Problem | HasProblem, **options: Unpack[CompileOptions]) -> Oracle:
    """Synthesise and check the oracle. With a `threshold`, it marks only strictly better solutions."""
    oracle = Oracle(problem, **options)
    if len(oracle.problem.outputs) < 2:
        oracle._compiled.phase()
    return oracle
