"""A compiler for quantum search: a predicate in, a cheap and proved Grover oracle out.

problem = groverc.parse("var p, q: uint[4]\\nrequire p * q == 143")
circuit = groverc.compile(problem).search().to("qiskit")
print(groverc.run(problem))
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from groverc.errors import BackendError, GrovercError, InternalError, LimitError

if TYPE_CHECKING:
    from groverc.api.circuit import Circuit, Search, Walk
    from groverc.api.counting import Count, count
    from groverc.api.decoding import Decoded, decode, fetch
    from groverc.api.estimate_report import Estimate
    from groverc.api.estimating import estimate
    from groverc.api.oracle import Oracle, compile
    from groverc.api.result import Result
    from groverc.api.routing import RoutedCircuit, route
    from groverc.api.running import run
    from groverc.api.verification import Verification
    from groverc.check import scheduler_executor
    from groverc.circuit.cost import Cost
    from groverc.frontend import Limits, load, load_bytes, parse, parse_param, predicate
    from groverc.frontend.helpers import array, distinct, popcount, rotl, rotr, uint
    from groverc.logic.problem import Problem
    from groverc.plugin import backend_names
    from groverc.view.drawing import draw
    from groverc.view.picture import Picture

__all__ = [
    "BackendError",
    "Circuit",
    "Cost",
    "Count",
    "Decoded",
    "Estimate",
    "GrovercError",
    "InternalError",
    "LimitError",
    "Limits",
    "Oracle",
    "Picture",
    "Problem",
    "Result",
    "RoutedCircuit",
    "Search",
    "Verification",
    "Walk",
    "array",
    "backend_names",
    "compile",
    "count",
    "decode",
    "distinct",
    "draw",
    "estimate",
    "fetch",
    "load",
    "load_bytes",
    "parse",
    "parse_param",
    "popcount",
    "predicate",
    "rotl",
    "rotr",
    "route",
    "run",
    "scheduler_executor",
    "uint",
]

# Each name is imported on first use, which keeps `import groverc` and `groverc --help` quick.
_HOMES = {
    "api.circuit": ("Circuit", "Search", "Walk"),
    "api.counting": ("Count", "count"),
    "api.decoding": ("Decoded", "decode", "fetch"),
    "api.estimate_report": ("Estimate",),
    "api.estimating": ("estimate",),
    "api.oracle": ("Oracle", "compile"),
    "api.result": ("Result",),
    "api.routing": ("RoutedCircuit", "route"),
    "api.running": ("run",),
    "api.verification": ("Verification",),
    "check": ("scheduler_executor",),
    "circuit.cost": ("Cost",),
    "frontend": ("Limits", "load", "load_bytes", "parse", "parse_param", "predicate"),
    "frontend.helpers": ("array", "distinct", "popcount", "rotl", "rotr", "uint"),
    "logic.problem": ("Problem",),
    "plugin": ("backend_names",),
    "view.drawing": ("draw",),
    "view.notebook": ("load_ipython_extension",),
    "view.picture": ("Picture",),
}

__version__: str

if "IPython" in sys.modules:
    import_module("groverc.view.notebook").register_displays()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version("groverc")
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"groverc.{home}"), name)
        hint = "; use groverc.compile(problem).verify()" if name == "verify" else ""
        raise AttributeError(f"module 'groverc' has no attribute {name!r}{hint}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
