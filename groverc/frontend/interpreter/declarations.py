"""Declarations: `var`, `param`, and the unknowns of a formula."""

from __future__ import annotations

from groverc.frontend.builtins.functions import BUILTINS
from groverc.frontend.hints import HABITS, suggestion
from groverc.frontend.interpreter import domains
from groverc.frontend.interpreter.expressions import evaluate
from groverc.frontend.interpreter.state import Interpreter
from groverc.frontend.operations.sequences import fixed
from groverc.frontend.reals import REALS
from groverc.frontend.source import Node
from groverc.frontend.syntax import formula
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import NOTHING, Value, describe
from groverc.layout import Unknown


def declare_formula(m: Interpreter) -> None:
    """In a text with no `var`, every free name is a bool and every line is required."""
    m.runners["bare"] = m.runners["require"]
    formula.check_statements(m.tree, m.source)
    names = formula.free_names(m.tree, m.source)
    if any(node.kind == "number" for node in m.tree.walk()):
        m.lint.range_hint = "with no 'var' line, every name is a bool; write 'var x: uint[4]'"
    for name, free in names.items():
        m.locate(free.node)
        elements = [formula.spelled(name, index) for index in sorted(free.indices)]
        if (shape := free.shape) is None:
            bits = [domains.declare(m, element, [], domains.BOOL, []) for element in elements]
        else:
            domains.declare(m, name, shape, domains.BOOL, [])
            bits = m.unknowns[name][1]
        m.scope.values.update(zip(elements, bits, strict=True))
        if name.lower() in ("true", "false"):
            m.warn(f"'{name}' is an unknown here, not a constant", m.place, HABITS[name.lower()])
        elif 1 < len(name) == len(set(name)) and all(letter in names for letter in name):
            hint = f"for a product, write '{' & '.join(name)}'"
            m.warn(f"'{name}' is one unknown here, not {len(name)}", m.place, hint)


def read_domain(m: Interpreter, node: Node) -> tuple[Unknown, list[Value]]:
    if node.kind == "interval":
        low, high = (_fixed(m, end, "an end of a range") for end in node.children)
        m.locate(node)
        return domains.interval(m, low, high), []
    head = node.children[0] if node.kind == "index" else node
    if head.kind == "name" and (head.memo not in m.scope.values or head.memo in m.unknowns):
        m.locate(node)
        if head is node and head.memo == "bool":
            return domains.BOOL, []
        if head is not node and head.memo in ("uint", "int"):
            return domains.sized(m, head.memo == "int", _fixed(m, node.children[1], "a width")), []
        if head.memo in ("uint", "int"):
            raise m.error(
                f"'{head.memo}' needs a width in bits", f"write '{head.memo}[8]', or a range such as '0..99'"
            )
        if head.memo not in m.unknowns and (
            head.memo in BUILTINS or not suggestion(head.memo, m.scope.values)
        ):
            raise m.error(f"'{m.source.quote(node)[:40]}' is not a domain", domains.DOMAINS)
    _check_quotes(m, node.children[0] if node.kind == "group" else node)
    collection = evaluate(m, node)
    m.locate(node)
    return domains.listed(m, collection)


def _check_quotes(m: Interpreter, node: Node) -> None:
    """Refuse `[red, green]`, unless one of the names looks like a slip for a constant."""
    if node.kind not in ("list", "set", "tuple"):
        return
    scope = m.scope
    bare = [
        child
        for child in node.children
        if child.kind == "name"
        and child.memo not in {*scope.values, *BUILTINS, *HABITS}
        and (scope.outside is None or scope.outside(child.memo) is NOTHING)
    ]
    if len(bare) > 1 or (bare and not suggestion(bare[0].memo, scope.values)):
        quoted = [f'"{child.memo}"' for child in bare[:3]]
        if len(bare) > 3:
            quoted.append("...")
        hint = f"put text in quotes, as in [{', '.join(quoted)}]"
        raise m.source.error(f"unknown name '{bare[0].memo}'", bare[0], hint)


def _fixed(m: Interpreter, node: Node, what: str) -> int:
    value = evaluate(m, node)
    m.locate(node)
    return fixed(m, value, what)


def run_var(m: Interpreter, node: Node) -> bool:
    *declarations, written = node.children
    domain, options = read_domain(m, written)
    for declaration in declarations:
        name = identifier(declaration.children[0], m.source)
        shape = [_fixed(m, length, "the length of an array") for length in declaration.children[1:]]
        m.locate(declaration)
        m.scope.values[name] = domains.declare(m, name, shape, domain, options)
    return True


def run_param(m: Interpreter, node: Node) -> bool:
    name = identifier(node.children[0], m.source)
    value = evaluate(m, node.children[1])
    m.locate(node)
    if name in m.params:
        default, value = value, domains.from_python(m, m.params[name], name)
        kinds = {type(default), type(value)}
        if default is not None and (
            len(kinds & REALS) not in (0, len(kinds)) or (str in kinds and len(kinds) > 1)
        ):
            hint = f"""put text in quotes, as in -D '{name}="12"'""" if type(default) is str else None
            raise m.error(f"the param '{name}' is {describe(default)}, but was given {describe(value)}", hint)
    m.scope.values[name] = value
    return True
