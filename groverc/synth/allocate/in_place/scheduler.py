"""Run a network of ANDs, XORs and macros on as few wires as its live values need.

Each operation takes the first of these ways that is open to it:

1. in place, over operands that die, or XORed onto values that die;
2. the same, once the other readers of those values have had their turn;
3. as a temporary, which each of its few users computes, uses and undoes;
4. together with the operations after it, if all that they leave is XORed onto values that die;
5. on new wires.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from groverc.logic.graph import Kind
from groverc.synth.allocate.in_place.flow import OPERATIONS, Flow
from groverc.synth.allocate.in_place.levers import Levers
from groverc.synth.allocate.in_place.order import operations, short_lived
from groverc.synth.allocate.in_place.scopes import Scopes
from groverc.synth.allocate.macro import Macro
from groverc.synth.allocate.wires import Value, Wires

_TEMPORARY_LEVELS = 4
"""Temporaries are computed twice, so a long chain of them is better kept."""
_MOST_BLOCKERS, _LEAST_TRIED, _MOST_TRIED, _CREDIT = 8, 2, 200, 4000
"""Bounds on the operations that are tried out of turn: in the way of one, in one turn, and in all."""
_SHORT_XOR = 64
_LARGEST_GROUP, _GROUP_WORK, _GROUP_WORK_PER_TURN = 1500, 40_000, 10
_WORK_EARNED = 4000
"""By an operation that needs no new wire."""
_LARGEST_STATE, _TURNS_PER_WIRE = 2000, 8
"""Beyond a large state, a new wire every few operations shows logic that does not run in place."""


class NotInPlaceError(Exception):
    """The width keeps growing, or the search for what to overwrite finds too little to go on."""


class Scheduler:
    def __init__(self, flow: Flow, spare: int = 0, *, overwrites: bool = True) -> None:
        """`spare` wires may be left as garbage, where that saves Toffolis.

        Unless it `overwrites`, each temporary AND gets a clean wire, where a measurement can undo it.
        """
        self.overwrites = overwrites
        self.flow, self.network, self.tape, self.spare = flow, flow.network, flow.wires.tape, spare
        self.levers = Levers(flow)
        self.scopes = Scopes(flow, self._nested)
        self.temporaries: dict[int, int] = {}
        """With how many levels of them each stands on."""
        self._credit = _CREDIT
        """How many more operations may be tried in vain, far out of turn. Those that run earn more."""
        self._group_work = _GROUP_WORK
        """How many more nodes may be looked at for groups. Those that are found cost nothing."""
        self._no_group: set[int] = set()

    def run(self) -> None:
        may_wait = short_lived(self.flow)
        allowed = self.tape.width + self.spare + _LARGEST_STATE
        for turn, node in enumerate(operations(self.flow)):
            if self.tape.width > allowed + turn // _TURNS_PER_WIRE or self.levers.work < 0:
                raise NotInPlaceError
            self._group_work += _GROUP_WORK_PER_TURN
            if node not in self.flow.terms or self._after_other_readers(node, set()):
                self.levers.work += _WORK_EARNED
                continue
            levels = 1 + max(map(self.temporaries.__getitem__, self._unfinished_below(node)), default=0)
            if node in may_wait and levels <= _TEMPORARY_LEVELS:
                self.temporaries[node] = levels
            elif not self._as_group(node):
                self._on_new_wires(node)

    def _nested(self, wanted: Sequence[int]) -> Flow:
        """The literals, in a flow of their own that the caller is going to undo."""
        flow = Flow(self.network, Wires(self.tape), wanted, self.flow)
        inner, line = Scheduler(flow, overwrites=self.overwrites), self.tape.line
        for node in sorted(flow.terms):
            is_due = self.network.kinds[node] in OPERATIONS and node in flow.terms
            if is_due and not inner._without_new_wires(node):
                inner._on_new_wires(node)
        self.tape.line = line
        return flow

    def _unfinished_below(self, node: int) -> set[int]:
        """The operations that the node waits for, through any XORs."""
        flow, kinds = self.flow, self.network.kinds
        seen, stack = set(), [node]
        while stack:
            for below in [literal >> 1 for literal in flow.terms[stack.pop()]]:
                if below not in seen and not flow.is_available(below):
                    seen.add(below)
                    stack += [] if kinds[below] in OPERATIONS else [below]
        return {below for below in seen if kinds[below] in OPERATIONS}

    def _results(self, node: int) -> dict[int, int]:
        """The nodes that an operation computes and something reads, by their place among its outputs."""
        if self.network.kinds[node] is Kind.AND:
            return {0: node}
        return dict(sorted((self.network.data[x], x) for x in self.flow.waiting_readers(node)))

    def _turn_to(self, node: int) -> None:
        self.tape.line = self.network.lines[node] or self.tape.line
        self.levers.level = self.flow.levels[node]

    def _without_new_wires(self, node: int) -> bool:
        flow = self.flow
        self._turn_to(node)
        for literal in flow.terms[node]:
            if literal > 1 and flow.is_available(literal >> 1):
                flow.value(literal >> 1)
        macro: Macro | None = self.network.data[node]
        if macro and macro.replaceable:
            dying = self._dying_operands(node, macro, all_or_none=True)
            if dying is not None:
                if self.spare >= macro.outputs and _is_cheaper_clean(macro):
                    self.spare -= macro.outputs
                    self._xor_results(node)
                else:
                    self._in_place(node, macro, dying)
                return True
        if macro and not macro.clean:
            return False
        if not all(self._landing(result) for result in self._results(node).values()):
            return False
        self._xor_results(node)
        return True

    def _on_new_wires(self, node: int) -> None:
        self._turn_to(node)
        macro: Macro | None = self.network.data[node]
        if macro and macro.replaceable:
            dying = self._dying_operands(node, macro, all_or_none=False) or []
            if any(position is not None for position in dying) or not _is_cheaper_clean(macro):
                self._in_place(node, macro, dying)
                return
        self._xor_results(node)

    def _dying_operands(self, node: int, macro: Macro, *, all_or_none: bool) -> list[int | None] | None:
        """For each output, the position of an operand that it can overwrite."""
        operands, found = self.network.fanins[node], []
        for choices in macro.replaceable:
            found.append(next((i for i in choices if self._dies(operands[i] >> 1, node)), None))
            if all_or_none and choices and found[-1] is None:
                return None
        return found

    def _dies(self, operand: int, node: int) -> bool:
        """Whether this is the operand's last reader, and no other live value depends on it."""
        flow = self.flow
        if operand not in flow.values or operand in flow.wanted:
            return False
        others = [x for x in flow.waiting_readers(operand) if x != node]
        if any(self.network.kinds[x] is not Kind.XOR for x in others):
            self.levers.obstacles.append(operand)
            return False
        flow.serve(others)
        return flow.pending[operand] == 1 and self.levers.can_flip([flow.values[operand]])

    def _landing(self, result: int) -> list[Value]:
        """The unfinished XORs that read a result, if it can go straight onto them; else none."""
        flow = self.flow
        readers = flow.waiting_readers(result)
        if not self.overwrites or result in flow.wanted:
            return []
        if any(self.network.kinds[x] is not Kind.XOR for x in readers):
            return []
        totals = [flow.take_in(reader) for reader in readers]
        return totals if self.levers.can_flip(totals) else []

    def _in_place(self, node: int, macro: Macro, dying: Sequence[int | None]) -> None:
        flow, operands = self.flow, self.network.fanins[node]
        wires: dict[int, int] = {}
        for i, at in enumerate(dying):
            if at is not None:
                wires[i] = self._wire_of(operands[at], list(wires.values()))
        replaced, copied = list(dying), []
        for i, choices in enumerate(macro.replaceable):
            if i not in wires:
                wires[i] = self.tape.take()
                # A constant is the cheapest to copy.
                replaced[i] = min(choices, key=operands.__getitem__, default=None)
                copied += [(wires[i], [operands[at]]) for at in replaced[i : i + 1] if at is not None]
        self.scopes.xor_onto(dict(copied))
        literals = [2 * wires[i] for i in range(macro.outputs)]
        for stage in macro.in_place(replaced):
            for i in stage.updates:
                self.tape.negate(literals[i] >> 1, literals[i] & 1)
            results = self.scopes.stage(stage, [literals[i] >> 1 for i in stage.updates], operands)
            for i, literal in zip(stage.updates, results, strict=True):
                literals[i] = literal
        for i, result in self._results(node).items():
            flow.finish(result, flow.wires.hold([literals[i] >> 1], literals[i] & 1))

    def _wire_of(self, literal: int, taken: Collection[int]) -> int:
        """Put a dying operand on a wire that no other value needs."""
        flow = self.flow
        value = flow.values[literal >> 1]
        wire = self.levers.isolate([value], taken)
        assert wire is not None
        flow.wires.move_to(value, wire)
        self.tape.negate(wire, value.negated ^ literal & 1)
        value.negated = literal & 1
        return wire

    def _xor_results(self, node: int) -> None:
        """XOR each result onto the values that read it, where they can take it, and else onto a new wire."""
        flow, results = self.flow, self._results(node)
        landings = {i: self._landing(result) for i, result in results.items()}
        wires: dict[int, int] = {}
        for i, totals in landings.items():
            if totals and (wire := self.levers.isolate(totals, list(wires.values()))) is not None:
                wires[i] = wire
        macro: Macro | None = self.network.data[node]
        targets = [wires[i] if i in wires else self.tape.take() for i in range(macro.outputs if macro else 1)]
        if macro and macro.clean:
            self.scopes.stage(macro.clean, targets, self.network.fanins[node])
        else:
            self.scopes.xor_onto({targets[0]: [2 * node]})
        for i, result in results.items():
            # What has landed adds nothing more to its readers.
            flow.finish(result, flow.wires.hold([] if i in wires else [targets[i]]))
            flow.serve(flow.waiting_readers(result))

    def _after_other_readers(self, node: int, tried: set[int]) -> bool:
        """Go without new wires, if need be after the operations that keep the values in the way alive."""
        flow, kinds = self.flow, self.network.kinds
        tried.add(node)
        while True:
            self.levers.obstacles = []
            if self._without_new_wires(node):
                return True
            readers = {x for obstacle in self.levers.obstacles for x in flow.waiting_readers(obstacle)}
            # An unfinished XOR lets go of its terms once the operations that it waits for have run.
            waiting = {
                x for x in self.levers.obstacles if x in flow.partial and len(flow.terms[x]) <= _SHORT_XOR
            }
            readers.update(*map(self._unfinished_below, waiting))
            blockers = [x for x in readers - tried if kinds[x] in OPERATIONS and x not in self.temporaries]
            ran = False
            for blocker in sorted(blockers)[:_MOST_BLOCKERS]:
                if len(tried) > min(max(self._credit, _LEAST_TRIED), _MOST_TRIED):
                    break
                if blocker in flow.terms and blocker not in tried and self._is_ready(blocker):
                    self._credit -= 1
                    ran |= self._after_other_readers(blocker, tried)
            if not ran:
                return False
            self._credit += _MOST_BLOCKERS

    def _is_ready(self, node: int) -> bool:
        return self._unfinished_below(node) <= self.temporaries.keys()

    def _group(self, first: int) -> tuple[set[int], set[int]] | None:
        """Follow the results until each has met an XOR that can take it: the nodes on the way, and those."""
        flow, kinds = self.flow, self.network.kinds
        group, inside, ends = [first], {first}, set[int]()
        for node in group:
            self._group_work -= 1
            below = [x >> 1 for x in flow.terms[node] if not flow.is_available(x >> 1)]
            if kinds[node] in OPERATIONS and not below:
                self._no_group.add(node)  # from here the search would come to the same
            if node in flow.wanted or len(group) > _LARGEST_GROUP or not ends.isdisjoint(below):
                return None
            for other in [*below, *flow.waiting_readers(node)]:
                if other in inside or other in ends:
                    continue
                if other not in below and self._can_take_more(other):
                    ends.add(other)
                else:
                    inside.add(other)
                    group.append(other)
        self._group_work += len(group)
        return inside, ends

    def _can_take_more(self, node: int) -> bool:
        """Whether it is an XOR of a value that dies. One that is far ahead has no term on wires yet."""
        flow = self.flow
        if self.network.kinds[node] is not Kind.XOR:
            return False
        is_near = node in flow.partial or any(x >> 1 in flow.values for x in flow.terms[node])
        return is_near and self.levers.can_flip([flow.take_in(node)])

    def _as_group(self, first: int) -> bool:
        flow = self.flow
        if first in self._no_group or self._group_work < 0 or (found := self._group(first)) is None:
            return False
        inside, ends = found
        terms = {end: [x for x in flow.terms[end] if x >> 1 in inside] for end in sorted(ends)}
        sums: dict[int, Sequence[int]] = {}
        for end, literals in terms.items():
            if (wire := self.levers.isolate([flow.partial[end]], list(sums))) is None:
                return False
            sums[wire] = literals
        self.scopes.xor_onto(sums)
        for end, literals in terms.items():
            flow.land(end, literals)
        return True


def _is_cheaper_clean(macro: Macro) -> bool:
    return macro.clean is not None and macro.clean.routine.toffolis < macro.toffolis_in_place
