"""DIMACS, AIGER, Bristol Fashion and CSV, as they are found."""

import gzip
from itertools import permutations

import pytest

from groverc.errors import GrovercError
from groverc.frontend import load, load_bytes, parse
from support.samples import BOOK, CNF, FILES, GRAPH
from support.tables import numbers_of, solutions_of, truth_of

SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "mac": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.rstrip().encode(), mtime=0),
}
ROWS = [
    {"name": "Ada", "phone": "0123", "age": 36, "Home town": "London"},
    {"name": "Zoë", "phone": "0245", "age": 29, "Home town": 'The "Old" Mill, Köln'},
    {"name": "Bob", "phone": "5551", "age": -4, "Home town": "Oslo"},
]


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("name", sorted(FILES.keys() - {"graph.col", "book.csv", "gates.aig"}))
def test_a_problem_reads_the_same_however_it_is_saved(name, save):
    clean, saved = load_bytes(FILES[name], name), load_bytes(save(FILES[name].decode()), "unnamed")
    assert solutions_of(saved) == solutions_of(clean) != []


def test_cnf():
    def met(code):
        a, b, c, d = (code >> i & 1 for i in range(4))
        return bool((a or not b) and (b or c or not d) and a ^ (not c))

    problem = parse(CNF)
    assert truth_of(problem) == [met(code) for code in range(32)]
    assert list(problem.decode(0)) == ["x1", "x2", "x3", "x4", "x5"]
    assert [condition.place.line for condition in problem.conditions] == [3, 4, 7]
    assert not problem.warnings


@pytest.mark.parametrize(
    ("text", "count", "warning"),
    [("p cnf 2 2\n1 0\n0\n", 0, "is empty"), ("p cnf 2 3\n1 0 -2", 1, "promises 3 clauses")],
)
def test_cnf_warnings(text, count, warning):
    problem = parse(text)
    assert sum(truth_of(problem)) == count
    assert warning in problem.warnings[0].message


@pytest.mark.parametrize("name", ["gates.aag", "gates.aig", "gates.txt", "gates.pla", "gates.blif"])
def test_a_netlist_with_one_output_is_a_predicate(name, program):
    assert solutions_of(load_bytes(FILES[name], name)) == [(1, True), (2, True)]
    assert solutions_of(program("var x: uint[2]\nrequire circuit('data')(x, 1)", FILES[name])) == [(1,), (2,)]


def test_a_netlist_with_many_outputs(program):
    text = "4 9\n1 4\n2 2 1\n\n4 2 0 1 2 3 6 7 MAND\n1 1 1 4 EQ\n2 1 4 0 5 XOR\n1 1 5 8 EQW\n"
    problem = parse(text)
    assert not problem.conditions
    assert numbers_of(problem.graph, problem.outputs) == [x & x >> 2 | 4 * (~x & 1) for x in range(16)]
    assert solutions_of(program("var x: uint[4]\nrequire circuit('data')(x) == (3, 0)", text)) == [(15,)]


@pytest.mark.parametrize("comment", [b"c\n", b"cn\0\0\0\4top\0\n", b"c\0\xff\ni0 z\n"])
def test_binary_extensions_after_the_symbols(comment):
    problem = load_bytes(FILES["gates.aig"].partition(b"c\n")[0] + comment)
    assert (solutions_of(problem), list(problem.decode(0))) == ([(1, True), (2, True)], ["a", "on"])


@pytest.mark.parametrize("order", list(permutations(["a[0]", "a[1]", "b[0]", "b[1]"]))[::3])
def test_the_wires_of_a_group_may_stand_in_any_order(order, program):
    a0, a1, b0, b1 = (2 * order.index(name) + 2 for name in sorted(order))
    text = f"aag 7 4 0 1 3\n2\n4\n6\n8\n14\n10 {a0} {a1 + 1}\n12 {b0 + 1} {b1}\n14 10 12\n"
    text += "".join(f"i{i} {name}\n" for i, name in enumerate(order))
    problem = parse(text)
    assert [problem.decode(code) for code in range(16) if problem.is_solution(code)] == [{"a": 1, "b": 2}]
    for arguments in (f"{order[0][0]}, {'b' if order[0][0] == 'a' else 'a'}", ", ".join(order)):
        assert solutions_of(program(f"var a, b: uint[2]\nrequire circuit('data')({arguments})", text)) == [
            (1, 2)
        ]


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("Verilog", "/* by\nhand */\n`timescale 1ns/1ps\nmodule top(input a, output y);\nendmodule\n"),
        ("SMT-LIB", "; bits\n(set-logic QF_BV)\n(check-sat)\n"),
    ],
)
def test_a_format_that_is_not_read_is_named(title, text, program):
    with pytest.raises(GrovercError, match=title):
        parse(text)
    with pytest.raises(GrovercError, match=title):
        program("var x: bool\nrequire circuit('data')(x)", text)


