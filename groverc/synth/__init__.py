"""From Boolean logic to a reversible netlist and its final gates."""

from groverc.synth.candidate import Synthesis
from groverc.synth.options import Options, TooNarrowError
from groverc.synth.oracles import cost_by_line, phase_oracle, phase_tradeoff, value_oracle, zero_phase

__all__ = [
    "Options",
    "Synthesis",
    "TooNarrowError",
    "cost_by_line",
    "phase_oracle",
    "phase_tradeoff",
    "value_oracle",
    "zero_phase",
]
