"""What can be checked and worked out on the syntax tree, before anything runs."""

from __future__ import annotations

import ast
import re
import unicodedata
import warnings
from collections.abc import Iterator
from fractions import Fraction

from groverc.frontend.limits import Limits
from groverc.frontend.source import Node, Source

_NESTING = {
    "group",
    "list",
    "set",
    "dictionary",
    "field",
    "call",
    "index",
    "slice",
    "column",
    "unary",
    "not",
    "power",
    "conditional",
    "lambda",
    "walrus",
}
_BITWISE = {"bit_and": "and", "bit_or": "or", "bit_xor": "!="}
_CONSTANTS = {"True": True, "False": False, "None": None}


def check(tree: Node, source: Source, limits: Limits) -> None:
    """Refuse what is misplaced or nested too deeply, and fill in each node's `memo`."""
    # With each node: its parent's kind, its depth, its function's names, and whether it is in a loop.
    pending: list[tuple[Node, str, int, set[str] | None, bool]] = [(tree, "", 0, None, False)]
    declarations: dict[Node, set[str]] = {}
    """Each `nonlocal` and `global`, with the names of its function."""
    while pending:
        node, parent, depth, local, in_loop = pending.pop()
        kind, children = node.kind, node.children
        if kind == "name":
            node.memo = identifier(children[0], source)
            continue
        if kind == "number":
            node.memo = _number(node, source, limits)
            continue
        depth += kind in _NESTING or kind == "block"
        if depth > limits.max_depth:
            raise limits.refusal("max_depth", "this expression", source.place(node))
        bound: list[str] = []
        match kind:
            case "decimal":
                node.memo = _fraction(node, source, limits)
            case "string" if any(type(child) is Node for child in children):
                node.kind = "fstring"
                children = node.children = _parts(node, source)
            case "specification":
                node.kind = "fstring"
                children = node.children = _parts(node, source)
            case "string":
                node.memo = _string(node, source)
                node.kind = "bytes" if type(node.memo) is bytes else kind
            case "constant":
                node.memo = _CONSTANTS[children[0]]
            case "comparison":
                _check_chain(node, source)
            case "assign":
                bound = [name for target in children[:-1] for name in _targets(target, source)]
            case "update" if children[0].kind not in ("name", "index", "slice"):
                raise source.error(f"'{children[1]}' needs a name or a list element on its left", children[0])
            case "update" | "for" | "walrus" | "del":
                bound = list(_targets(children[0], source))
            case "while":
                source.has_while = True
            case "lambda":
                children[1] = Node("block", [Node("return", [children[1]])])
            case "share" if local is None:
                raise source.error(f"'{children[0]}' is outside a function", node)
            case "share" if node not in declarations:
                raise source.error(f"'{children[0]}' belongs in the function's own block", node)
            case "annotated" if local is None and children[-1] is None:
                hint = f"write 'var {source.quote(node)}'"
                raise source.error("a declaration starts with 'var'", node, hint)
            case "annotated" | "def":
                bound = [identifier(children[0], source)]
            case "dotted":
                node.memo = ".".join(identifier(token, source) for token in children)
            case "alias":
                node.memo = identifier(children[1] or children[0].children[0], source)
                bound = [node.memo]
            case "from" if local is not None and children[-1] == "*":
                raise source.error("'import *' belongs outside every function", node)
            case "clause":
                node.memo = set(_targets(children[0], source))
            case "starred" if parent not in ("tuple", "list", "set", "call"):
                raise source.error("'*' unpacks only into a list, a tuple, a set or a call", node)
            case "var" | "param" if parent != "start":
                raise source.error(f"'{kind}' belongs at the top level, outside every block", node)
            case "goal" if local is not None:
                raise source.error(f"'{children[0]}' cannot stand in a function", node)
            case "return" if local is None:
                raise source.error("'return' is outside a function", node, "state a condition with 'require'")
            case "jump" if children[0] != "pass" and not in_loop:
                raise source.error(f"'{children[0]}' is outside a loop", node)
        if local is not None:
            local.update(bound)
        if kind in ("def", "lambda"):
            local = node.memo = _parameters(children[kind == "def"], source)
            declarations |= {each: local for each in children[-1].children if each.kind == "share"}
            in_loop = False
        body = children[-2] if kind in ("for", "while") else None
        pending += [
            (child, kind, depth, local, in_loop or child is body)
            for child in reversed(children)
            if type(child) is Node
        ]
    for node, names in declarations.items():
        node.memo = [identifier(token, source) for token in node.children[1:]]
        names.difference_update(node.memo)


