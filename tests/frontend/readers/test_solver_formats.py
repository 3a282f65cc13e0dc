"""WCNF and OPB, judged by Python's arithmetic and by PySAT."""

import operator
from math import prod
from random import Random

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from groverc.compiler.goals import goal_bits
from groverc.errors import GrovercError, LimitError
from groverc.frontend import parse
from support.tables import numbers_of, truth_of

RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
}


def goal_values(problem):
    graph, bits = goal_bits(problem)
    sign = 1 << len(bits) - 1 if problem.goal.value.low < 0 else 0
    return [number - 2 * (number & sign) for number in numbers_of(graph, bits)]


def is_true(literal, code):
    return code >> abs(literal) - 1 & 1 == (literal > 0)


def some_literals(random, least):
    return [random.choice([-1, 1]) * random.randint(1, 5) for _ in range(random.randint(least, 3))]


@pytest.mark.parametrize("form", ["top", "no top", "h"])
def test_wcnf_means_what_pysat_reads(form):
    for seed in range(25):
        random = Random(seed)
        top = 2**50
        hard = [] if form == "no top" else [some_literals(random, 1) for _ in range(random.randrange(5))]
        soft = [(random.choice([1, 2, 7, 2**40]), some_literals(random, 1)) for _ in range(6)] + [(3, [5])]
        rows = [("h" if form == "h" else top, clause) for clause in hard] + soft
        random.shuffle(rows)
        body = "".join(f"{weight} {' '.join(map(str, clause))} 0\n" for weight, clause in rows)
        text = {"top": f"p wcnf 5 {len(rows)} {top}\n", "no top": f"p wcnf 5 {len(rows)}\n", "h": ""}[
            form
        ] + body
        problem = parse(text)
        allowed = [all(any(is_true(x, code) for x in clause) for clause in hard) for code in range(32)]
        costs = [
            sum(w for w, clause in soft if not any(is_true(x, code) for x in clause)) for code in range(32)
        ]
        assert (truth_of(problem), goal_values(problem), problem.goal.kind) == (allowed, costs, "minimize")
        # PySAT needs the header with a top.
        with RC2(WCNF(from_string=f"p wcnf 5 {len(rows)} {top}\n" + body.replace("h", str(top)))) as solver:
            best = None if solver.compute() is None else solver.cost
        assert best == min((cost for cost, ok in zip(costs, allowed, strict=True) if ok), default=None)


def test_empty_clauses_and_weights_of_nothing():
    problem = parse("5 0\n0 1 0\n2 -1 0 c why\nh 1 2 0 h -2 -1 0\n")
    assert (truth_of(problem), goal_values(problem)) == ([False, True, True, False], [5, 7, 5, 7])
    assert parse("h 1 0\n").goal is None
    assert goal_values(parse(f"p wcnf 1 1 {2**80}\n{2**80 - 1} 1 0")) == [2**80 - 1, 0]


def test_opb_means_what_python_computes():
    def written(terms):
        return " ".join(f"{c:+} " + " ".join(f"{'~' * (x < 0)}x{abs(x)}" for x in xs) for c, xs in terms)

    def value(terms, code):
        return sum(c * prod(is_true(x, code) for x in xs) for c, xs in terms)

    for seed in range(150):
        random = Random(seed)
        scale = random.choice([1, 1, 10**30])
        goal, *sums = (
            [(scale * random.randint(-4, 4), some_literals(random, 1)) for _ in range(random.randint(1, 5))]
            for _ in range(random.randint(2, 3))
        )
        rows = [
            (terms, random.choice(list(RELATIONS)), value(terms, random.randrange(32)) + random.randrange(2))
            for terms in sums
        ]
        text = f"* #variable= 5 #constraint= {len(rows)}\nmin: {written(goal)} ;\n"
        problem = parse(text + "".join(f"{written(terms)} {how} {bound};\n" for terms, how, bound in rows))
        assert goal_values(problem) == [value(goal, code) for code in range(32)]
        assert truth_of(problem) == [
            all(RELATIONS[how](value(terms, code), bound) for terms, how, bound in rows) for code in range(32)
        ]


def test_opb_as_solvers_extend_it():
    problem = parse("max: pear - 2*fig\n + 3 ~fig pear + 1;\npear + fig ≥ 1; * not none\n")
    assert (list(problem.decode(0)), problem.goal.kind) == (["pear", "fig"], "maximize")
    assert (truth_of(problem), goal_values(problem)) == ([False, True, True, True], [1, 5, -1, 0])
    assert parse(f"+{'9' * 5000} x2 >= 1;").decode(2) == {"x1": False, "x2": True}


def test_a_program_that_starts_like_another_format_is_a_program():
    assert sum(truth_of(parse('c = """\nh 1 2 0\n"""\nvar x: 0..3\nrequire x > 0'))) == 3


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1 2 0\n2 -1 0\n", "first number of each line is a weight"),
        ("p wcnf 2 2 9\n9 1 0\n", "promises 2 clauses"),
        ("h 0\n1 1 0\n", "never true"),
        ("* #variable= 1 #constraint= 2\n+1 x1 >= 1;", "promises 2 constraints"),
    ],
)
def test_warnings(text, warning):
    (found,) = parse(text).warnings
    assert warning in found.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p wcnf 2 1 9\n9 -3 0", "2:3: error: variable 3 is past"),
        ("h 1 0\n-1 2 0", "2:1: error: a weight cannot be negative"),
        ("h 1 0\n1.5 2 0", "2:1: error: expected a whole number"),
        ("h 1 0\n4 2\n3 1 0", "2: error: this clause has no closing 0"),
        ("h 1 0\n4 -0 0", "no variable 0"),
        ("h 1 0\np wcnf 1 1", "2: error: the 'p' line must come once"),
        ("min: +1 x1;\n+1 x1 >= 1\n+1 x2 >= 1;", "3:1: error: expected ';'"),
        ("min: +1 x1;\n+1 x1 >= 1", "2: error: the file ends"),
        ("min: +1 x1;\n+1 x1 >= x2;", "2:10: error: expected a whole number"),
        ("min: +1 x1;\nmin: +1 x2;", "2: error: the file has a second objective"),
        ("min: +0.5 x1;", "expected a whole number"),
        ("* #variable= 1 #constraint= 1\n+1 x2 >= 1;", "2: error: x2 is past"),
        ("soft: 6;\n[2] +1 x1 >= 1;", "WBO"),
    ],
)
def test_errors(text, message):
    with pytest.raises(GrovercError, match=message):
        parse(text)


@pytest.mark.parametrize(
    "text",
    ["h 99999999999 0", "p wcnf 99999999999 0", "min: +1 x99999999999;", f"min: {'9' * 30000} x1;"],
    ids=range(4),
)
def test_limits(text):
    with pytest.raises(LimitError):
        parse(text)
