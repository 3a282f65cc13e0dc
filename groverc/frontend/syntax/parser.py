"""Text to a syntax tree, by the LALR grammar in gq.lark."""

from __future__ import annotations

import os
import sys
from collections import deque
from collections.abc import Iterator
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any, cast

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from groverc.errors import GrovercError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.checks import check
from groverc.frontend.syntax.fstrings import expanded
from groverc.frontend.syntax.mistakes import syntax_error
from groverc.frontend.syntax.tokens import logical_tokens


def _cache_file() -> str | None:
    """Where Lark may keep its tables. It unpickles them, so the folder must be the user's alone."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "groverc"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, RuntimeError):
        return None
    if sys.platform != "win32" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    return str(folder / f"parser-{sys.implementation.cache_tag}")


@cache
def _lark() -> Lark:
    grammar = (resources.files("groverc_grammar") / "gq.lark").read_text(encoding="utf-8")
    options = {"parser": "lalr", "lexer": "basic", "keep_all_tokens": True, "tree_class": Node}
    try:
        # Building the tables takes longer than the rest of a small compilation.
        return Lark(grammar, cache=_cache_file() or False, **options)
    except OSError:
        return Lark(grammar, **options)


def _blame_open_bracket(rest: Iterator[Token], line: int) -> None:
    """A bracket left open on an earlier line is the cause of whatever failed to parse after it."""
    try:
        deque(rest, maxlen=0)
    except GrovercError as error:
        if error.diagnostic.place and error.diagnostic.place.line < line:
            raise error from None
    except UnexpectedCharacters:
        pass


def _lex(text: str) -> Iterator[Token]:
    parser = _lark().parse_interactive(text)
    lexer: Any = parser.lexer_thread
    return cast(Iterator[Token], lexer.lex(parser.parser_state))


def _parse(source: Source, limits: Limits) -> Node:
    state = _lark().parse_interactive(source.parsed).parser_state
    tokens = logical_tokens(expanded(_lex(source.parsed), source, _lex), source, limits)
    try:
        for token in tokens:
            if token.type == "$END":
                return cast(Node, state.feed_token(token, is_end=True))
            state.feed_token(token)
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
        raise syntax_error(source, error.line, at, at + 1, "", ()) from None
    except UnexpectedToken as error:
        token = error.token
        if (token.line or 1) > 1:  # a long file in another format mostly fails at once, and is not lexed
            _blame_open_bracket(tokens, (token.line or 1) + source.first_line - 1)
        start, end = token.start_pos or 0, token.end_pos or 0
        raise syntax_error(source, token.line or 1, start, end, token.type, error.expected) from None
    hint = "write a formula such as 'a & ~b', or 'var' and 'require' lines"
    raise GrovercError("there is nothing to solve: the text is empty", Place(source.name), hint)


def checked_tree(source: Source, limits: Limits) -> Node:
    tree = _parse(source, limits)
    check(tree, source, limits)
    return tree
