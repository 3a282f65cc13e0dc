"""One graph, in each of the ways that files list it."""

from itertools import combinations, product

import pytest

from groverc.errors import GrovercError
from support.tables import solutions_of

EDGES = [(1, 0), (1, 2), (2, 0), (3, 2), (3, 4)]
JOINED = {frozenset(edge) for edge in EDGES}
BOTH_WAYS = EDGES + [edge[::-1] for edge in EDGES]


def lines(form, edges=EDGES):
    return "".join(form.format(u=u, v=v, U=u + 1, V=v + 1, w=u + v) + "\n" for u, v in edges)


WEIGHTED = {
    "dimacs with weights": "p edge 5 5\n" + lines("e {U} {V} {w}"),
    "list with weights": lines("{u} {v} {w}.0"),
    "networkx with weights": lines("{u} {v} {{'weight': {w}}}"),
    "counts first": "5 5\n" + lines("{u} {v} {w}"),
    "csv with weights": "Source;Target;Weight\n" + lines("{u};{v};{w}"),
}
FILES = {
    **WEIGHTED,
    "dimacs": "p edge 5 5\n" + lines("e {U} {V}"),
    "list": lines("{u} {v}"),
    "networkx": lines("{u} {v} {{}}"),
    "snap": "# Nodes: 5\n# FromNodeId\tToNodeId\n" + lines("{u}\t{v}", BOTH_WAYS),
    "titled list": "u v\n" + lines(" {u}  {v} # an edge"),
    "matrix market": "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 5\n" + lines("{u} {v}"),
    "fenced": "```text\n" + lines("{u} {v}") + "```\n",
    "csv": "source,target\n" + lines("{u},{v}"),
    "tsv": "node1\tnode2\n" + lines("{u}\t{v}"),
    "pandas": ",source,target\n" + lines("{w},{u},{v}"),
    "arrows both ways": "from,to\n" + lines("{u},{v}", BOTH_WAYS),
}


@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
def test_every_listing_is_the_same_graph(data, program):
    def solve(text):
        problem = program(f"edges = load('data')\n{text}", data)
        assert not problem.warnings
        return sorted(solutions_of(problem))

    assert solve("var c[5]: 0..2\nfor u, v in edges:\n  require c[u] != c[v]") == [
        (list(c),) for c in product(range(3), repeat=5) if all(c[u] != c[v] for u, v in EDGES)
    ]
    assert solve("var u, v: 0..4\nrequire u < v and (u, v) not in edges") == [
        pair for pair in combinations(range(5), 2) if frozenset(pair) not in JOINED
    ]
    clique = "all((u, v) in edges for u in range(5) for v in range(u + 1, 5) if s[u] and s[v])"
    assert solve(f"var s[5]: bool\nrequire sum(s) > 2 and {clique}") == [([True] * 3 + [False] * 2,)]


@pytest.mark.parametrize("edges", ["list(g)", "g[:2] + g[2:]", "{e for e in g}", "(e for e in g)", "[*g]"])
def test_an_edge_stays_one_in_another_collection(edges, program):
    problem = program(f"g = load('data')\nvar u, v: 0..4\nrequire (u, v) in {edges}", FILES["dimacs"])
    assert set(solutions_of(problem)) == set(BOTH_WAYS)


@pytest.mark.parametrize("data", WEIGHTED.values(), ids=WEIGHTED)
def test_weights(data, program):
    text = "var x: 0..63\nrequire x == sum(u * w for u, v, w in load('data'))"
    assert solutions_of(program(text, data)) == [(sum(u * (u + v) for u, v in EDGES),)]
    text = "var u, v: 0..4\nrequire (u, v, 5) in load('data')"
    assert set(solutions_of(program(text, data))) == {(2, 3), (3, 2)}


@pytest.mark.parametrize(
    ("data", "options", "pairs", "warning"),
    [
        *((FILES[name], "directed=True", EDGES, None) for name in ("dimacs", "list", "csv")),
        ("x,y\n" + lines("{u},{v}"), "", EDGES, None),
        ("from,to\n" + lines("{u},{v}"), "", EDGES, "only in the order"),
        ("from,to\n" + lines("{u},{v}"), "directed=False", BOTH_WAYS, None),
        (lines("{u},{v}"), "header=False, directed=False", BOTH_WAYS, None),
        ("5 5\n" + lines("{u} {v}"), "header=True", BOTH_WAYS, None),
        ("4 1\n0 2\n", "header=False", [(4, 1), (1, 4), (0, 2), (2, 0)], None),
        (lines("{u} {v}") + "0 1\n", "", BOTH_WAYS, "listed again"),
    ],
)
def test_directions(data, options, pairs, warning, program):
    problem = program(f"var u, v: 0..4\nrequire (u, v) in load('data', {options})", data)
    assert set(solutions_of(problem)) == set(pairs)
    assert [warning in found.message for found in problem.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("5 5\n" + lines("{u} {v}"), "may be an edge, or the numbers"),
        ("0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"),
        (lines("{u},{v}"), "header=False"),
        ("0 1\n1 2\n2 x\n3 4\n", "data:3: error: expected an edge"),
        ("p edge 2 1\ne 1 2 heavy\n", "expected an edge"),
        ("graph G {\n0 -- 1\n}\n", "DOT"),
        ("graph [\n  node [ id 0 ]\n]\n", "GML"),
        ("[\n[0, 1],\n[1, 2]\n]\n", "JSON"),
    ],
)
def test_what_is_unclear_is_refused(data, message, program):
    with pytest.raises(GrovercError, match=message):
        program("var e: load('data')", data)
