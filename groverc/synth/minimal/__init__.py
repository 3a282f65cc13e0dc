"""The minimal oracle of a bijection: |x> to |f(x)> on the same qubits, with clean ancillas and no phase."""

from groverc.synth.minimal.choose import MOST_TABLE_BITS, in_place_oracle
from groverc.synth.minimal.circuit import InPlace

__all__ = ["MOST_TABLE_BITS", "InPlace", "in_place_oracle"]
