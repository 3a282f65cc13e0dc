"""The text of a Python function, in a form that the parser can read."""

from __future__ import annotations

import ast
import inspect
import io
import re
import tokenize
from collections.abc import Iterator
from types import CodeType, FunctionType

from groverc.errors import GrovercError, Place
from groverc.frontend.source import Source

Position = tuple[int, int]
"""A line and a column."""


def source_of(function: FunctionType) -> Source:
    code = function.__code__
    place = Place(code.co_filename, code.co_firstlineno)
    if hasattr(function, "__wrapped__") or inspect.iscoroutinefunction(function):
        raise GrovercError(f"{function.__name__}() is wrapped or asynchronous, and cannot be compiled", place)
    try:
        return _lambda(code, place) if code.co_name == "<lambda>" else _definition(code)
    except (OSError, SyntaxError, StopIteration, tokenize.TokenError):
        hint = "define it in a file or a notebook, or give the text to groverc.parse()"
        raise GrovercError(f"Python has not kept the source of {code.co_name}()", place, hint) from None


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _definition(code: CodeType) -> Source:
    """From the `def` on. The parser sees the signature blanked out, since Python has read that already."""
    lines, first = inspect.getsourcelines(code)
    tokens = tokenize.generate_tokens(io.StringIO("".join(lines)).readline)
    (start, _), opens, closes = _signature_span(tokens, code.co_name)
    text = "".join(lines[start - 1 :])
    left, right = (sum(map(len, lines[start - 1 : line - 1])) + column for line, column in (opens, closes))
    source = Source(code.co_filename, text, first + start - 1)
    source.parsed = text[:left] + _blank(text[left : right - 1]) + ")" + text[right:]
    return source


def _signature_span(tokens: Iterator[tokenize.TokenInfo], name: str) -> list[Position]:
    """Of the `def`, of the end of its '(' and of the start of its ':'."""
    keyword = next(token for token in tokens if token.string == "def")
    if next(tokens).string != name:
        raise SyntaxError("the file has changed since it was imported")
    opener, depth = next(token for token in tokens if token.string == "("), 1
    while (token := next(tokens)).string != ":" or depth:
        depth += (token.string in ("(", "[", "{")) - (token.string in (")", "]", "}"))
    return [keyword.start, opener.end, token.start]


def _span(node: ast.expr) -> tuple[Position, Position]:
    return (node.lineno, node.col_offset), (node.end_lineno or 0, node.end_col_offset or 0)


def _lambda(code: CodeType, place: Place) -> Source:
    """Its lines, of which the parser sees only `lambda: (BODY)`."""
    lines, _ = inspect.findsource(code)
    found = [
        node
        for node in ast.walk(ast.parse("".join(lines)))
        if isinstance(node, ast.Lambda) and node.lineno == code.co_firstlineno
    ]
    if len(found) > 1:
        # It is the innermost of those whose body holds all its instructions.
        spans = [
            ((line, column), (end_line, end_column))
            for line, end_line, column, end_column in code.co_positions()
            if line and end_line and column is not None and end_column
        ]
        bodies = [(node, *_span(node.body)) for node in found if spans]
        found = [node for node, low, high in bodies if all(low <= a and b <= high for a, b in spans)][-1:]
    if not found:
        raise GrovercError("this lambda cannot be found in its line", place, "name the function with 'def'")
    first, (start, _), (opens, closes) = found[0].lineno, _span(found[0]), _span(found[0].body)
    text = "".join(lines[first - 1 : closes[0]]) + "\n"
    at, left, right = (
        sum(map(len, lines[first - 1 : line - 1])) + len(lines[line - 1].encode()[:column].decode())
        for line, column in (start, opens, closes)
    )
    source = Source(code.co_filename, text, first)
    if left - at < len("lambda:("):
        source.parsed = _blank(text[:at]) + text[at:right]
    else:
        source.parsed = f"{_blank(text[:at])}lambda:({_blank(text[at + 8 : left])}{text[left:right]})"
    return source
