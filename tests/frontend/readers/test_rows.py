"""A table's header, its rows as tuples, and cells that nearly match."""

import pytest

from groverc.frontend import parse
from support.tables import solutions_of

PEOPLE = "name,city\nAda,London\nBob,london\nCy,New\xa0York\nDi,New York\nEd,Oslo\n"
AGES = "name,age\nAda,36\nBob,41\n"


def messages(problem):
    return "\n".join(warning.message for warning in problem.warnings)


@pytest.mark.parametrize(
    "condition",
    [
        "any(x == age for name, age in rows if name == 'Bob')",
        "[x] == [rest[0] for name, *rest in rows][1:]",
        "('Bob', x) in rows",
        "('Bob', x) in [rows[x % 2]]",
        "x == age_of(rows[x % 2]) > 36",
        "x == 41 and [column for column in rows[0]] == ['name', 'age'] and 'age' in rows[0]",
    ],
)
def test_a_row_unpacks_into_its_cells(condition, program):
    text = "rows = load('data')\ndef age_of(row):\n  _, age = row\n  return age\nvar x: 30..45\nrequire "
    problem = program(text + condition, AGES)
    assert (solutions_of(problem), messages(problem)) == ([(41,)], "")


@pytest.mark.parametrize("above", ["", "# Roads\n", "# ", "#"])
def test_titles_between_tabs_name_columns(above, program):
    text = "var r: load('data')\nrequire r.target == 2"
    assert [
        list(row.values()) for (row,) in solutions_of(program(text, above + "source\ttarget\n0\t1\n1\t2"))
    ] == [[1, 2]]


def test_one_cell_that_ends_in_a_separator_stays_whole(program):
    assert solutions_of(program("var r: load('data')", "name\nA&amp;\nB\n"))[0] == ({"name": "A&amp;"},)


def test_a_dictionary_unpacks_into_its_keys():
    text = "param d = None\nvar x: ['k', 'v']\n(key,) = d\nrequire x == key"
    assert solutions_of(parse(text, params={"d": {"k": "v"}})) == [("k",)]


@pytest.mark.parametrize(
    "rows",
    [
        [("Ada", 36), ("Bob", 41)],
        [("Ada", "London"), ("Bob", "Paris")],
        [("tea", "3.50"), ("jam", "2.25")],
        [("Ada", "2024-01-31"), ("Bob", "2023-05-06")],
        [("Ada", "a@example.org"), ("Bob", "b@example.org")],
        [("Ada", "yes"), ("Bob", "no")],
        [("A12", "red"), ("B7", "blue")],
        [("apple",), ("pear",), ("fig",)],
    ],
)
def test_a_missing_header(rows, program):
    data = "".join(",".join(map(str, row)) + "\n" for row in rows)
    text = "var r: load('data', {})\nvar b: bool\nrequire b and len(r)"
    assert "looks like data" in messages(program(text.format(""), data))
    assert not program(text.format("header=True"), data).warnings
    assert [row for row, _ in solutions_of(program(text.format("header=False"), data))] == rows


@pytest.mark.parametrize(
    "data",
    [
        *(AGES, PEOPLE, "Name,City\nAda,London\nBob,Paris\n", "Fruit\napple\npear\n", "x1,x2\n1,2\n3,4\n"),
        *(
            "land,2020,2021\nPeru,5,6\nChad,7,8\n",
            "who,age\nAda,n/a\nBob,4\nCy,5\n",
            "No,who\n1,Ada\n2,Bob\n",
        ),
    ],
)
def test_an_ordinary_header_gets_no_warning(data, program):
    assert not program("var r: load('data')\nrequire r != load('data')[0]", data).warnings


@pytest.mark.parametrize("second", ["text,years", "first,(at entry)", "-,%"])
def test_a_header_of_two_rows(second, program):
    problem = program("var r: load('data')\nrequire r.name > 'B'", AGES.replace("\n", f"\n{second}\n", 1))
    assert "more of the header" in messages(problem)


@pytest.mark.parametrize(
    "data",
    ["```csv\nage\n36\n41\n```\n", "\n~~~\nage\n36\n41\n~~~", "| age |\n|----:|\n| 36 |\n| 41 |\n"],
)
def test_markdown(data, program):
    assert solutions_of(program("var r: load('data')", data)) == [({"age": 36},), ({"age": 41},)]


@pytest.mark.parametrize(
    ("condition", "names", "warning"),
    [
        ("r.city == 'London'", ["Ada"], "holds 'london', which is not 'London'"),
        ("'OSLO' == r.city", [], "holds 'Oslo'"),
        ("r.city in ['New York', 'Rome']", ["Di"], "holds 'New\\xa0York'"),
        ("any(n == r.name and c == 'London' for n, c in rows)", ["Ada"], "holds 'london'"),
        ("(r.name, 'London') in rows", ["Ada"], "holds 'london'"),
        ("r.name == 'Ed' or 'ada' in (row.name for row in rows)", ["Ed"], "holds 'Ada'"),
        ("r.name in rows", [], "a string never equals a row"),
        ("r.name == 'Ed' or 'Ada' in rows", ["Ed"], "a string never equals a row"),
        ("[r.name, r.city] in rows", [], "a list never equals a row"),
        ("(r.name, 'Oslo', 1) in rows", [], "a tuple of 3 never equals one of 2"),
        ("(r.name, 7) in rows", [], "an integer never equals a string"),
        ("any(r.name == city for city, name in rows[:1])", ["Ada"], "'city' gets the column 'name'"),
        ("'Oslo' in r", [], "names of a row's columns"),
        ("'Oslo' in [*r]", [], "names of a row's columns"),
        ("r.city in ['London', 'london']", ["Ada", "Bob"], None),
        ("r.city == 'Oslo'", ["Ed"], None),
    ],
)
def test_what_nearly_matches(condition, names, warning, program):
    problem = program(f"rows = load('data')\nvar r: rows\nrequire {condition}", PEOPLE)
    assert [row["name"] for (row,) in solutions_of(problem)] == names
    assert warning in messages(problem) if warning else not problem.warnings
