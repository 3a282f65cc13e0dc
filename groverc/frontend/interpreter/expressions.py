"""Expressions: their values, and assigning to those that can be targets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from groverc.frontend.builtins.functions import BUILTINS
from groverc.frontend.builtins.methods import attribute, call_method
from groverc.frontend.diagnostics.names import unknown_name
from groverc.frontend.interpreter import literals
from groverc.frontend.interpreter.state import Interpreter, Partial
from groverc.frontend.interpreter.variables import bind, bind_in_expression, capture
from groverc.frontend.operations import operators, rows, sequences
from groverc.frontend.operations.comparisons import every, make_set, possible, truth
from groverc.frontend.operations.containers import dicts, idioms
from groverc.frontend.reals import from_fraction
from groverc.frontend.scalars import BOOLS, boolean
from groverc.frontend.source import Node
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import NOTHING, Choice, Entry, Scope, Value
from groverc.logic.graph import FALSE, TRUE


def evaluate(m: Interpreter, node: Node) -> Value:
    m.steps_left -= 2  # every loop and call checks the count
    return _EVALUATORS[node.kind](m, node)


def test(m: Interpreter, node: Node) -> int:
    """The literal for an expression's truth."""
    kind, children = node.kind, node.children
    m.steps_left -= 2
    if kind == "group":
        return test(m, children[0])
    if kind == "not":
        return test(m, children[1]) ^ 1
    if kind in ("and", "or"):
        flip = int(kind == "or")
        m.notation.saw_alternatives(node, is_condition=True)
        return every(m, (test(m, child) ^ flip for child in children)) ^ flip
    if kind == "comparison":
        return next(_links(m, node)) if len(children) == 3 else every(m, _links(m, node))
    return _truth(m, node, evaluate(m, node))


def _truth(m: Interpreter, node: Node, value: Value) -> int:
    if type(value) in (str, Choice):
        m.locate(node)  # for a warning about text
    m.notation.saw_truth(node)
    if m.operands is not None:
        m.operands[node] = value
    return truth(m, value)


def _links(m: Interpreter, node: Node) -> Iterator[int]:
    children = node.children
    left = evaluate(m, children[0])
    for i in range(1, len(children), 2):
        symbol = " ".join(children[i].children) if type(children[i]) is Node else children[i].value
        right = evaluate(m, children[i + 1])
        if m.operands is not None:
            m.operands[children[i - 1]], m.operands[children[i + 1]] = left, right
        m.locate(node)
        m.steps_left -= 4
        literal = idioms.compare(m, symbol, left, right)
        if symbol in ("in", "not in"):
            m.lint.saw_membership(children[i + 1], left, right)
        elif symbol not in ("is", "is not"):
            m.notation.saw_comparison(node, i, left, right)
            m.lint.saw_comparison(symbol, children[i - 1], children[i + 1], left, right)
        yield literal
        left = right


def _name(m: Interpreter, node: Node) -> Value:
    name = node.memo
    scope: Scope | None = m.scope
    while scope is not None:
        if name in scope.values:
            value = scope.values[name]
            if type(value) is not Partial:
                return value
            m.locate(node)
            m.fail_if(value.assigned ^ 1, f"'{name}' has no value here")
            return value.value
        if name in scope.local:
            m.locate(node)
            raise m.fault(
                f"'{name}' is used before it has a value", "a name that a function assigns to is its own"
            )
        if scope.outside is not None:
            m.locate(node)
            if (value := scope.outside(name)) is not NOTHING:
                scope.values[name] = value
                return value
        scope = scope.parent
    if name in BUILTINS:
        return BUILTINS[name]
    raise unknown_name(m.source, node, m.scope, BUILTINS)


def _chain(m: Interpreter, node: Node) -> Value:
    children = node.children
    m.steps_left -= 3
    if len(children) == 3:
        left, right = evaluate(m, children[0]), evaluate(m, children[2])
        m.locate(node)
        m.notation.saw_chain(node, (left, right))
        return operators.binary(m, children[1].value, left, right)
    operands = [evaluate(m, child) for child in children[::2]]
    m.locate(node)
    m.notation.saw_chain(node, operands)
    return operators.chain(m, [token.value for token in children[1::2]], operands)


def _unary(m: Interpreter, node: Node) -> Value:
    value = evaluate(m, node.children[1])
    m.locate(node)
    m.steps_left -= 4
    m.notation.saw_unary(node, value)
    return operators.unary(m, node.children[0].value, value)


