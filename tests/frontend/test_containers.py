"""Lists, sets, dictionaries and iterators, judged by Python's evaluation of the same text."""

import itertools
import random
import textwrap

import pytest

from groverc.errors import GrovercError, LimitError
from groverc.frontend import parse
from support.tables import truth_of

MODULES = {
    "collections": "Counter defaultdict",
    "functools": "partial reduce",
    "itertools": "accumulate chain combinations compress count cycle dropwhile groupby islice pairwise "
    "permutations product starmap takewhile zip_longest",
    "operator": "add itemgetter mul neg",
}
NAMES = {name: module for module, names in MODULES.items() for name in names.split()}
HELPERS = """
def odd(x):
    return x % 2
def digest(values):
    total = 1
    for value in values:
        total = total * 3 + value
    return total
"""
SETUP = "xs, s, d, r = [a, 1, b], {1, c}, {0: 5, 2: a}, 0\nys, w = xs, ['p', 'q', 'r', 'p']"
NUMBERS = ["a", "b", "c", "0", "1", "2", "a - 2", "b + c"]
CONDITIONS = ["a < b", "c == 1", "b % 2", "a != c", "True"]
STATEMENTS = """
xs.append(N); xs.extend([N, N]); xs += [x for x in (a, b) if x > N]; xs.insert(N, N); r += xs.pop()
r += xs.pop(N); xs.remove(N); xs.sort(); xs.sort(key=odd, reverse=True); xs.reverse(); xs.clear()
xs[N] = N; r += xs[N]; r += xs.count(N); r += xs.index(N); xs = xs.copy(); xs = xs[N:]; xs = xs[a:a + 2]
xs = xs[:N]; xs = sorted(xs, key=neg); xs = sorted(s); xs = list(filter(odd, xs)); r += xs == [N, 1, N]
r += xs < [N, N]; r += tuple(xs) == (N, 1); xs = list(map(add, xs, ys)); r += next(iter(xs), 7)
r += next(x for x in xs if x > N); r += sum(i * x for i, x in enumerate(xs)); r, c = xs
r += digest(x - y for x, y in zip(xs, ys, strict=True)); r += max(xs, key=odd, default=N)
s.add(N); s.discard(N); s.remove(N); s |= {N, N}; s &= {N, N}; s -= {N}; s ^= {N, N}; s.update(xs); s.clear()
s = s.union(xs); r += s.issubset(xs); r += s.isdisjoint([N]); r += len(set(xs)) == 3; r += len({a, b, c}) < 3
r += set(xs) == {0, 1, 2}; r += sorted(xs) == [0, 1, 2]; r += sorted(xs) != [1, 1, 2]; s = s - d.keys()
d[N] = N; d[N] += 1; r += d[N]; r += d.get(N, 3); r += d.setdefault(N, N); r += d.pop(N); r += d.pop(N, 4)
d.update({N: N, N: 1}); d |= {N: 2}; d = {x: x + 1 for x in xs if x != N}; r += N in d; d.clear()
r += d == {0: 5, 2: N}; r += sum(d.popitem()); d = dict(zip(xs, ys)); d = {**d, N: N}; d = d.copy()
r += {(0, 1): 2, (1, 1): 3, (2, 0): 4}.get((a, b), 1); r += {'p': 1, 'q': 4}[w[a]]; r += w.index(w[b])
r += sorted([w[a], w[b], 'q']) == ['p', 'q', w[c]]; r += digest(y for x, y in sorted([(w[a], b), ('q', c)]))
d = dict(Counter(xs)); r += Counter(xs)[N]; r += Counter(xs) == Counter(ys + [N]) - Counter([1])
r += digest(x for x, n in Counter(xs).most_common(2)); xs = sorted(Counter([a, b, c]).values())
r += isinstance([xs, s, a, d][b], (list, dict))
d = defaultdict(int, d); r += len({frozenset([a, b]), frozenset([c, 1])}); r += reduce(mul, xs)
xs = list(accumulate(xs)); r += digest(x - y for x, y in pairwise(xs)); xs = list(chain(xs, [N]))
r += digest(starmap(add, combinations(xs, 2))); r += sum(x * y for x, y in product(xs, [1, N]))
r += digest(map(itemgetter(0), permutations(xs, 2))); xs = list(compress(xs, [a, b, c]))
xs = list(takewhile(odd, xs)); xs = list(dropwhile(odd, xs)); xs = list(islice(xs, 1, 3))
xs = [len(list(run)) for x, run in groupby([a, b, c])]; xs = list(map(partial(add, N), xs))
r += digest(starmap(add, zip_longest(xs, [N], fillvalue=2))); xs = list(map(add, xs, cycle([N, 1])))
xs = list(map(add, xs, count(N))); xs = list(chain.from_iterable([x, 1] for x in xs if x))
"""
FORMS = [form for line in STATEMENTS.strip().splitlines() for form in line.split("; ")]
RESULT = "r, digest(xs), digest(ys), sum(1 << x + 2 for x in s), digest(d), digest(d.values())"


