"""Sweeps over every input of a netlist or a graph."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from groverc.check.exhaustive.kernel import Kernel, build_kernel
from groverc.check.exhaustive.marked import KEPT_BYTES, MarkedSet, Span, scan
from groverc.check.exhaustive.pool import in_order
from groverc.check.symbolic.meaning import read_graph, read_netlist
from groverc.check.symbolic.net import Net
from groverc.circuit.netlist import Sandwich
from groverc.errors import LimitError
from groverc.logic.graph import Graph

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from numpy.typing import NDArray

Progress = Callable[[int, int], None]
"""Called with the inputs done so far and the inputs in all."""


@dataclass(frozen=True)
class Within:
    """A netlist that counts only where some literals of a graph hold."""

    netlist: Sandwich
    graph: Graph
    conditions: Sequence[int]


Logic = Sandwich | Within | tuple[Graph, int]
"""A compiled netlist, whose first result bit counts, or a graph and one of its literals."""

MAX_BITS = 62
WORK_PER_SECOND = 2 * 10**9
"""Roughly what one core does, in the units of `sweep_work`."""
_MOST_LISTED = 1 << 12


def _kernel(logic: Logic) -> Kernel:
    if isinstance(logic, Sandwich):
        net = Net(logic.inputs)
        return build_kernel(net, read_netlist(net, logic)[:1])
    if isinstance(logic, Within):
        net = Net(logic.netlist.inputs)
        conditions = read_graph(net, logic.graph, logic.conditions)
        return build_kernel(net, [net.all_([read_netlist(net, logic.netlist)[0], *conditions])])
    graph, literal = logic
    net = Net(len(graph.inputs))
    return build_kernel(net, read_graph(net, graph, [literal]))


def kernel_work(kernel: Kernel) -> int:
    return (len(kernel.operations) + 4) * max(1, 1 << kernel.inputs >> 6)


def sweep_work(logic: Logic) -> int:
    """Operations on 64-bit words that a sweep takes. Past `MAX_BITS` inputs, only a lower bound."""
    source = logic.netlist if isinstance(logic, Within) else logic
    bits = source.inputs if isinstance(source, Sandwich) else len(source[0].inputs)
    return 1 << bits - 6 if bits > MAX_BITS else kernel_work(_kernel(logic))


def spans(
    kernel: Kernel,
    executor: Executor | None,
    progress: Progress | None,
    most_listed: int = 0,
    want_bitmap: bool = False,
) -> Generator[Span, None, None]:
    """What `scan` finds in each span, in order."""
    if kernel.inputs > MAX_BITS:
        raise LimitError(f"2^{kernel.inputs} inputs are too many to sweep")
    size, total = kernel.span_size, 1 << kernel.inputs
    task = partial(scan, kernel, most_listed, want_bitmap)
    with closing(in_order(task, range(0, total, size), executor)) as results:
        for span in results:
            if progress:
                progress(span.start + size, total)
            yield span


def sweep(logic: Logic, *, executor: Executor | None = None, progress: Progress | None = None) -> MarkedSet:
    """The inputs that are marked. Without an executor, long work goes to threads."""
    kernel = _kernel(logic)
    bitmap_fits = 1 << kernel.inputs <= 8 * KEPT_BYTES
    return MarkedSet(kernel, spans(kernel, executor, progress, _MOST_LISTED, bitmap_fits))


def sweep_count(logic: Logic, *, executor: Executor | None = None, progress: Progress | None = None) -> int:
    """How many inputs are marked, in constant memory."""
    return sum(span.marked for span in spans(_kernel(logic), executor, progress))


def evaluate(graph: Graph, literals: Sequence[int], codes: Sequence[int] | NDArray[Any]) -> NDArray[Any]:
    """For each code, the number whose bit j is literals[j]: int64, or Python integers past 62 bits."""
    import numpy as np

    if len(graph.inputs) > MAX_BITS:
        raise LimitError(f"codes of {len(graph.inputs)} bits do not fit an array; the limit is {MAX_BITS}")
    net = Net(len(graph.inputs))
    rows = build_kernel(net, read_graph(net, graph, literals)).on_codes(np.asarray(codes, np.uint64))
    numbers = np.zeros(len(codes), np.int64 if len(literals) <= MAX_BITS else object)
    for position, row in enumerate(rows):
        numbers |= row.astype(numbers.dtype) << position
    return numbers
