"""From the lexer's tokens to the parser's: indentation, line joining and the soft keywords."""

from __future__ import annotations

import keyword
import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise

from lark import Token

from groverc.errors import Place
from groverc.frontend.limits import Limits
from groverc.frontend.source import Source
from groverc.frontend.syntax.mistakes import MISSING_KEYWORDS

_CLOSERS = {"LPAR": "RPAR", "LSQB": "RSQB", "LBRACE": "RBRACE"}
_OPENS_EXPRESSION = {
    "NAME",
    "NUMBER",
    "DECIMAL",
    "STRING",
    "_FSTART",
    "TRUE",
    "FALSE",
    "NONE",
    "NOT",
    "LAMBDA",
    "SIGN",
    "TILDE",
    *_CLOSERS,
}
_SOFT_KEYWORDS = {
    "var": ("_VAR", {"NAME"}),
    "param": ("_PARAM", {"NAME"}),
    "require": ("_REQUIRE", _OPENS_EXPRESSION),
    **dict.fromkeys(["minimize", "maximize", "collide"], ("GOAL", _OPENS_EXPRESSION)),
}
_STEPS_PER_TOKEN = 16


def _marker(kind: str, token: Token, position: int | None) -> Token:
    return Token(kind, "", position, token.end_line, end_pos=position)


def logical_tokens(tokens: Iterator[Token], source: Source, limits: Limits) -> Iterator[Token]:
    """The first statement sets the margin, so a text may be indented as a whole."""
    margins: list[str] = []
    brackets: list[Token] = []
    last: Token | None = None
    fresh_line = True
    most = limits.max_steps // _STEPS_PER_TOKEN
    if len(source.text) > most and next(islice(re.finditer(r"\w+|\n\s*|\S", source.text), most, None), None):
        raise limits.refusal("max_steps", "reading this text", Place(source.name), "keep data in a CSV file")
    end = Token("_NEWLINE", "")
    for token, following in pairwise(chain(tokens, [end, end])):
        kind = token.type
        if kind == "_NEWLINE":
            if last is not None and not brackets and not fresh_line:
                fresh_line = True
                yield _marker("_NEWLINE", last, last.end_pos)
            continue
        if last is not None and last.type == "DOT" and keyword.iskeyword(token):
            _refuse_keyword_column(token, last, source)
        if kind == "NAME":
            if token in MISSING_KEYWORDS:
                raise source.error(f"the language has no '{token}'", token, MISSING_KEYWORDS[token])
            if token in _SOFT_KEYWORDS and following.type in _SOFT_KEYWORDS[token][1] and not brackets:
                opens_statement = fresh_line or last in (";", ":")
                token.type = _SOFT_KEYWORDS[token][0] if opens_statement else kind
        elif kind in _CLOSERS:
            brackets.append(token)
            if len(brackets) > limits.max_depth:
                raise limits.refusal("max_depth", "this bracket", source.place_of(token))
        elif kind in ("RPAR", "RSQB", "RBRACE"):
            if not brackets:
                raise source.error(f"this '{token}' closes nothing", token)
            opener = brackets.pop()
            if _CLOSERS[opener.type] != kind:
                line = (opener.line or 1) + source.first_line - 1
                raise source.error(f"this '{token}' does not match the '{opener}' on line {line}", token)
        if fresh_line:
            fresh_line = False
            yield from _indentation(token, margins, source)
        last = token
        yield token
    if brackets:
        raise source.error(f"this '{brackets[-1]}' is never closed", brackets[-1])
    if last is not None:
        yield from [_marker("_DEDENT", last, last.end_pos)] * (len(margins) - 1)
        yield _marker("$END", last, last.end_pos)


def _refuse_keyword_column(token: Token, dot: Token, source: Source) -> None:
    end = dot.start_pos or 0
    if row := re.search(r"\b([^\W\d]\w*)$|[\])]$", source.text[max(0, end - 40) : end]):
        hint = f"""write '{row[1] or "row"}["{token.capitalize()}"]'"""
        raise source.error(f"'{token}' is a keyword, and cannot follow a dot", token, hint)


def _indentation(token: Token, margins: list[str], source: Source) -> Iterator[Token]:
    start = token.start_pos or 0
    margin = source.text[source.text.rfind("\n", 0, start) + 1 : start].replace("\xa0", " ").lstrip("\f")
    if not margins:
        margins.append(margin)
    elif margin not in margins:
        if not margin.startswith(margins[-1]):
            mixed = ("\t" in margin) != ("\t" in margins[-1]) and margin and margins[-1]
            hint = "indent with tabs or with spaces, not both" if mixed else None
            raise source.error("this line's indentation matches no line above it", token, hint)
        margins.append(margin)
        yield _marker("_INDENT", token, start)
    while margins[-1] != margin:
        margins.pop()
        yield _marker("_DEDENT", token, start)
