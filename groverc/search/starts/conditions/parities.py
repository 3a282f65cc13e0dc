"""Affine equations over GF(2)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from groverc import truth
from groverc.logic.graph import Graph, Kind
from groverc.search.starts.conditions.shapes import Fixed, Found, columns_of, opposite_pairs, terms_of
from groverc.search.starts.spaces import Affine

Equation = tuple[int, int]
"""A code that has some qubits set, and what their XOR is."""


class Parities:
    """Reads literals as XORs of inputs."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._forms: dict[int, Equation | None] = {0: (0, 0)}
        """The qubits and the constant whose XOR each node is."""

    def equations(self, condition: int) -> list[Equation] | None:
        """Those that say what the condition says."""
        graph, node = self._graph, condition >> 1
        true_parities = [[condition]]
        if graph.kinds[node] is Kind.EQUAL:
            if pairs := opposite_pairs(graph, condition):
                true_parities = pairs
            elif columns := columns_of(graph, condition, 1):
                true_parities = [[bit ^ ~graph.data[node] >> i & 1] for i, (bit,) in enumerate(columns)]
            if condition & 1:
                if len(true_parities) > 1 or true_parities == [[condition]]:
                    return None
                true_parities = [[*true_parities[0], 1]]
        found = []
        for literals in true_parities:
            if (form := self._xor_of(literals)) is None:
                return None
            found.append((form[0], form[1] ^ 1))
        return found

    def _xor_of(self, literals: Sequence[int]) -> Equation | None:
        # Depth first, with a stack of its own, so that the first AND ends the descent.
        pending = [literal >> 1 for literal in literals]
        while pending:
            if pending[-1] in self._forms:
                if self._forms[pending.pop()] is None:
                    return None
            elif (operands := self._operands(node := pending[-1])) is None:
                is_input = self._graph.kinds[node] is Kind.INPUT
                self._forms[node] = (1 << self._graph.data[node], 0) if is_input else None
            elif unread := [x >> 1 for x in operands if self._forms.get(x >> 1) is None]:
                pending += unread
            else:
                self._forms[node] = self._combined(operands)
        return self._combined(literals)

    def _combined(self, literals: Iterable[int]) -> Equation:
        mask = constant = 0
        for literal in literals:
            form = self._forms[literal >> 1]
            assert form is not None
            mask, constant = mask ^ form[0], constant ^ form[1] ^ literal & 1
        return mask, constant

    def _operands(self, node: int) -> Sequence[int] | None:
        """The literals whose XOR the node is."""
        graph = self._graph
        if graph.kinds[node] is Kind.XOR:
            return graph.fanins[node]
        if (graph.kinds[node], graph.data[node]) == (Kind.BIT, 0):
            return [literal for literal, weight in terms_of(graph, 2 * node) if weight & 1]
        return None


def fixed_qubits(equations: Mapping[int, Sequence[Equation]]) -> tuple[Fixed, list[int]]:
    """What the conditions that only fix qubits say, and those conditions."""
    fixed: Fixed = {}
    taken = []
    for condition, system in equations.items():
        values = {mask.bit_length() - 1: value for mask, value in system if mask.bit_count() == 1}
        if len(values) == len(system) and all(fixed.get(qubit, x) == x for qubit, x in values.items()):
            fixed |= values
            taken.append(condition)
    return fixed, taken


def find_affine(
    equations: Mapping[int, Sequence[Equation]], fixed: Fixed, barred: int = 0
) -> Iterator[Found]:
    """A space for each group of conditions that share qubits, leaving out those that read a barred one."""
    is_fixed = sum(1 << qubit for qubit in fixed)
    is_one = sum(value << qubit for qubit, value in fixed.items())
    systems, masks = {}, {}
    for condition, system in equations.items():
        systems[condition] = [(x & ~is_fixed, value ^ (x & is_one).bit_count() & 1) for x, value in system]
        mask = truth.union(x for x, _ in systems[condition])
        if mask and not mask & barred:
            masks[condition] = mask
    for group in truth.connected(masks):
        independent: dict[int, Equation] = {}
        taken = [condition for condition in group if _joins(systems[condition], independent)]
        if independent:
            qubits = tuple(truth.set_bits(truth.union(masks[condition] for condition in taken)))
            yield Found(Affine(qubits, tuple(independent.values())), taken)


def _joins(system: Iterable[Equation], independent: dict[int, Equation]) -> bool:
    """Add the equations to those kept by their top qubit, unless they contradict them."""
    added: dict[int, Equation] = {}
    for mask, value in system:
        while other := independent.get(mask.bit_length()) or added.get(mask.bit_length()):
            mask, value = mask ^ other[0], value ^ other[1]
        if mask:
            added[mask.bit_length()] = mask, value
        elif value:
            return False
    independent |= added
    return True