def _short_circuit(m: Interpreter, node: Node) -> Value:
    """`a and b` is the first operand that is false, or else the last; `or` likewise."""
    flip = int(node.kind == "or")
    operands: list[tuple[int, Value]] = []
    m.notation.saw_alternatives(node, is_condition=False)

    def goes_on() -> Iterator[int]:
        for child in node.children:
            value = evaluate(m, child)
            # The last operand is the result, whatever its truth.
            is_result = child is node.children[-1] and type(value) in (str, Choice)
            operands.append((TRUE if is_result else _truth(m, child, value) ^ flip, value))
            yield operands[-1][0]

    through = every(m, goes_on())
    m.locate(node)
    if all(type(value) in BOOLS for _, value in operands):
        return boolean(through ^ flip)
    result = operands.pop()[1]
    for passed, value in reversed(operands):
        result = m.select(passed, result, value)
    return result


def _conditional(m: Interpreter, node: Node) -> Value:
    if_true, question, if_false = node.children
    condition = test(m, question)
    first = m.under(condition, partial(evaluate, m, if_true))
    second = m.under(condition ^ 1, partial(evaluate, m, if_false))
    m.locate(node)
    return m.survivor(m.select(condition, first, second))


def _walrus(m: Interpreter, node: Node) -> Value:
    value = evaluate(m, node.children[-1])
    m.locate(node)
    bind_in_expression(m, node.children[0].memo, value)
    return value


def _ellipsis(m: Interpreter, node: Node) -> Value:
    raise m.source.error("'...' stands only in an annotation", node)


def _index(m: Interpreter, node: Node) -> Value:
    container, key = evaluate(m, node.children[0]), evaluate(m, node.children[1])
    m.locate(node)
    return dicts.element(m, container, key)


def _bounds(m: Interpreter, node: Node) -> list[Value]:
    """The start, stop and step of a slice."""
    bounds = [None if child is None else evaluate(m, child) for child in node.children[1:]]
    return bounds if len(bounds) == 3 else [*bounds, None]


def _slice(m: Interpreter, node: Node) -> Value:
    container, bounds = evaluate(m, node.children[0]), _bounds(m, node)
    m.locate(node)
    m.steps_left -= 8
    return sequences.section(m, container, bounds)


def _column(m: Interpreter, node: Node) -> Value:
    value = evaluate(m, node.children[0])
    m.locate(node)
    return attribute(m, value, node.children[1].value)


def _spread(m: Interpreter, nodes: Sequence[Node]) -> list[Value]:
    values: list[Value] = []
    for node in nodes:
        if node.kind == "starred":
            collection = evaluate(m, node.children[1])
            m.locate(node)
            if any(map(rows.is_record, possible(collection))):
                hint = "for the cells, unpack it as in 'a, b = row'; for the names, write '*list(row)'"
                m.warn("'*' gives the names of a row's columns, not its cells", m.place, hint)
            values += sequences.elements(m, collection)
        else:
            values.append(evaluate(m, node))
    return values


def _display(m: Interpreter, node: Node) -> Value:
    children = node.children
    m.steps_left -= 4
    # Brackets around a comprehension alone belong to it; `[(x for ...)]` has a group between.
    if node.kind != "tuple" and children and children[0].kind == "comprehension":
        found = list(_comprehension(m, children[0]))
        m.locate(node)
        return make_set(m, found) if node.kind == "set" else sequences.collect(m, found)
    values = _spread(m, children)
    m.locate(node)
    if node.kind == "set":
        return make_set(m, [(TRUE, value) for value in values])
    return tuple(values) if node.kind == "tuple" else m.new_list(values)


def _dictionary(m: Interpreter, node: Node) -> Value:
    items: list[Entry] = []
    for child in node.children:
        m.spend(4)
        if child.kind == "comprehension":
            items += _comprehension(m, child)
        elif child.kind == "pairs":
            other = evaluate(m, child.children[1])
            m.locate(child)
            items += sequences.entries(m, call_method(m, other, "items", [], {}))
        else:
            items.append((TRUE, evaluate(m, child)))
    m.locate(node)
    return literals.dictionary(m, items)


def _fstring(m: Interpreter, node: Node) -> Value:
    parts = [evaluate(m, child) for child in node.children]
    m.locate(node)
    return "".join(parts) if all(x.kind == "string" for x in node.children) else literals.joined(m, parts)


def _field(m: Interpreter, node: Node) -> Value:
    expression, conversion, written = node.children
    value, specification = evaluate(m, expression), evaluate(m, written) if written else ""
    m.locate(node)
    return literals.formatted(m, value, conversion[1:] if conversion else "", specification)


