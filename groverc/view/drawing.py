"""`groverc.draw`."""

from __future__ import annotations

from typing import Unpack

from groverc.api.circuit import Search, parts_of
from groverc.api.decoding import Decoded
from groverc.api.oracle import HasProblem, as_oracle, compiled_of
from groverc.api.result import Result
from groverc.errors import GrovercError
from groverc.logic.problem import Problem
from groverc.options import AllOptions, SearchOptions, among, spells_out
from groverc.plugin.sdk import import_sdk
from groverc.view.amplitudes import draw_amplitudes
from groverc.view.circuit import draw_circuit
from groverc.view.histogram import draw_result
from groverc.view.picture import Picture
from groverc.view.success import draw_success
from groverc.view.tradeoff import draw_tradeoff

_PICTURES = {"circuit": draw_circuit, "amplitudes": draw_amplitudes, "success": draw_success}


@spells_out(AllOptions)
def draw(
    subject: Problem | HasProblem | Search | Result | Decoded,
    what: str | None = None,
    **options: Unpack[AllOptions],
) -> Picture:
    """A search's `"circuit"` (the default), `"amplitudes"` or `"success"`; its oracle's `"tradeoff"`
    between qubits and cost; or else a result's histogram.

    A problem takes the keywords of `compile` and of `Oracle.search`, and an oracle those of `search`.
    """
    import_sdk("matplotlib", "plot")  # before any long compilation
    if isinstance(subject, Result | Decoded):
        if what is not None or options:
            raise GrovercError("a result has one picture, which takes no options")
        return draw_result(subject)
    what = "circuit" if what is None else what
    if what not in (names := [*_PICTURES, "tradeoff"]):
        raise GrovercError(f"what is one of {', '.join(names)}, not {what!r}")
    if isinstance(subject, Search):
        if options:
            raise GrovercError(f"this search is planned already, so it is too late for {', '.join(options)}")
        return draw_tradeoff(parts_of(subject).compiled) if what == "tradeoff" else _PICTURES[what](subject)
    oracle, searching = as_oracle(subject, options, draw), among(SearchOptions, options)
    if what != "tradeoff":
        return _PICTURES[what](oracle.search(**searching))
    picture = draw_tradeoff(compiled_of(oracle))
    picture.notes += tuple(f"{name} has no effect here: this picture is of the oracle" for name in searching)
    return picture
