"""Walk a network and put its logic onto wires."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.synth.allocate.pebbling import Log, Segments
from groverc.synth.allocate.placement import Placement
from groverc.synth.allocate.products import Products, Term, and_term
from groverc.synth.allocate.tasks import Product, Task, make_tasks
from groverc.synth.allocate.wires import Tape, Value
from groverc.synth.network import Network
from groverc.synth.style import Style


class Allocator:
    """One stretch of computation. Its values may overwrite anything that it will not read again."""

    def __init__(self, network: Network, tape: Tape, style: Style, placement: Placement) -> None:
        self.network, self.tape, self.style, self.placement = network, tape, style, placement
        self.wires = Products(tape, style, placement)
        self.fuse = placement.ands in ("fused", "wide") and self.wires.arity == 3
        self.values: dict[int, Value] = {}
        self.tasks: dict[int, Task] = {}
        """What is left to compute."""
        self.expected: dict[int, int] = {}
        """`uses` before anything was read."""
        self.uses: dict[int, int] = {}
        self.segments: Segments = ()
        self.log: Log = []

    def nested(self, placement: Placement, nodes: Sequence[int]) -> Allocator:
        inner = Allocator(self.network, self.tape, self.style, placement)
        inner.values = {node: inner.wires.twin(self.values[node]) for node in nodes if node in self.values}
        return inner

    def expect(self, roots: Sequence[int], also: Sequence[int] = ()) -> None:
        """Prepare to read the roots once each, and the inputs `also` once more."""
        prompt = self.style.sums == "counter"
        self.tasks, self.uses = make_tasks(self.network, roots, fuse=self.fuse, prompt=prompt)
        self.expected = dict(self.uses)
        for node in also:
            self.uses[node] = self.uses.get(node, 0) + 1
        for node in self.values.keys() - self.uses.keys():
            self.wires.drop(self.values.pop(node))

    def read(self, literal: int) -> Value:
        """The literal's value, for the caller to keep or use up."""
        node = literal >> 1
        if node == 0:
            return self.wires.hold((), literal)
        self.uses[node] -= 1
        value = self.wires.twin(self.values[node]) if self.uses[node] else self.values.pop(node)
        value.negated ^= literal & 1
        return value

    def compute_inputs_of(self, literals: Sequence[int]) -> None:
        if self.segments and any(literal >> 1 in self.tasks for literal in literals):
            self._run_segments()
        wanted = {literal >> 1 for literal in literals if literal >> 1 in self.tasks}
        if wanted and self.placement.order == "made":
            last = max(wanted)
            order = []
            for node in self.tasks:
                if node > last:
                    break
                order.append(node)
        else:
            order = self._depth_first(sorted(wanted))
        for node in order:
            self.run(node)

    def _depth_first(self, roots: list[int]) -> list[int]:
        order: dict[int, None] = {}
        pending = [(node, False) for node in reversed(roots)]
        while pending:
            node, ready = pending.pop()
            if ready:
                order[node] = None
            elif node not in order:
                pending.append((node, True))
                below = {literal >> 1 for literal in self.tasks[node].reads()}
                pending += [(x, False) for x in sorted(below) if x in self.tasks]
        return list(order) if self.placement.order == "depth-first" else sorted(order)

    def run(self, node: int) -> None:
        task, wires = self.tasks.pop(node), self.wires
        self.tape.line = self.network.lines[node] or self.tape.line
        before = self.tape.width - self.tape.free
        total = self.values[node] = self.linear_part(task)
        for product in task.products:
            self._accumulate(total, product)
        if self.uses[node] > 1 and len(total.wires) > 1:
            total.reads = min(self.uses[node], 4)
            wires.gather_if_cheaper(total, may_copy=wires.may_copy)
            total.reads = 1
        self.log.append((node, task, self.tape.width - self.tape.free - before))

    def linear_part(self, task: Task) -> Value:
        """The longest term is added to, so that a chain of XORs takes linear time."""
        if not task.linear:
            return self.wires.hold()
        if len(task.linear) == 1:
            return self.read(task.linear[0])
        values, uses = self.values, self.uses
        rest = sorted(task.linear, key=lambda literal: len(values[literal >> 1].wires))
        total, wires, negated = self.read(rest.pop()), set[int](), 0
        for literal in rest:
            term = values[node := literal >> 1]
            wires ^= term.wires
            negated ^= term.negated ^ literal & 1
            uses[node] -= 1
            if not uses[node]:
                self.wires.drop(values.pop(node))
        self.wires.toggle(total, wires, negated)
        return total

    def _accumulate(self, total: Value, product: Product) -> None:
        wires = self.wires
        if product.table is None and self.placement.spend == "gates" and not product.excluded:
            operands = [self.read(literal) for literal in product.operands]
            if len(operands) > wires.widest(wires.arity):
                wires.accumulate_wide_and(total, operands)
            else:
                wires.accumulate(total, and_term(operands))
        else:
            in_pairs = self.placement.ands == "pairs" and not product.excluded
            wires.accumulate(total, self.term(product, 2 if in_pairs else wires.arity))

    def term(self, product: Product, arity: int) -> Term:
        operands = [self.read(literal) for literal in product.operands]
        if product.table is not None:
            return Term(product.table, operands)
        excluded = [[self.read(literal) for literal in pair] for pair in product.excluded]
        return self.wires.merge_and(operands, excluded, arity)

    def _run_segments(self) -> None:
        """Bennett's method: compute, copy out what is needed later, uncompute."""
        segments, self.segments = self.segments, ()
        for segment in segments:
            tasks = {node: self.tasks.pop(node) for node in segment}
            reads: dict[int, int] = {}
            for task in tasks.values():
                for literal in task.reads():
                    reads[literal >> 1] = reads.get(literal >> 1, 0) + 1
            results = {node: self.tape.take() for node in tasks if self.uses[node] > reads.get(node, 0)}
            with self.tape.undone(set(results.values())):
                inner = self.nested(self.placement, list(reads))
                inner.tasks, inner.uses = tasks, {**reads, **{x: reads.get(x, 0) + 1 for x in results}}
                for node in segment:
                    inner.run(node)
                for node, wire in results.items():
                    inner.wires.finish(inner.values[node], (), wire)
            self.values |= {node: self.wires.hold([wire]) for node, wire in results.items()}
            for node, count in reads.items():
                self.uses[node] = self.uses.get(node, 0) - count
                if not self.uses[node] and node in self.values:
                    self.wires.drop(self.values.pop(node))

    def results(self, roots: Sequence[int]) -> list[Value]:
        self.expect(roots)
        self.compute_inputs_of(roots)
        return [self.read(root) for root in roots]
