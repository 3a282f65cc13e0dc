"""Passes from logic to simpler logic. Each leaves what it is given as it was, or only adds nodes to it."""

from collections.abc import Callable, Sequence

from groverc.logic.graph import Graph
from groverc.synth.network import Network
from groverc.synth.passes.adders import recover_adders
from groverc.synth.passes.clauses import factor_clauses
from groverc.synth.passes.propagate import propagate
from groverc.synth.passes.rewrite import recover_gates, rewrite
from groverc.synth.passes.table_tests import fold_table_tests
from groverc.synth.passes.windows import rebuild_windows
from groverc.synth.style import Style

GraphPass = Callable[[Graph, Sequence[int]], tuple[Graph, Sequence[int]]]
"""Keeps the function of each root."""
ConditionPass = Callable[[Network, list[int], Style], tuple[Network, list[int]]]
"""Keeps only the AND of the conditions."""

GRAPH_PASSES: tuple[GraphPass, ...] = (fold_table_tests,)
AND_PASSES: tuple[GraphPass, ...] = (rewrite,)
"""These save ANDs, which can still cost CXs, so a small graph is also tried without them."""
BLOCK_PASSES: tuple[GraphPass, ...] = (recover_gates, recover_adders)
"""In place of those, for logic that is to run in place. Wider rewriting would blur its blocks."""
CONDITION_PASSES: tuple[ConditionPass, ...] = (propagate, rebuild_windows, factor_clauses)
