"""Strings and bytes that depend on the unknowns, judged by Python's evaluation of the same text."""

import random
import re
import string
from itertools import product

import pytest

from groverc.errors import GrovercError, LimitError
from groverc.frontend import parse
from support.tables import truth_of

A, B = ["a", "B", "", "1 "], ["-", "ab"]
HEAD = f"""import string
var n: -3..12
var a: {A}
var b: {B}
def place(x, xs):
    return sum(i * (x == y) for i, y in enumerate(xs))
"""
INPUTS = [{"n": n, "a": a, "b": b, "string": string} for b, a, n in product(B, A, range(-3, 13))]
FORMS = {
    "S": """a; b; 'a'; ''; '1'; ' a-b'; str(n); ''.join([a, b, a]); chr(n + 96); f'{b}{n}{a}'""",
    "I": "n; n % 3; 1; -2; 0; 4; n * 37",
}
COMPOUNDS = {
    "S": """
        (S + S); (S * (I % 3)); S[I]; S[I:]; S[:I]; S[I:I]; S[::-1]; S[I:I:2]; S[I:I:-2]; S[I::-1];
        str(I); bin(I); hex(I)[2:]; oct(I); f'{I:04d}'; f'{I:+#07b}'; f'{I:*^6X}'; f'{I * 99:,}';
        f'{I:< 4}'; f'{S:>4.2}'; ('%03d|%-3s%%%x' % (I, S, I)); '{1}{0:3}{k}'.format(I, S, k=S);
        S.upper(); S.lower(); S.title(); S.swapcase(); S.capitalize(); S.strip(); S.lstrip(S);
        S.rstrip('a1'); S.replace(S, S); S.replace('a', 'b'); S.replace(S, S, 1); S.zfill(I % 6);
        S.center(I % 7, '.'); S.rjust(3); S.ljust(4, S); S.removeprefix(S); S.removesuffix(S);
        S.join([S, S]); '.'.join(S); ''.join(c for c in S if c != 'a'); '/'.join(S.split());
        '/'.join(S.split(S)); '/'.join(S.rsplit(S, 1)); '/'.join(S.split(None, 1));
        '/'.join(S.partition(S)); '/'.join(S.rpartition(S)); (S if I else S); ''.join(reversed(S));
        S.encode().hex(); str([I, (n > 2,)]); chr(I * 300).encode().decode('latin-1');
        bytes([I % 256, 160 + n, 130]).decode(errors='ignore');
        bytes(x ^ 3 for x in S.encode()).decode(); chr(n + 215).upper(); string.digits[I]; max(S, S);

        f'{I / 8:07.2f}'; f'{I * 99 / 8:+,.0%}'; f'{I / -32:z.1f}'; ('%5.1f' % (I / 4));
        S.translate(str.maketrans('a1', 'xy', '-')); chr(I % 200).encode('ascii', 'replace').decode()""",
    "I": """
        len(S); ord(S); int(S); int(S, 16); int(S, 2); int('0b' + S, 2); int(S + '_1'); S.count(S);
        S.find(S); S.rfind(S, I); S.index(S); S.count(S, I, I); int(S == S); int(S < S); int(S >= S);
        int(S in S); int(S in {'a', '1', 'aab'}); int(S.startswith(S)); int(S.endswith((S, '1')));
        int(S.startswith(S, I)); int(S.isdigit()); int(S.isalpha()); int(S.islower()); int(S.isupper());
        int(S.istitle()); int(not S); sum(map(ord, S)); sum(int(d) for d in str(abs(I)));
        bin(I).count('1'); bin(I).count('0'); S.encode()[I]; int(I in S.encode()); len(S.split(S));
        int(S.encode() == b'a'); len({S, S}); len(bytes(I % 3))""",
}


def forms(table, kind):
    return [form.strip() for form in table[kind].split(";")]


def expanded(rng, form, depth):
    def part(match):
        if match[0].startswith("f'"):  # quotes cannot nest
            return match[0].replace("{I", "{n").replace("{S", "{(a + str(n))")
        table = COMPOUNDS if rng.random() < depth else FORMS
        return f"({expanded(rng, rng.choice(forms(table, match[0])), depth - 1)})"

    return re.sub(r"f'[^']*'|\b[SI]\b", part, form)


def outcomes(expression):
    code, found = compile(expression, "", "eval"), []
    for names in INPUTS:
        try:
            found.append(eval(code, dict(names)))
        except (ValueError, TypeError, IndexError):
            found.append(None)
    return found


def check(expression):
    """One program, which holds Python's value for each input, must be true wherever Python does not raise."""
    wanted = outcomes(expression)
    if set(wanted) == {None}:
        return
    pick = next(value for value in wanted[70:] + wanted if value is not None)
    table = [pick if value is None else value for value in wanted]
    text = f"{HEAD}param t = []\nrequire ({expression}) == t[n + 3 + 16 * place(a, {A}) + 64 * place(b, {B})]"
    assert truth_of(parse(text, params={"t": table})) == [value is not None for value in wanted], expression
    assert truth_of(parse(f"{HEAD}require ({expression}) != {pick!a}")) == [
        value not in (None, pick) for value in wanted
    ], expression


@pytest.mark.parametrize("kind", COMPOUNDS)
def test_every_form(kind):
    rng = random.Random(0)
    for form in forms(COMPOUNDS, kind):
        check(expanded(rng, form, 0.15))


def test_counting_ones_is_popcount():
    idiom, plain = (
        parse(f"var x: uint[24]\nrequire {count} == 7").graph
        for count in ("bin(x).count('1')", "popcount(x)")
    )
    assert idiom.kinds[-2:] == plain.kinds[-2:]
    assert idiom.fanins[-2] == plain.fanins[-2]


def test_spellings_are_not_multiplied_out():
    problem = parse(
        "var s[24]: list('abcdefgh')\nout = ''\nfor c in s:\n    if c != 'a':\n        out += c\n"
        "require out == 'b' * 23"
    )
    ones = int("001" * 24, 2)
    assert [problem.is_solution(code) for code in (ones, ones - 1, ones - 8, ones - 9)] == [0, 1, 1, 0]


@pytest.mark.parametrize(
    "expression",
    ["'a'.zfill(10**12)", "f'{x:99999999999}'", "str(x) * 10**12", "bytes(10**12)", "str(x).center(10**12)"],
)
def test_long_strings_are_refused(expression):
    with pytest.raises(LimitError):
        parse(f"var x: uint[4]\nrequire {expression}")


def test_a_template_reaches_no_attribute():
    with pytest.raises(GrovercError, match="plain name"):
        parse("var x: uint[4]\nrequire '{0.real}'.format(x)")
