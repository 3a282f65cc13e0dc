"""Values onto wires: order, liveness, steps in place and recomputation. It knows no construction by name."""

from groverc.synth.allocate.conditions import clusters
from groverc.synth.allocate.macro import Macro, Stage
from groverc.synth.allocate.oracle import allocate
from groverc.synth.allocate.pebbling import Cutter, Segments
from groverc.synth.allocate.placement import Placement
from groverc.synth.allocate.wires import Tape

__all__ = ["Cutter", "Macro", "Placement", "Segments", "Stage", "Tape", "allocate", "clusters"]
