"""Which passes run, in which order and for how long."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import cycle
from random import Random

from groverc.logic.graph import Graph, Kind
from groverc.synth.passes.rewrite.budget import Budget
from groverc.synth.passes.rewrite.cuts import rewrite_cuts
from groverc.synth.passes.rewrite.export import export
from groverc.synth.passes.rewrite.resubstitute import Effort, resubstitute
from groverc.synth.passes.rewrite.survey import classify, promising
from groverc.synth.passes.rewrite.workspace import Workspace

FIRST = Effort(leaves=6, divisors=20, depth=2)
ROUNDS = (
    Effort(leaves=8, divisors=24, depth=4, slack=1),
    Effort(leaves=10, divisors=30, depth=5, slack=3),
    Effort(leaves=8, divisors=40, depth=3, slack=3),
    Effort(leaves=9, divisors=20, depth=4, slack=3),
)
LAST = Effort(leaves=5, divisors=20, depth=1, xors=True)
_TRIAL_STEPS = 40_000
_STEPS_PER_GATE = 80
"""About what the quickest full round takes."""


def and_count(graph: Graph, roots: Iterable[int]) -> int:
    """The two-input ANDs that the roots need; a multiplexer is one. Sums and tables are not counted."""
    kinds, fanins = graph.kinds, graph.fanins
    return sum(
        len(fanins[node]) - 1 if kinds[node] is Kind.AND else kinds[node] is Kind.MUX
        for node in graph.cone(roots)
    )


def rewrite(graph: Graph, roots: Sequence[int]) -> tuple[Graph, list[int]]:
    """A new graph on the same inputs, and in it the same functions with no more ANDs than before.

    Sums, comparisons, tables, clauses, wide ANDs and XORs and a root's list of conditions stay whole.
    The result depends only on the arguments. Like any graph, it may hold nodes that its roots do not use.
    Inputs keep their qubit numbers, but no literal of the old graph need mean the same in the new one.
    """
    cone = classify(graph, roots)
    places = promising(graph, cone)
    if not places:
        return graph.copy(), list(roots)
    workspace = Workspace(graph, roots, cone)
    budget, random = Budget(workspace, 0), Random(0)
    # Each first pass gets a free trial, and then a trickle of work to sample the rest with.
    trial = 500 + 40 * min(len(places), 500)
    budget.steps = trial
    rewrite_cuts(workspace, workspace.gates(), budget, income=3)
    budget.steps = trial
    resubstitute(workspace, workspace.gates() if budget.saved else places, FIRST, budget, random, income=5)
    if not budget.improved:
        return graph.copy(), list(roots)
    result, saved = export(workspace), budget.saved
    # A small graph has few other shapes to try, and must not hold up its compilation.
    budget.steps = min(budget.steps, 0)
    budget.steps -= max(budget.left - workspace.ands**3, 0)
    if budget.left < _STEPS_PER_GATE * workspace.ands:
        return result
    _wander(workspace, budget, random)
    # Wandering takes sideways steps, which are only worth keeping if they led somewhere.
    return export(workspace) if budget.saved > saved else result


def recover_gates(graph: Graph, roots: Sequence[int]) -> tuple[Graph, list[int]]:
    """Only the first pass, which finds XORs, multiplexers and majorities, and leaves each round as it is."""
    workspace = Workspace(graph, roots, classify(graph, roots))
    budget = Budget(workspace, _TRIAL_STEPS)
    rewrite_cuts(workspace, workspace.gates(), budget, income=1)
    return export(workspace, in_order=True) if budget.saved else (graph, list(roots))


def _wander(workspace: Workspace, budget: Budget, random: Random) -> None:
    """Wider windows and sideways steps while they pay, then drop the XORs that those left behind."""
    first_new = len(workspace.kinds)
    idle = 0
    for effort in cycle(ROUNDS):
        if budget.left <= 0 or idle == len(ROUNDS):
            break
        before = workspace.ands
        resubstitute(workspace, workspace.gates(), effort, budget, random)
        idle = idle + 1 if workspace.ands + before // 1000 >= before else 0
    budget.steps = 0
    resubstitute(workspace, [node for node in workspace.gates() if node >= first_new], LAST, budget, random)
