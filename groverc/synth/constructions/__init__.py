"""Ways to build sums and tables from Boolean logic, one to a file."""

from groverc.synth.constructions.construct import construct, permutation

__all__ = ["construct", "permutation"]
