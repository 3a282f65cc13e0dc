"""In which order the ANDs and macros of a network are taken, and which of them serve only one other."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.logic.graph import Kind
from groverc.synth.allocate.in_place.flow import OPERATIONS, Flow

_SEVERAL = -1


def operations(flow: Flow) -> list[int]:
    """As the program has them, unless far fewer values are alive with each as late as it can be.

    That is so where a whole key schedule is written before the rounds that use it.
    """
    kinds, nodes = flow.network.kinds, sorted(flow.terms)
    written = [node for node in nodes if kinds[node] in OPERATIONS]
    late = sorted(written, key=lambda node: -flow.levels[node])
    return late if late != written and _most_alive(flow, late) < 0.9 * _most_alive(flow, written) else written


def _most_alive(flow: Flow, order: Sequence[int]) -> int:
    """With each XOR worked out when it is first read."""
    kinds, terms, pending = flow.network.kinds, flow.terms, dict(flow.pending)
    done, alive, most = set(flow.values), len(flow.values), 0
    for operation in order:
        stack = [operation]
        while stack:
            node = stack[-1]
            if below := [x >> 1 for x in terms[node] if x > 1 and x >> 1 not in done]:
                stack += below
            elif stack.pop() not in done:
                outputs = flow.readers[node] if kinds[node] is Kind.MACRO else [node]
                done.update(outputs)
                alive += len(outputs)
                for literal, times in terms[node].items():
                    pending[literal >> 1] -= times
                    alive -= not pending[literal >> 1]
        most = max(most, alive)
    return most


def private_operations(flow: Flow) -> set[int]:
    """Those whose results go, through any XORs, to one operation; or through ANDs too, to one macro."""
    kinds = flow.network.kinds
    served: dict[int, int] = {}

    def user(reader: int) -> int:
        onward = served[reader]
        if kinds[reader] is Kind.AND and onward != _SEVERAL and kinds[onward] is Kind.MACRO:
            return onward
        return reader if kinds[reader] in OPERATIONS else onward

    for node in sorted(flow.terms, reverse=True):
        users = set(map(user, flow.readers[node]))
        served[node] = users.pop() if len(users) == 1 and node not in flow.wanted else _SEVERAL
    return {node for node, only in served.items() if only != _SEVERAL and kinds[node] in OPERATIONS}
