"""An f-string as tokens, so that the parser reads its fields like any other expression."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from lark import Token, UnexpectedCharacters

from groverc.frontend.source import Source

Lexer = Callable[[str], Iterator[Token]]
_OPENING = re.compile(r"""(\w+)('''|\"\"\"|'|")""")
_TEXT = re.compile(r"(?:\\N\{[^{}]*\}|\\[^{}]|\{\{|\}\}|[^{}])++")
_RAW_TEXT = re.compile(r"(?:\{\{|\}\}|[^{}])++")
_SPECIFICATION = re.compile(r"[^{}]+")
_PIECE = re.compile(r"""'[^']*'|"[^"]*"|[=!<>]=|[\s\S]""")
_CONVERSION = re.compile(r"![rsa]")
_MOST_NESTING = 8


def expanded(tokens: Iterator[Token], source: Source, lex: Lexer, depth: int = 0) -> Iterator[Token]:
    for token in tokens:
        if token.type == "FSTRING":
            yield from _FString(token, source, lex, depth).tokens()
        else:
            yield token


class _FString:
    """The value of each FTEXT token is a plain string literal."""

    def __init__(self, token: Token, source: Source, lex: Lexer, depth: int) -> None:
        opening = _OPENING.match(token)
        assert opening is not None
        self._source, self._lex, self._depth = source, lex, depth
        self._whole, self._text = token, str(token)
        self._is_raw, self._quote = "r" in opening[1].lower(), opening[2]
        self._at, self._end = opening.end(), len(token) - len(self._quote)
        self._line, self._counted = token.line or 1, 0

    def _token(self, kind: str, value: str, start: int, end: int) -> Token:
        self._line += self._text.count("\n", self._counted, start)
        self._counted = max(self._counted, start)
        offset = self._whole.start_pos or 0
        return Token(kind, value, offset + start, self._line, end_line=self._line, end_pos=offset + end)

    def _take(self, kind: str, length: int = 1) -> Token:
        start, self._at = self._at, self._at + length
        return self._token(kind, self._text[start : self._at], start, self._at)

    def _refuse(self, message: str, hint: str | None = None) -> Exception:
        return self._source.error(message, self._take(""), hint)

    def tokens(self) -> Iterator[Token]:
        yield self._token("_FSTART", "", 0, self._at)
        while self._at < self._end:
            if text := (_RAW_TEXT if self._is_raw else _TEXT).match(self._text, self._at, self._end):
                yield self._literal(text[0].replace("{{", "{").replace("}}", "}"), text.end())
            elif self._text[self._at] == "}":
                raise self._refuse("this '}' closes nothing", "for a brace in an f-string, write '}}'")
            else:
                yield from self._field(self._depth)
        yield self._take("_FEND", len(self._quote))

    def _literal(self, text: str, end: int) -> Token:
        start, self._at = self._at, end
        if self._is_raw:
            return self._token("FTEXT", repr(text), start, end)
        # Quotes, line ends and a last backslash get an escape, and the escapes that are there stay.
        escaped = re.sub(r"""(\\[\s\S])|["\n\\]""", lambda found: found[1] or _escape(found[0]), text)
        return self._token("FTEXT", f'"{escaped}"', start, end)

    def _field(self, depth: int) -> Iterator[Token]:
        if depth > _MOST_NESTING:
            raise self._refuse("this f-string is nested too deeply")
        yield self._take("LBRACE")
        yield from self._expression(depth)
        if self._text[self._at] == "=":
            raise self._refuse("an f-string takes no '=' after a value", "write the name out, as in f'x={x}'")
        if _CONVERSION.match(self._text, self._at, self._end):
            yield self._take("CONVERSION", 2)
        if self._text[self._at] == ":":
            yield self._take("_FSPEC")
            while self._at < self._end and self._text[self._at] != "}":
                if text := _SPECIFICATION.match(self._text, self._at, self._end):
                    yield self._literal(text[0], text.end())
                else:
                    yield from self._field(depth + 1)
        if self._text[self._at] != "}":
            raise self._refuse("expected '}' in this f-string", "for a brace in an f-string, write '{{'")
        yield self._take("RBRACE")

    def _expression(self, depth: int) -> Iterator[Token]:
        start, brackets = self._at, 0
        for piece in _PIECE.finditer(self._text, start, self._end):
            if not brackets and piece[0] in ("}", "!", ":", "="):
                break
            brackets += (piece[0] in "([{") - (piece[0] in ")]}")
            self._at = piece.end()
        inner = (
            self._token(token.type, token.value, start + (token.start_pos or 0), start + (token.end_pos or 0))
            for token in self._lex(self._text[start : self._at])
        )
        try:
            yield from expanded(inner, self._source, self._lex, depth + 1)
        except UnexpectedCharacters as error:
            self._at = start + (error.pos_in_stream or 0)
            raise self._refuse("unexpected character in this f-string") from None


def _escape(character: str) -> str:
    return f"\\x{ord(character):02x}"
