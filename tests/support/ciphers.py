"""Random small ciphers as source text, which Python evaluates too.

Each defines `f`, from its unknowns to their new values. The state is written as words, as a list of
small words (like the bytes of AES), or as a list of bits. A *flaw* is a near miss: it looks as if it could
run in place, and cannot.
"""

from dataclasses import dataclass
from functools import cached_property

FAMILIES = ("feistel", "arx", "spn", "sponge")
STYLES = ("words", "cells", "bits")
FLAWS = ("singular matrix", "no permutation", "read again")


def rotl(x, by, width):
    return (x << by % width | x >> -by % width) & (1 << width) - 1


@dataclass
class Cipher:
    name: str
    unknowns: list
    """(name, elements or None for a scalar, bits of each), in the order of the qubits."""
    definitions: str
    flaw: str | None
    secret: int
    """The input whose value the search asks for."""

    @property
    def bits(self):
        return sum((count or 1) * width for _, count, width in self.unknowns)

    @property
    def functions(self):
        """The program without a condition, for the oracles of `f`."""
        lines = [
            f"var {name}{f'[{count}]' if count else ''}: uint[{width}]"
            for name, count, width in self.unknowns
        ]
        return "\n".join([*lines, self.definitions])

    @property
    def search(self):
        """The program that asks for the inputs whose state ends as the secret's does. A key is left free."""
        names = ", ".join(name for name, _, _ in self.unknowns)
        return f"{self.functions}\nrequire f({names})[0] == {self.evaluate(self.secret)[0]}"

    @cached_property
    def _function(self):
        scope = {"rotl": rotl, "rotr": lambda x, by, width: rotl(x, -by, width)}
        exec(self.definitions, scope)
        return scope["f"]

    def evaluate(self, code):
        """What Python returns, where bit i of the code is qubit i."""
        values = []
        for _, count, width in self.unknowns:
            cells = [code >> i * width & (1 << width) - 1 for i in range(count or 1)]
            values.append(cells if count else cells[0])
            code >>= (count or 1) * width
        return self._function(*values)

    def image(self, code):
        """The result of `f` as a code."""
        image = shift = 0
        for value, (_, count, width) in zip(self.evaluate(code), self.unknowns, strict=True):
            for cell in value if count else [value]:
                image, shift = image | cell << shift, shift + width
        return image

    def solutions(self):
        wanted = self.evaluate(self.secret)[0]
        return [code for code in range(1 << self.bits) if self.evaluate(code)[0] == wanted]


