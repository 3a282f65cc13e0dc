"""What to say about text that does not parse."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from groverc.errors import GrovercError
from groverc.frontend.hints import suggestion
from groverc.frontend.source import Source

MISSING_KEYWORDS: dict[str, str | None] = {
    **dict.fromkeys(["try", "except", "finally"], "an input on which Python would raise is not a solution"),
    "class": "keep the fields in a tuple or a dictionary, and write functions of it",
    "yield": "append the values to a list, and return that",
    **dict.fromkeys(["with", "async", "await"]),
}
_SPELLINGS = {
    **dict.fromkeys("“”„‟«»", '"'),
    **dict.fromkeys("‘’‚‛′`´", "'"),
    **dict.fromkeys("−–—‐‑‒", "-"),
    **{"×": "*", "·": "*", "÷": "//", "≤": "<=", "≥": ">=", "≠": "!=", "…": ".."},
    **{"∧": "and", "∨": "or", "¬": "not", "⊕": "^", "∈": "in"},
}
_WORD_OPERATORS = {"and": "and", "or": "or", "not": "not", "xor": "^", "in": "in", "mod": "%", "div": "//"}
_STATEMENTS = [
    "var",
    "param",
    "require",
    "minimize",
    "maximize",
    "collide",
    "def",
    "for",
    "return",
    "elif",
    "while",
    "assert",
    "import",
]
# A pattern that covers the place where parsing stopped, the message, and the hint.
_TRAPS = [
    (r"&&", "'&&' is not an operator", "write 'and'"),
    (r"\|\|", "'||' is not an operator", "write 'or'"),
    (r"[=!]==", "'{}' is not an operator", "write '==' or '!='"),
    (r"<>|~=", "'{}' is not an operator", "write '!='"),
    (r"<=>|<->", "'{}' is not an operator", "for 'if and only if', write '=='"),
    (r"=>|->", "'{}' is not an operator", "for 'a implies b', write 'not a or b'; for 'at least', '>='"),
    (r"=<", "'=<' is not an operator", "write '<='"),
    (r"(?<=[(,]) *\*\*(?=[\w{])", "the language has no '**' arguments", "pass the dictionary itself"),
    (r"!(?!=)", "'!' is not an operator", "write 'not a' or '~a'"),
    (r"\?", "'?' is not an operator", "write 'a if condition else b'"),
]
_DECLARATION = re.compile(
    r"(?!else\b)\w+(\[[^]]*\])*( *, *\w+(\[[^]]*\])*)* *: *(bool\b|u?int\b|range\(|load\(|\[|[^=]*\.\.)[^=]*"
)


def syntax_error(
    source: Source, line: int, start: int, end: int, kind: str, expected: Collection[str]
) -> GrovercError:
    """For a token of this kind where the parser wanted another; the kind of a stray character is ''."""
    text = source.text

    def error(message: str, hint: str | None = None, span: tuple[int, int] = (start, end)) -> GrovercError:
        return GrovercError(message, source.place_at(line, *span), hint)

    if kind == "_INDENT":
        return error("this line is indented, but no block starts above it")
    if "_INDENT" in expected:
        return error("expected an indented block after the ':'")
    found = text[start:end]
    begins = text.rfind("\n", 0, start) + 1
    for pattern, message, advice in _TRAPS:
        for match in re.compile(pattern).finditer(text, max(begins, start - 80), start + 80):
            if match.start() <= start < match.end():
                return error(message.format(match[0]), advice, match.span())
    hint: str | None
    if not kind:
        if found == "'" and re.match(r"[\w)]", text[start - 1 : start]):
            return error("this quote opens a string that is never closed", "for a complement, write '~a'")
        if found in "\"'":
            return error("this string is never closed")
        if found in "→⇒⟹⊃↔⇔⟺≡":
            return error(
                f"{found!r} is not an operator", "for 'implies', write 'not a or b'; for 'iff', '=='"
            )
        name = unicodedata.name(found, f"U+{ord(found):04X}").lower()
        ascii_form = _SPELLINGS.get(found) or unicodedata.normalize("NFKC", found)
        if ascii_form != found and ascii_form.isascii():
            return error(
                f"{found!r} ({name}) is a typographic character", f"type {ascii_form!r} in its place"
            )
        return error(f"unexpected character {found!r} ({name})")
    before = text[max(begins, start - 200) : start]
    statement = (before + text[start : start + 200].partition("\n")[0]).partition("#")[0]
    statement = statement.split(";")[min(before.count(";"), statement.count(";"))].strip()
    if source.parsed == text and _DECLARATION.fullmatch(statement):
        return error("a declaration starts with 'var'", f"write 'var {statement}'")
    if kind == "FOR" and (loop := re.fullmatch(r"(require|return|minimize|maximize) +(.*)", statement)):
        function = "all" if loop[1] in ("require", "return") else "sum"
        inside = loop[2] if len(loop[2]) < 60 and "_NEWLINE" in expected else "..."
        return error("this 'for' needs brackets of its own", f"write '{loop[1]} {function}({inside})'")
    if found.lower() in _WORD_OPERATORS and kind == "NAME":
        return error(f"'{found}' is not an operator", f"write '{_WORD_OPERATORS[found.lower()]}'")
    if word := re.search(r"\b(NOT|Not)\s*$", before):
        at = start - len(word[0])
        return error(f"'{word[1]}' is not an operator", "write 'not'", (at, at + 3))
    if before.split()[:1] == ["var"] and "COLON" in expected:
        return error("expected ':' and a domain", "declare unknowns as in 'var x, y: uint[4]'")
    if found == "," and "_NEWLINE" in expected and (first := before.split()[:1]) in (["var"], ["require"]):
        hint = "give each domain its own 'var' line" if first == ["var"] else "join conditions with 'and'"
        return error("unexpected ','", hint)
    if before.split() == ["match"] and statement.endswith(":"):
        return error("the language has no 'match'", "write 'if' and 'elif'")
    if found == "=":
        return error("'=' assigns, and cannot stand here", "to compare, write '=='")
    if found == "..":
        return error("'..' stands only in the domain of a 'var'", "write 'range(low, high + 1)'")
    opener = re.fullmatch(r"(?:.*[;:])?\s*(\w+)\s+", before)
    if opener and opener[1] not in _STATEMENTS and (hint := suggestion(opener[1], _STATEMENTS)):
        at = start - len(before) + opener.start(1)
        return error(f"unknown statement '{opener[1]}'", hint, (at, at + len(opener[1])))
    if found == "if" and before.split() == ["else"]:
        return error("'else if' is not a statement", "write 'elif'")
    if kind in ("_NEWLINE", "_DEDENT", "$END"):
        if "NAME" not in expected:
            wanted = "'else' and a value" if "ELSE" in expected else "':'" if "COLON" in expected else None
            if wanted:
                return error(f"expected {wanted} at the end of the line")
        return error("the line ends too early", "to go on in the next line, put the expression in brackets")
    missing_operator = kind in ("NAME", "NUMBER", "STRING") and "SIGN" in expected
    hint = "is an operator or a comma missing before it?" if missing_operator else None
    return error(f"unexpected {found[:40]!r}", hint)
