"""Circuits on few qubits: the inputs, an accumulator and a little scratch, at the price of recomputing.

`plans.py` is the way in. A `Planner` asks the `constructions/` for every way to get a value of the graph, and
they ask it in turn for their operands. `registers/` has the arithmetic, and `recipe.py` prices it all.
"""

from groverc.synth.narrow.plans import Plan, is_too_deep, narrow_plans

__all__ = ["Plan", "is_too_deep", "narrow_plans"]
