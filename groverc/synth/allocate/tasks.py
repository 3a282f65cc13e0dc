"""Logic regrouped into what one wire can take: an XOR of values and of products that nothing else reads."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, assert_never

from groverc.circuit.netlist import SELECT
from groverc.logic.graph import Graph, Kind
from groverc.logic.structure import factors, fanouts


class Product(NamedTuple):
    table: int | None
    """A function of the operands, or None for their AND."""
    operands: Sequence[int]
    excluded: Sequence[tuple[int, ...]] = ()
    """An AND also needs that neither of these pairs is both true."""


class Task(NamedTuple):
    linear: Sequence[int]
    products: Sequence[Product]

    def reads(self) -> list[int]:
        literals = list(self.linear)
        for product in self.products:
            literals += product.operands
            for pair in product.excluded:
                literals += pair
        return literals


def is_nand(network: Graph, literal: int) -> bool:
    return (
        bool(literal & 1)
        and network.kinds[literal >> 1] is Kind.AND
        and len(network.fanins[literal >> 1]) == 2
    )


def make_tasks(
    network: Graph, roots: Sequence[int], *, fuse: bool, prompt: bool
) -> tuple[dict[int, Task], dict[int, int]]:
    """The task of each node that needs one, in topological order, and how often each node is read.

    With `prompt`, no product waits for its reader, since waiting keeps its operands from being overwritten.
    """
    nodes = network.cone(roots)
    readers = fanouts(network, nodes, roots)
    uses = fanouts(network, (), roots)
    if prompt:
        for node, following in pairwise(nodes):
            readers[node] += all(literal >> 1 != node for literal in network.fanins[following])

    def product(node: int) -> Product:
        if network.kinds[node] is not Kind.AND:
            return Product(
                SELECT if network.kinds[node] is Kind.MUX else network.data[node], network.fanins[node]
            )
        operands = factors(network, node, readers)
        nands = [x for x in operands if is_nand(network, x) and readers[x >> 1] == 1] if fuse else []
        if len(nands) == len(operands):
            nands = nands[1:]  # the chain has to start from an operand
        taken = set(nands)
        return Product(None, [x for x in operands if x not in taken], [network.fanins[x >> 1] for x in nands])

    tasks = {}
    for node in reversed(nodes):
        if node not in uses:
            continue
        fanins = network.fanins[node]
        match kind := network.kinds[node]:
            case Kind.XOR:
                inner = {x for x in fanins if readers[x >> 1] == 1 and network.kinds[x >> 1] in _PRODUCTS}
                task = Task([x for x in fanins if x not in inner], [product(x >> 1) for x in sorted(inner)])
            case Kind.AND | Kind.MUX | Kind.TABLE:
                task = Task((), [product(node)])
            case Kind.CONSTANT | Kind.INPUT:
                continue
            case Kind.SUM | Kind.BIT | Kind.EQUAL | Kind.AT_LEAST | Kind.MACRO | Kind.OUTPUT:
                raise AssertionError("only Boolean logic makes tasks")
            case _:
                assert_never(kind)
        tasks[node] = task
        for literal in task.reads():
            uses[literal >> 1] = uses.get(literal >> 1, 0) + 1
    return dict(reversed(tasks.items())), uses


_PRODUCTS = (Kind.AND, Kind.MUX, Kind.TABLE)