def _parameters(node: Node, source: Source) -> set[str]:
    """Their names. Each parameter gets its own as its `memo`, which is None for a bare '*'."""
    node.children = [each for each in node.children if each.kind != "slash" or each.children != ["/"]]
    for parameter in node.children:
        if parameter.kind == "slash":
            raise source.error(f"unexpected '{parameter.children[0]}'", parameter)
        token = parameter.children[parameter.kind == "rest"]
        parameter.memo = token and identifier(token, source)
    names = [parameter.memo for parameter in node.children if parameter.memo]
    if len(set(names)) < len(names):
        raise source.error("two parameters have the same name", node)
    if sum(parameter.kind == "rest" for parameter in node.children) > 1:
        raise source.error("only one parameter can have a '*'", node)
    return set(names)


def identifier(token: str, source: Source) -> str:
    """A name as Python reads it."""
    if token.isascii():
        return str(token)
    if not token.isidentifier():
        hint = "write a power as 'x ** 2'" if re.search("[²³]", token) else None
        raise source.error(f"'{token}' is not a valid name", token, hint)
    return unicodedata.normalize("NFKC", str(token))


def decimal(digits: str) -> int:
    """`int(digits)`, without Python's cap on their number."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return int(decimal(digits[:-half]) * 10**half + decimal(digits[-half:]))


def _number(node: Node, source: Source, limits: Limits) -> int:
    text = node.children[0]
    try:
        if len(text) > 2 * limits.max_bits:
            value = 1 << limits.max_bits
        elif len(text) > 600 and re.fullmatch(r"[1-9](_?[0-9])*+", text):
            value = decimal(text.replace("_", ""))
        else:
            value = int(text, 0)
    except ValueError:
        hint = "write a product with '*'" if re.fullmatch(r"[1-9]\d*[^\W\d]\w*", text) else None
        if text.isdecimal():
            hint = "drop the leading zeros, write binary as '0b0101', or put text in quotes"
        raise source.error(f"'{text[:40]}' is not a number", node, hint) from None
    if value.bit_length() > limits.max_bits:
        raise limits.refusal("max_bits", "this number", source.place(node))
    return value


def _fraction(node: Node, source: Source, limits: Limits) -> Fraction:
    text = str(node.children[0])
    digits, _, exponent = text.lower().partition("e")
    if len(exponent) > 9 or 4 * (len(digits) + abs(int(exponent or 0))) > limits.max_bits:
        raise limits.refusal("max_bits", "this number", source.place(node))
    try:
        return Fraction(text)
    except ValueError:
        raise source.error(f"'{text[:40]}' is not a number", node) from None


def _parts(node: Node, source: Source) -> list[Node]:
    """The strings and the fields of an f-string, and of the literals beside it."""
    parts = []
    for child in node.children:
        if type(child) is Node:
            parts += _parts(child, source) if child.kind == "fstring" else [child]
        else:
            parts.append(Node("string", [child]))
            if type(_string(parts[-1], source)) is bytes:
                raise source.error("bytes and text cannot be joined", child)
    return parts


def _string(node: Node, source: Source) -> str | bytes:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # an unknown escape stands for itself
            pieces = [ast.literal_eval(str(token)) for token in node.children]
        if len(set(map(type, pieces))) > 1:
            raise source.error("bytes and text cannot be joined", node)
        if type(pieces[0]) is bytes:
            return b"".join(pieces)
        text = "".join(pieces)
        text.encode()
    except (SyntaxError, ValueError) as error:
        if "ASCII" in str(error):
            raise source.error("bytes hold only ASCII characters", node, "write '\"...\".encode()'") from None
        hint = "write a backslash as '\\\\', or use '/' in a path"
        raise source.error("this string has an invalid escape", node, hint) from None
    return unicodedata.normalize("NFC", text)


def _check_chain(node: Node, source: Source) -> None:
    for operand in node.children[2:-1:2]:
        if operand.kind in _BITWISE:
            operator = operand.children[1]
            hint = f"put each comparison in brackets, as in '(a == 1) {operator} (b == 2)'"
            if operator != "^":
                hint += f", or write '{_BITWISE[operand.kind]}'"
            raise source.error(f"'{operator}' binds tighter than the comparisons around it", operator, hint)


def _targets(target: Node, source: Source) -> Iterator[str]:
    """The names that an assignment binds."""
    pending = [target]
    while pending:
        node = pending.pop()
        if node.kind == "name":
            yield identifier(node.children[0], source)
        elif node.kind in ("tuple", "list", "group", "starred"):
            parts = [child for child in node.children if type(child) is Node]
            if sum(part.kind == "starred" for part in parts) > 1:
                raise source.error("only one target can have a '*'", node)
            pending += parts
        elif node.kind not in ("index", "slice"):
            raise source.error("cannot assign to this", node, "to compare, write '=='")
