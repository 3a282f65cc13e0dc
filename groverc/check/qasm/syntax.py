"""OpenQASM 2 or 3 text to the syntax tree of the reference parser."""

from __future__ import annotations

import re
from typing import Any

from groverc.errors import GrovercError, LimitError, Place

_COMMENT = r"//[^\n]*|/\*.*?\*/"
# Version 2 may use these as names. The parser sees them with a look-alike first letter, so columns stay.
_KEYWORDS_OF_3 = """
    angle array bit bool box break cal case complex const continue ctrl def default defcal delay duration
    durationof else end extern false float for gphase im in input int inv let mutable negctrl nop output pow
    pragma qubit readonly return stretch switch true uint void while
"""
_FULL_WIDTH = 0xFEE0


def kind_of(node: object) -> str:
    return type(node).__name__


def written(name: str) -> str:
    """A name of the tree as the file spells it."""
    return chr(ord(name[0]) - _FULL_WIDTH) + name[1:] if "ａ" <= name[0] <= "ｚ" else name


def _as_version_3(text: str, code: str) -> str:
    def respell(match: re.Match[str]) -> str:
        word = match[0]
        if word == "^":
            return "**"
        if word.startswith("opaque"):
            return re.sub(r"[^\n]", " ", word)
        return chr(ord(word[0]) + _FULL_WIDTH) + word[1:] if word.isalpha() else word

    # PennyLane writes version 3's `gphase(angle);` into version 2.
    is_own = re.search(r"\b(?:gate|opaque)\s+gphase\b", code)
    words = "|".join(_KEYWORDS_OF_3.split()).replace("gphase", "gphase" if is_own else r"gphase(?!\s*\()")
    return re.sub(
        rf'{_COMMENT}|"[^"\n]*"|\^|\bopaque\b[^;]*;|\b(?:{words})\b', respell, text, flags=re.DOTALL
    )


class Source:
    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self._lines = text.split("\n")
        code = re.sub(_COMMENT, " ", text, flags=re.DOTALL)
        if not code.strip():
            raise GrovercError("there is no OpenQASM in this file", Place(file))
        header = re.match(r"\s*OPENQASM\s+(\d+)", code)
        if header and header[1] not in ("2", "3"):
            raise GrovercError(f"this is OpenQASM {header[1]}; versions 2 and 3 are read", Place(file))
        self.version = int(header[1]) if header else None
        self.opaque = set(re.findall(r"\bopaque\s+(\w+)", code))
        try:
            self.statements = self._parse(_as_version_3(text, code) if self.version == 2 else text)
        except RecursionError:
            raise LimitError(f"{file} is nested too deeply") from None

    def at(self, line: int, column: int, length: int = 1) -> Place:
        text = self._lines[line - 1].rstrip() if 0 < line <= len(self._lines) else ""
        return Place(self.file, line, column + 1, length, text if len(text) < 200 else "")

    def place(self, node: Any) -> Place:
        span = node.span
        length = span.end_column - span.start_column + 1 if span.end_line == span.start_line else 1
        return self.at(span.start_line, span.start_column, length)

    def _parse(self, text: str) -> list[Any]:
        # The parts of `openqasm3.parse`, which prints its errors and only offers the slow prediction mode.
        from antlr4 import BailErrorStrategy, CommonTokenStream, InputStream, PredictionMode
        from antlr4.error.Errors import ParseCancellationException
        from openqasm3.parser import QASM3ParsingError, QASMNodeVisitor, qasm3Lexer, qasm3Parser

        def refuse(error: Any) -> None:
            character = text[error.startIndex]
            raise GrovercError(
                f"{character!r} has no meaning in OpenQASM",
                self.at(lexer._tokenStartLine, lexer._tokenStartColumn),
            )

        lexer = qasm3Lexer(InputStream(text))
        lexer.notifyListeners = refuse
        tokens = CommonTokenStream(lexer)
        for mode in (PredictionMode.SLL, PredictionMode.LL):
            parser = qasm3Parser(tokens)
            parser.reset()
            parser.removeErrorListeners()
            parser._errHandler, parser._interp.predictionMode = BailErrorStrategy(), mode
            try:
                return list(QASMNodeVisitor().visitProgram(parser.program()).statements)
            except ParseCancellationException as error:
                token = error.args[0].offendingToken
            except QASM3ParsingError as error:
                position = re.match(r"L(\d+):C(\d+): (.*)", str(error))
                if not position:
                    raise GrovercError(str(error), Place(self.file)) from None
                raise GrovercError(position[3], self.at(int(position[1]), int(position[2]))) from None
        found = "end of file" if token.type == token.EOF else f"`{written(token.text)}`"
        raise GrovercError(f"not valid OpenQASM: unexpected {found}", self.at(token.line, token.column))
