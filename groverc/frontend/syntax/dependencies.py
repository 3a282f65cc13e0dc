"""Which variables a `while` loop changes, and which decide when it ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from groverc.frontend.source import Node

_EXIT = ""
"""Stands for `break` and `return`, as if they assigned to a name."""


class LoopNames(NamedTuple):
    changing: set[str]
    deciding: list[str]


def loop_names(loop: Node, spend: Callable[[int], None]) -> LoopNames:
    sources: dict[str, set[str]] = {}
    """For each name that the loop changes, the names that its new value may depend on."""

    def names(nodes: list[Node]) -> set[str]:
        found = [node for root in nodes if type(root) is Node for node in root.walk()]
        spend(len(found))
        return {node.memo for node in found if node.kind == "name"}

    pending: list[tuple[Node, set[str]]] = [(loop, set())]
    while pending:
        node, controlling = pending.pop()
        kind, children = node.kind, node.children
        changed: set[str] = set()
        if kind in ("if", "for", "while"):
            heads = [child for child in children if type(child) is Node and child.kind != "block"]
            controlling = controlling | names(heads)
        if kind in ("assign", "update", "walrus", "bare", "for"):
            changed = names(children[:-1] if kind == "assign" else children[:1])
        elif kind == "annotated":
            changed = {str(children[0])}
        elif kind == "return" or (kind == "jump" and children[0] != "pass"):
            changed = {_EXIT}
        read = controlling | names(children) if changed and kind != "for" else controlling
        for name in changed:
            spend(len(read))
            sources.setdefault(name, set()).update(read)
        pending += [(child, controlling) for child in children if type(child) is Node]
    deciding = {_EXIT, *names(loop.children[:1])}
    unopened = list(deciding)
    while unopened:
        new = sources.get(unopened.pop(), set()) - deciding
        deciding |= new
        unopened += new
    return LoopNames(set(sources), sorted(deciding - {_EXIT}))
