"""The unknowns of a text with no `var`: each free name is a bool, and so is each `x[0]`."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from groverc.frontend.source import Node, Source

Index = tuple[int, ...]


@dataclass
class Free:
    """A free name, where it first stands, and its subscripts. A plain name has only the empty one."""

    node: Node
    indices: set[Index] = field(default_factory=set)

    @property
    def shape(self) -> list[int] | None:
        """That of the array which the subscripts fill, if they leave no gap."""
        shape = [max(axis) + 1 for axis in zip(*self.indices, strict=True)]
        return shape if math.prod(shape) == len(self.indices) else None


def spelled(name: str, index: Index) -> str:
    return name + "".join(f"[{i}]" for i in index)


def check_statements(tree: Node, source: Source) -> None:
    for statement in tree.children:
        if statement.kind == "assign":
            hint = "to compare, write '=='; to use variables, declare the unknowns with 'var'"
            raise source.error("a formula cannot assign with '='", statement, hint)
        if statement.kind not in ("bare", "require", "goal"):
            hint = "declare the unknowns, as in 'var x: uint[4]'"
            raise source.error("a file with no 'var' is a formula, and cannot hold this", statement, hint)


def free_names(tree: Node, source: Source) -> dict[str, Free]:
    """In order of first appearance. Each `x[0]` in the tree becomes one name, `spelled` so."""
    found: dict[str, Free] = {}
    bound: set[str] = set()
    called: set[Node] = set()
    for node in tree.walk():
        if node.kind == "walrus":
            raise source.error("a formula cannot assign with ':='", node, "declare the unknowns with 'var'")
        if node.kind == "lambda":
            bound.update(node.memo)
        elif node.kind == "comprehension":
            bound.update(*(clause.memo for clause in node.children[1:]))
        elif node.kind == "call":
            called.add(node.children[0])
        head, subscripts = node, []
        while head.kind in ("index", "slice"):
            subscripts.append(head.children[1] if head.kind == "index" else head)
            head = head.children[0]
        if head.kind != "name" or head in called or head.memo in bound:
            continue
        name, free = head.memo, found.setdefault(head.memo, Free(node))
        hint = f"declare it, as in 'var {name}[4]: bool' or 'var {name}: uint[4]'"
        if any(subscript.kind != "number" for subscript in subscripts):
            raise source.error("with no 'var' line, a subscript must be a plain number", node, hint)
        index = tuple(subscript.memo for subscript in reversed(subscripts))
        if any(i >> 64 for i in index):
            raise source.error("this subscript is too large", node)
        if len(index) != len(next(iter(free.indices), index)):
            message = f"'{source.quote(free.node)[:40]}' is a bool, so this cannot be one too"
            raise source.error(message, node, hint)
        free.indices.add(index)
        if index:
            node.kind, node.memo, node.children = "name", spelled(name, index), []
    return found