def program_with(rng, form):
    lines = [SETUP]
    for statement in rng.sample([form, rng.choice(FORMS[:11]), rng.choice(FORMS)], 3):
        while "N" in statement:
            statement = statement.replace("N", rng.choice(NUMBERS), 1)
        lines.append(f"if {rng.choice(CONDITIONS)}:\n    {statement}")
    body = textwrap.indent("\n".join([*lines, f"return {RESULT}"]), "    ")
    imports = [f"from {module} import {name}\n" for name, module in NAMES.items() if name in body]
    return f"{''.join(imports)}{HELPERS}def f(a, b, c):\n{body}\n"


def check(text):
    """The program must give Python's result wherever there is one, and have no solution elsewhere."""
    names = {}
    exec(text, names)
    results = []
    for c, b, a in itertools.product(range(2), range(4), range(4)):
        try:
            results.append(names["f"](a, b, c))
        except (LookupError, ValueError, TypeError, StopIteration):
            results.append(None)
    if not any(results):
        return
    table = [result or (0,) * 6 for result in results]
    declared = f"{text}var a, b: uint[2]\nvar c: uint[1]\nvar probe: bool\nresult = f(a, b, c)\n"
    condition = "param table = []\nrequire probe or result == table[a + 4 * b + 16 * c]\n"
    problem = parse(declared + condition, params={"table": table})
    assert truth_of(problem) == [result is not None for result in results] * 2, text


@pytest.mark.parametrize("form", FORMS)
def test_a_statement_among_random_ones_means_what_it_does_in_python(form):
    check(program_with(random.Random(form), form))


def count_of(text):
    return sum(truth_of(parse(text)))


def test_a_loop_sees_what_is_appended_on_some_inputs():
    text = """
def total(x):
    queue = [0]
    for item in queue:
        if item < x and item < 3:
            queue.append(item + 1)
    return sum(queue)
var x: uint[2]
require total(x) == x * (x + 1) // 2
"""
    assert count_of(text) == 4


def test_lists_in_a_defaultdict_keep_their_identity():
    text = """
from collections import defaultdict
def sizes(q):
    groups = defaultdict(list)
    for i, x in enumerate(q):
        groups[x].append(i)
    return sorted(map(len, groups.values()))
var q[3]: uint[2]
require sizes(q) == [1, 2]
"""
    assert count_of(text) == 3 * 4 * 3


def test_next_skips_an_element():
    assert count_of("var a, b: uint[2]\nrest = iter([a, b, 1])\nnext(rest)\nrequire sum(rest) == 2") == 4


def test_a_loop_may_write_the_values_of_unknown_keys():
    text = """
def doubled(q):
    d = {x: 1 for x in q}
    for key in d:
        d[key] += key
    return sum(d.values())
var q[3]: uint[2]
require doubled(q) == 5
"""
    expected = sum(sum(x + 1 for x in set(q)) == 5 for q in itertools.product(range(4), repeat=3))
    assert count_of(text) == expected


def shape_of(problem):
    """How many nodes the conditions need, and where they hold."""
    graph, roots = problem.graph, [condition.literal for condition in problem.conditions]
    return len(graph.cone(roots)), truth_of(problem)


@pytest.mark.parametrize(
    "idiom",
    [
        "len(set(q)) == len(q)",
        "4 == len({x for x in q})",
        "not len(set(q)) < 4",
        "sorted(q) == list(range(4))",
        "set(q) == set(range(4))",
    ],
)
def test_an_idiom_is_the_graph_of_distinct(idiom):
    plain, idiomatic = (parse(f"var q[4]: 0..3\nrequire {text}") for text in ("distinct(q)", idiom))
    assert shape_of(idiomatic) == shape_of(plain)


@pytest.mark.parametrize(
    "endless", ["permutations(range(20))", "count()", "cycle([1])", "product([0], repeat=10**12)"]
)
def test_an_endless_iterator_meets_the_limit(endless, monkeypatch):
    monkeypatch.setenv("GROVERC_MAX_STEPS", "50000")
    with pytest.raises(LimitError):
        parse(f"import itertools\nvar x: bool\nrequire x in list(itertools.{endless})")


def test_a_change_that_a_loop_cannot_follow_is_refused():
    text = "def f(x):\n  xs = [1, 2]\n  for y in xs:\n    if x == y:\n      xs.remove(y)\n  return xs\n"
    with pytest.raises(GrovercError, match="changes while a loop"):
        parse(f"{text}var x: uint[2]\nrequire f(x)")
