"""PLA and BLIF, judged by looking each input up in the rows."""

from random import Random

import pytest

from groverc.errors import GrovercError, LimitError
from groverc.frontend import parse
from groverc.frontend.limits import Limits
from support.tables import numbers_of, solutions_of

ADDER = """.model add
.inputs a[1] b[0] \\
  a[0] b[1]
.outputs s[0] s[1] s[2]
.subckt full x=a[1] y=b[1] z=carry sum=s[1] out=s[2]
.subckt full x=a[0] y=b[0] z=zero sum=s[0] out=carry
.names zero
.end
.model full
.inputs x y z
.outputs sum out
.names x y z sum
100 1
010 1
001 1
111 1
.names x y z out  # by its off-set
00- 0
0-0 0
-00 0
.end
"""
HEAD = ".model m\n.inputs a b\n.outputs y\n"


def holds(cube, bits):
    return all(sign in ("-", str(bit)) for sign, bit in zip(cube, bits, strict=True))


def some_cubes(random, width):
    signs = random.choice(["01", "01-"])
    return ["".join(random.choices(signs, k=width)) for _ in range(random.randrange(6))]


@pytest.mark.parametrize("kind", ["f", "fd", "fr", "fdr", "esop"])
def test_random_tables(kind):
    for seed in range(60):
        random = Random(seed)
        rows = [(cube, "".join(random.choices("110-~", k=2))) for cube in some_cubes(random, 3)]
        text = f".i 3\n.o 2\n.type {kind}\n" + "".join(f"{cube} {values}\n" for cube, values in rows)
        given = [
            [[values[j] for cube, values in rows if holds(cube, [x & 1, x >> 1 & 1, x >> 2])] for j in (0, 1)]
            for x in range(8)
        ]
        if "r" in kind and any({"0", "1"} <= set(signs) for pair in given for signs in pair):
            with pytest.raises(GrovercError, match="sets it to 0"):
                parse(text)
            continue
        problem = parse(text)
        ones = [[s.count("1") % 2 if kind == "esop" else "1" in s for s in pair] for pair in given]
        assert numbers_of(problem.graph, problem.outputs) == [low + 2 * high for low, high in ones]
        assert bool(problem.warnings) == ("r" in kind or ("d" in kind and any("-" in v for _, v in rows)))


def test_a_table_with_names_and_wrapped_rows(program):
    text = ".i 3\n.o 1\n.ilb n[1] n[0] on\n.ob y\n.p 2\n10\n1 1\n2 1 0|4\n.e\n"
    assert sorted(solutions_of(parse(text))) == [(1, False), (2, True), (3, False)]
    assert solutions_of(program("var x: uint[2]\nrequire circuit('data')(x, 1)", text)) == [(2,)]


def test_random_networks_in_any_order():
    for seed in range(150):
        random = Random(seed)
        nets = {name: [x >> i & 1 for x in range(16)] for i, name in enumerate("abcd")}
        blocks = []
        for name in "stuvwxyz":
            reads = random.choices(list(nets), k=random.randrange(4))
            cubes = some_cubes(random, len(reads))
            value = random.randrange(2) if cubes else 1
            nets[name] = [
                int(any(holds(c, [nets[r][x] for r in reads]) for c in cubes) == value) for x in range(16)
            ]
            blocks.append(f".names {' '.join(reads)} {name}\n" + "".join(f"{c} {value}\n" for c in cubes))
        random.shuffle(blocks)
        problem = parse(".inputs a b c d\n.outputs x y z\n" + "".join(blocks))
        expected = [x + 2 * y + 4 * z for x, y, z in zip(nets["x"], nets["y"], nets["z"], strict=True)]
        assert numbers_of(problem.graph, problem.outputs) == expected


def test_subcircuits_and_buses(program):
    problem = parse(ADDER)
    assert numbers_of(problem.graph, problem.outputs) == [sum(problem.decode(x).values()) for x in range(16)]
    assert sorted(solutions_of(program("var a, b: uint[2]\nrequire circuit('data')(a, b) == 5", ADDER))) == [
        (2, 3),
        (3, 2),
    ]


@pytest.mark.parametrize(
    "text", [".i 2\n.o 1\n11 1\n00 -\n", HEAD + ".names a b y\n11 1\n.exdc\n.names a b y\n00 1\n.end\n"]
)
def test_dont_cares_are_never_settled_in_silence(text, program):
    for problem in parse(text), program("var a, b: bool\nrequire circuit('data')(a, b)", text):
        assert solutions_of(problem) == [(True, True)]
        assert "don't-cares" in problem.warnings[0].message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".i 2\n.o 1\n1 1\n11 1\n", "3: error: expected a row of 2 inputs and 1 output"),
        (".i 2\n.o 1\n1x 1\n", "3: error: expected '0', '1' or '-'"),
        (".i 2\n11 1\n", "2: error: expected '.i INPUTS' and '.o"),
        (".i 2\n.o 1\n.ilb a\n", "3: error: '.ilb' has 1 name"),
        (".i 2\n.o 1\n.phase 0\n", "3:1: error: '.phase' is not supported"),
        (".i 1\n.o 1\n.e\n1 1\n", "4: error: the file goes on"),
        (HEAD + ".latch a y 0\n", "4:1: error: '.latch' is not supported"),
        (HEAD + ".gate and2 A=a B=b O=y\n", "4:1: error: '.gate' is not supported"),
        (HEAD + ".names a z y\n11 1\n.names y z\n0 1\n", "4: error: 'y' depends on itself"),
        (HEAD + ".names a z y\n11 1\n", "4: error: nothing sets 'z'"),
        (HEAD + ".names y\n.names y\n", "5: error: 'y' is an input, or is set already"),
        (HEAD + ".names a\n", "4: error: 'a' is an input"),
        (HEAD + ".names a b y\n11 1\n00 0\n", "6: error: the rows of one"),
        (HEAD + ".names a b y\n1 1\n", "5: error: expected a row of 2 inputs"),
        (HEAD + ".subckt m a=a b=b y=y\n", "4: error: the model 'm' contains itself"),
        (HEAD + ".subckt $_AND_ A=a B=b Y=y\n", "4: error: the file has no model"),
        (ADDER.replace("z=zero", "w=zero"), "6: error: the model 'full' has no port 'w'"),
        ("module m(input a, output y);\nendmodule\n", "yosys -p 'read_verilog"),
    ],
)
def test_errors(text, message):
    with pytest.raises(GrovercError, match=message):
        parse(text)


def test_limits():
    doubling = "".join(f".model m{i}\n" + f".subckt m{i + 1}\n" * 2 for i in range(60)) + ".model m60\n"
    for text in (doubling, ".i 99999999999\n.o 1\n"):
        with pytest.raises(LimitError):
            parse(text, limits=Limits(max_steps=100_000))