def _matrix(rng, size, singular=False):
    """Each row lists the columns that are set."""
    rows = [{i} for i in rng.sample(range(size), size)]
    for _ in range(rng.randint(size // 2, 2 * size)):
        i, j = rng.sample(range(size), 2)
        rows[i] = rows[i] ^ rows[j]
    if singular:
        i, j, k = rng.sample(range(size), 3)
        rows[i] = rows[j] ^ rows[k]
    return [sorted(row) for row in rows]


def _table(rng, width, permutation=True):
    table = rng.sample(range(1 << width), 1 << width)
    if not permutation:
        i, j = rng.sample(range(1 << width), 2)
        table[i] = table[j]
    return table


def _normal_form(table, width, bit):
    """One output of a table, as an XOR of products of b0, b1, ..."""
    terms = [entry >> bit & 1 for entry in table]
    for j in range(width):
        terms = [term ^ terms[m ^ 1 << j] if m >> j & 1 else term for m, term in enumerate(terms)]
    products = [[f"b{j}" for j in range(width) if m >> j & 1] for m, term in enumerate(terms) if term]
    return " ^ ".join(" & ".join(product) or "1" for product in products) or "0"


class _Writer:
    """Writes operations on words of `width` bits, which are integers or else lists of bits."""

    def __init__(self, rng, width, as_bits):
        self.rng, self.width, self.as_bits = rng, width, as_bits
        self.helpers = {}

    def define(self, name, parameters, *body):
        self.helpers[name] = "\n    ".join([f"def {name}({parameters}):", *body])
        return name

    def constant(self, number):
        if self.as_bits:
            return f"[({number}) >> j & 1 for j in range({self.width})]"
        return f"({number}) % {1 << self.width}"

    def bitwise(self, a, sign, b):
        if not self.as_bits:
            return f"({a} {sign} {b})"
        name = {"^": "xor", "&": "both", "|": "either"}[sign]
        return f"{self.define(name, 'a, b', f'return [p {sign} q for p, q in zip(a, b)]')}({a}, {b})"

    def rotate(self, a):
        by, width = self.rng.randrange(1, self.width), self.width
        if self.as_bits:
            return f"{self.define('rot', 'a, n', 'return a[-n:] + a[:-n]')}({a}, {by})"
        shifts = f"(({a} << {by} | {a} >> {width - by}) & {(1 << width) - 1})"
        return self.rng.choice([f"rotl({a}, {by}, {width})", f"rotr({a}, {by}, {width})", shifts])

    def add(self, a, b):
        size = 1 << self.width
        if not self.as_bits:
            sign = self.rng.choice("++-")
            return self.rng.choice([f"(({a} {sign} {b}) % {size})", f"({a} {sign} {b} & {size - 1})"])
        carry = self.rng.choice(["p & q | c & (p ^ q)", "p & q ^ p & c ^ q & c"])
        if "add" not in self.helpers:
            loop = ["for p, q in zip(a, b):", "    out += [p ^ q ^ c]", f"    c = {carry}"]
            self.define("add", "a, b", "out, c = [], 0", *loop, "return out")
        return f"add({a}, {b})"

    def sbox(self, permutation=True):
        """The name of a new function: a table, or the same as bitwise logic."""
        name, width = f"sbox{len(self.helpers)}", self.width
        table = _table(self.rng, width, permutation)
        if self.rng.random() < 0.5:
            self.helpers[name.upper()] = f"{name.upper()} = {table}"
            index = "sum(b << j for j, b in enumerate(a))" if self.as_bits else "a"
            entry = f"[y >> j & 1 for j in range({width})]" if self.as_bits else "y"
            return self.define(name, "a", f"y = {name.upper()}[{index}]", f"return {entry}")
        names = ", ".join(f"b{j}" for j in range(width))
        bits = "a" if self.as_bits else f"[a >> j & 1 for j in range({width})]"
        outputs = [_normal_form(table, width, j) for j in range(width)]
        packed = " | ".join(f"({output}) << {j}" for j, output in enumerate(outputs))
        result = f"[{', '.join(outputs)}]" if self.as_bits else packed
        return self.define(name, "a", f"{names} = {bits}", f"return {result}")

    def mix(self, singular=False):
        """The name of a new linear map of two words."""
        width = self.width
        bits = [f"{a}[{j}]" if self.as_bits else f"{a} >> {j} & 1" for a in "ab" for j in range(width)]
        rows = [" ^ ".join(bits[j] for j in row) for row in _matrix(self.rng, 2 * width, singular)]
        halves = [
            f"[{', '.join(half)}]"
            if self.as_bits
            else " | ".join(f"({row}) << {j}" for j, row in enumerate(half))
            for half in (rows[:width], rows[width:])
        ]
        return self.define(f"mix{len(self.helpers)}", "a, b", f"return {halves[0]}, {halves[1]}")


def _feistel(w, key):
    kind = w.rng.choice(["table", "and-rotate", "adding"])
    if kind == "table":
        scrambled = f"{w.sbox(w.rng.random() < 0.5)}({w.bitwise('y', '^', key)})"
    elif kind == "and-rotate":
        product = w.bitwise(w.rotate("y"), w.rng.choice("&|"), "y")
        scrambled = w.bitwise(w.bitwise(product, "^", w.rotate("y")), "^", key)
    else:
        scrambled = w.bitwise(w.add("y", key), "^", w.rotate("y"))
    updated = w.add("x", scrambled) if w.rng.random() < 0.3 else w.bitwise("x", "^", scrambled)
    return [f"x, y = y, {updated}"]


def _arx(w, key):
    last = w.bitwise(w.rotate("y"), "^", "x") if w.rng.random() < 0.7 else w.add(w.rotate("y"), "x")
    return [f"x = {w.bitwise(w.add(w.rotate('x'), 'y'), '^', key)}", f"y = {last}"]


def _spn(w, key):
    first = w.sbox()
    second = first if w.rng.random() < 0.7 else w.sbox()
    return [f"x, y = {first}({w.bitwise('x', '^', key)}), {second}(y)", f"x, y = {w.mix()}(x, y)"]


def _sponge(w, key):
    """Keccak's nonlinear step is a permutation of an odd number of bits."""
    if w.width % 2 == 0:
        return _spn(w, key)
    n = w.width
    bits = "a" if w.as_bits else f"[a >> j & 1 for j in range({n})]"
    row = f"b[j] ^ (b[(j + 1) % {n}] ^ 1) & b[(j + 2) % {n}]"
    result = f"[{row} for j in range({n})]" if w.as_bits else f"sum(({row}) << j for j in range({n}))"
    w.define("chi", "a", f"b = {bits}", f"return {result}")
    return [f"x, y = {w.mix()}(x, y)", f"x, y = {w.bitwise('chi(x)', '^', key)}, chi(y)"]


def _next_key(w):
    kind = w.rng.choice(["rotate", "sbox", "add"])
    if kind == "add":
        return w.add(w.rotate("k"), w.constant("r + 1"))
    return w.bitwise(w.rotate("k") if kind == "rotate" else f"{w.sbox()}(k)", "^", w.constant("r"))


def _state(style, width):
    """The unknown, and the text that splits it into x and y and that joins them again."""
    if style == "words":
        return ("s", None, 2 * width), f"s & {(1 << width) - 1}, s >> {width}", f"y << {width} | x"
    if style == "cells":
        return ("s", 2, width), "s", "[x, y]"
    return ("s", 2 * width, 1), f"s[:{width}], s[{width}:]", "x + y"


def random_cipher(rng, *, family=None, style=None, flaw=None, rounds=None, width=None, keyed=None):
    """What is not given is drawn, apart from the flaw. The rounds change nothing else in the text."""
    family, style = family or rng.choice(FAMILIES), style or rng.choice(STYLES)
    drawn_rounds, width = rng.randint(2, 4), width or rng.choice([3, 3, 4])
    rounds = rounds or drawn_rounds
    keyed = rng.random() < 0.6 if keyed is None else keyed
    w = _Writer(rng, width, style == "bits")
    state, split, joined = _state(style, width)
    unknowns, before, schedule = [state], [f"x, y = {split}"], []
    key = w.constant(f"{rng.randrange(1, 8)} * r + 1")
    if keyed:
        unknowns.append(("k", width, 1) if w.as_bits else ("k", None, width))
        key, schedule = "k", [f"k = {_next_key(w)}"]
        if rng.random() < 0.5:  # every round key first
            before += ["keys = []", f"for r in range({rounds}):", "    keys += [k]", f"    {schedule[0]}"]
            key, schedule = "keys[r]", []
    body = {"feistel": _feistel, "arx": _arx, "spn": _spn, "sponge": _sponge}[family](w, key) + schedule
    after = []
    if flaw == "singular matrix":
        body.append(f"x, y = {w.mix(singular=True)}(x, y)")
    elif flaw == "no permutation":
        body.append(f"y = {w.sbox(permutation=False)}(y)")
    elif flaw == "read again":
        body[:0] = [f"if r == {rng.randrange(2)}:", f"    old = {rng.choice('xy')}"]
        after = [f"x = {w.add('x', 'old') if rng.random() < 0.5 else w.bitwise('x', '^', 'old')}"]
    loop = [f"for r in range({rounds}):", *(f"    {line}" for line in body)]
    parameters = ", ".join(name for name, _, _ in unknowns)
    w.define("f", parameters, *before, *loop, *after, f"return [{joined}{', k' * keyed}]")
    name = " ".join(filter(None, [family, style, "keyed" * keyed, flaw]))
    secret = rng.getrandbits((2 + keyed) * width)
    return Cipher(name, unknowns, "\n".join(w.helpers.values()), flaw, secret)