def _call(m: Interpreter, node: Node) -> Value:
    function = evaluate(m, node.children[0])
    arguments = _spread(m, [child for child in node.children[1:] if child.kind != "keyword"])
    keywords = {}
    for child in node.children[1:]:
        if child.kind == "keyword":
            name = identifier(child.children[0], m.source)
            if name in keywords:
                raise m.source.error(f"the argument '{name}' is given twice", child)
            keywords[name] = evaluate(m, child.children[1])
    m.locate(node)
    return m.call(function, arguments, keywords)


def entries_of(m: Interpreter, node: Node) -> Iterator[Entry]:
    collection = evaluate(m, node)
    m.locate(node)
    return sequences.entries(m, collection)


def _generator(m: Interpreter, node: Node) -> Value:
    capture(m.scope)
    return m.new_stream(partial(_comprehension, m, node))


def _comprehension(m: Interpreter, node: Node) -> Iterator[Entry]:
    """As in Python, only the first collection is evaluated at once."""
    result, *clauses = node.children
    scope = Scope({}, m.scope, set().union(*(clause.memo for clause in clauses)), is_comprehension=True)
    source = m.source

    def inside(there: int, action: Callable[..., Value], *arguments: Value) -> Value:
        outer = m.scope, m.source, m.node
        m.scope, m.source, m.node = scope, source, node
        try:
            m.spend(4)
            return action(*arguments) if there == TRUE else m.under(there, partial(action, *arguments))
        finally:
            m.scope, m.source, m.node = outer

    def run(level: int, outer: int, found: Iterator[Entry]) -> Iterator[Entry]:
        target, _, _, *filters = clauses[level].children
        while (entry := inside(outer, next, found, NOTHING)) is not NOTHING:
            there = m.graph.and_(outer, entry[0])
            if inside(there, assign, m, target, entry[1]) is NOTHING:
                continue
            for condition in filters:
                passes = inside(there, test, m, condition)
                there = FALSE if passes is NOTHING else m.graph.and_(there, passes)
            if level + 1 == len(clauses):
                if (value := inside(there, evaluate, m, result)) is not NOTHING:
                    yield there, value
            elif (inner := inside(there, entries_of, m, clauses[level + 1].children[2])) is not NOTHING:
                yield from run(level + 1, there, inner)

    return run(0, TRUE, entries_of(m, clauses[0].children[2]))


def assign(m: Interpreter, target: Node, value: Value) -> None:
    kind, children = target.kind, target.children
    if kind == "name":
        bind(m, target.memo, value)
    elif kind in ("group", "starred"):
        assign(m, children[-1], value)
    elif kind in ("index", "slice"):
        _, write = element_at(m, target)
        write(value)
    else:
        m.locate(target)
        m.spend(4 + 2 * len(children))
        rows.check_targets(m, children, value)
        star = next((i for i, child in enumerate(children) if child.kind == "starred"), None)
        for child, part in zip(children, sequences.unpack(m, value, len(children), star), strict=True):
            assign(m, child, part)


def element_at(m: Interpreter, target: Node) -> tuple[Callable[[], Value], Callable[[Value], None]]:
    """How to read and how to write an element or a slice, whose operands are evaluated once."""
    container = evaluate(m, target.children[0])
    whole = target.kind == "slice"
    key = _bounds(m, target) if whole else evaluate(m, target.children[1])
    m.locate(target)
    m.spend(8)

    def write(value: Value) -> None:
        m.locate(target)
        if whole:
            sequences.store_section(m, container, key, list(sequences.elements(m, value)))
        else:
            dicts.store(m, container, key, value)

    return partial(sequences.section if whole else dicts.element, m, container, key), write


_EVALUATORS: dict[str, Callable[[Interpreter, Node], Value]] = {
    **dict.fromkeys(("number", "string", "constant"), lambda m, node: node.memo),
    **dict.fromkeys(("bit_or", "bit_xor", "bit_and", "shift", "sum", "product", "power"), _chain),
    **dict.fromkeys(("comparison", "not"), lambda m, node: boolean(test(m, node))),
    **dict.fromkeys(("and", "or"), _short_circuit),
    **dict.fromkeys(("list", "set", "tuple"), _display),
    "name": _name,
    "decimal": lambda m, node: from_fraction(node.memo),
    "walrus": _walrus,
    "lambda": lambda m, node: m.make_function(m, node),
    "ellipsis": _ellipsis,
    "bytes": lambda m, node: literals.byte_string(m, node.memo),
    "fstring": _fstring,
    "field": _field,
    "dictionary": _dictionary,
    "pair": lambda m, node: tuple([evaluate(m, child) for child in node.children]),
    "group": lambda m, node: evaluate(m, node.children[0]),
    "conditional": _conditional,
    "unary": _unary,
    "index": _index,
    "slice": _slice,
    "column": _column,
    "call": _call,
    "comprehension": _generator,
}
