"""Text, files and Python functions to a `Problem`."""

from groverc.frontend.helpers import array, distinct, popcount, rotl, rotr, uint
from groverc.frontend.limits import Limits
from groverc.frontend.loading import load, load_bytes, parse, parse_param
from groverc.frontend.python.decorator import Predicate, predicate

__all__ = [
    "Limits",
    "Predicate",
    "array",
    "distinct",
    "load",
    "load_bytes",
    "parse",
    "parse_param",
    "popcount",
    "predicate",
    "rotl",
    "rotr",
    "uint",
]