def test_the_older_bristol_format():
    assert solutions_of(parse("1 3\n1 1 1\n\n2 1 0 1 2 AND\n")) == [(True, True)]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"p cnf 2 1\n1 3 0", "2:3: error: variable 3 is past"),
        (b"p cnf 2 1\n1 two 0", "2:3: error: expected a whole number"),
        (b"p cnf 2 2\n1 2\n-1 2\n", "no closing 0"),
        (b"p cnf 2 1\n1 0\n%\n2 0\n", "goes on after"),
        (b"p cnf 2 1\ne 1 2 0\n1 0", "quantifiers"),
        (b"aag 1 0 1 1 0\n2 3\n2\n", "has 1 latch"),
        (b"aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n", "depends on itself"),
        (FILES["gates.aig"][:20], "cut short"),
        (b"2 4\n1 2\n1 1\n2 1 0 1 3 AND\n", "promises 2 gates"),
        (b"1 4\n1 2\n1 1\n2 1 0 2 3 AND\n", "wire 2 is read before"),
        (GRAPH.encode(), "a graph, not a problem"),
        (gzip.compress(CNF.encode(), mtime=0)[:-9], "damaged"),
        (bytes(range(256)), "binary file"),
        (b"PK\x03\x04...", "spreadsheet"),
        (b"", "empty"),
        ("var x: ['Привет']".encode("cp1251"), "neither UTF-8 nor Windows-1252"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(GrovercError, match=f"(?s)^input:.*{message}|^input:{message}"):
        load_bytes(data, "input")


def test_missing_files_and_folders(tmp_path):
    for path, message in [(tmp_path / "none.gq", "none.gq: error: no such file"), (tmp_path, "directory")]:
        with pytest.raises(GrovercError, match=message):
            load(path)


def test_paths_are_relative_to_the_file_and_a_text_reads_none(tmp_path):
    (tmp_path / "book.csv").write_text(BOOK, encoding="utf-8")
    text = 'var row: load("book.csv")\nrequire row.name == "Zoë"'
    (tmp_path / "find.gq").write_text(text, encoding="utf-8")
    assert solutions_of(load(tmp_path / "find.gq")) == [(ROWS[1],)]
    with pytest.raises(GrovercError, match="reads no files"):
        parse(text.replace("book.csv", str(tmp_path / "book.csv")))


def test_a_graph_lists_each_edge_once_from_zero(program):
    assert solutions_of(program("var e: load('data')", GRAPH)) == [((0, 1),), ((1, 2),), ((3, 0),)]


SPREADSHEETS = {
    **{name: save(BOOK) for name, save in SAVED.items()},
    "semicolons": BOOK.replace(",", ";").replace("Mill;", "Mill,"),
    "tabs": BOOK.replace(",", "\t").replace("Mill\t", "Mill,"),
    "declared": "sep=|\n" + BOOK.replace(",", "|").replace("Mill|", "Mill,"),
    "title": "Phone book,,,\n,,,\n" + BOOK,
    "spaces": BOOK.replace(",", " , ").replace("Mill , ", "Mill,"),
    "trailing separators": BOOK.replace("\n", ",\n"),
    "whole floats": BOOK.replace("36", "36.0"),
    "decomposed": BOOK.replace("ë", "e\u0308"),
}


@pytest.mark.parametrize("data", SPREADSHEETS.values(), ids=SPREADSHEETS)
def test_a_table_reads_the_same_however_it_is_saved(data, program):
    assert solutions_of(program("var row: load('data')", data)) == [(row,) for row in ROWS]


def test_columns_are_found_in_any_letter_case(program):
    text = "var r: load('data')\nrequire r.home_town == 'Oslo' or r['AGE'] + 1 == 37 and r.Name < 'B'"
    assert solutions_of(program(text, BOOK)) == [(ROWS[0],), (ROWS[2],)]


def test_encoding_and_separator_can_be_named(program):
    text = "var r: load('data', encoding='cp1251', separator=';')"
    assert solutions_of(program(text, "a,b;c\nЯ,Ю;1\nx,y;2".encode("cp1251")))[0] == ({"a,b": "Я,Ю", "c": 1},)


def test_a_title_above_one_column(program):
    assert solutions_of(program("var r: load('data')", "Stock\n\nkg\n3\n5\n")) == [({"kg": 3},), ({"kg": 5},)]


def test_a_total_row_gets_a_warning(program):
    assert (
        "total"
        in program("var r: load('data')\nrequire r.n > 1", "x,n\na,1\nb,2\nTotal,3").warnings[0].message
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("a,b\n1,2\n3,4,5\n", "data:3: error: this row has 3 cells"),
        ("a,b\n1,2\n3\n", "data:3: error: this row has 1 cell"),
        ('a,b\n1,"2\n3,4\n', "data:2: error: in this row a quote is not closed"),
        ("a,A \n1,2\n", "2 columns are named 'a'"),
        ("1,2\n3,4\n", "should be the header"),
        ("a,b\n1,2\na,b\n", "repeats the header"),
        ("a,,b\n1,2,3\n", "gives no name"),
        ("a,b;c\n1,2;3\n", "may be separated by"),
        ("People\n\nname\nAda\n", "may be the header under a title"),
        ("a,b\n", "at least one row"),
        ("p edge 2 2\ne 1 3\n", "outside 1..2"),
        ("p edge 9 5\ne 1 3\n", "promises 5 edges"),
    ],
)
def test_what_is_ambiguous_or_broken_is_refused(data, message, program):
    with pytest.raises(GrovercError, match=message):
        program("var row: load('data')", data)
