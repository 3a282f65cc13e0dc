"""The table of formats: how to tell them apart, and what reads each."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePath

from groverc.errors import GrovercError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers import dimacs, files
from groverc.frontend.readers.edges import Listed
from groverc.frontend.readers.netlists import aiger, blif, bristol, pla
from groverc.frontend.readers.netlists.netlist import Netlist
from groverc.frontend.readers.solvers import opb, wcnf
from groverc.logic.problem import Problem

_COMMENTS = r"\A(?:\s*+(?:(?:#|//|;|\*(?![Vv]ertices)|[cC](?![\w,])|`|\(\*).*+|/\*(?s:.*?)\*/))*+\s*+"
_TO_GQ = "write its constraints with 'require' in a .gq file, and its objective with 'minimize' or 'maximize'"
_TO_AIGER = "convert it to AIGER, with a tool such as ABC or Yosys"
_FROM_VERILOG = (
    "make AIGER of it: yosys -p 'read_verilog -sv FILE.v; synth -flatten -noabc -auto-top; aigmap; "
    "write_aiger -symbols FILE.aig'"
)
_TO_TABLE = "load() reads CSV, a DIMACS graph ('p edge'), or two vertex numbers on each line"


@dataclass(frozen=True)
class Format:
    """At most one reader is set, by what a file holds. Each takes the text and the file's name."""

    title: str
    suffixes: tuple[str, ...] = ()
    header: str | None = None
    """A pattern that finds the format in a text. No valid .gq text starts so."""
    start: str | None = None
    """A pattern for what follows the first comments. It is less sure, and tried once all else has failed."""
    problem: Callable[[str, str, Limits], Problem] | None = None
    netlist: Callable[[str, str, Limits], Netlist] | None = None
    graph: Callable[[str, str], list[Listed]] | None = None
    hint: str | None = None
    """What to do with a file that is given as a problem, and is none."""
    rare_suffixes: tuple[str, ...] = ()
    """Recognised, but never suggested for a missing file."""
    is_foreign: bool = False
    """Known only to be named in an error."""


def _foreign(title: str, suffixes: str, start: str, hint: str) -> Format:
    return Format(title, tuple(suffixes.split()), start=start, hint=hint, is_foreign=True)


GQ = Format("a program", (".gq",))
TABLE = Format("a table", (".csv", ".tsv"), hint="read it in a .gq file, with 'var row: load(FILE)'")
BRISTOL = Format(
    "a Bristol Fashion netlist",
    header=r"\A\s*+\d++[^\S\n]++(?!0\s)\d++[^\S\n]*+\n\s*+\d",
    netlist=bristol.read,
    rare_suffixes=(".bristol",),
)
WCNF = Format(
    "weighted CNF (WCNF)",
    (".wcnf",),
    r"(?im)^[^\S\n]*+p[^\S\n]+wcnf[^\S\n]+\d",
    start=r"([hH]|\d++)([^\S\n]++-?[1-9]\d*+)*+[^\S\n]++0(?!\S)",
    problem=wcnf.read,
)
# A new format is a reader and a row here. The first row that matches wins.
FORMATS = (
    GQ,
    TABLE,
    Format("CNF", (".cnf", ".dimacs"), r"(?im)^[^\S\n]*+p[^\S\n]+cnf[^\S\n]+\d", problem=dimacs.read_cnf),
    Format(
        "a graph",
        (".col",),
        r"(?im)^[^\S\n]*+p[^\S\n]+(edges?|col)[^\S\n]+\d",
        graph=dimacs.read_graph,
        hint="read it in a .gq file, with 'edges = load(FILE)'",
        rare_suffixes=(".clq",),
    ),
    Format(
        "a circuit in OpenQASM",
        header=r"\A(\s*+//.*+)*+\s*+OPENQASM[^\S\n]+\d",
        hint="to check it against a problem, use: groverc verify PROBLEM --oracle FILE",
    ),
    Format("an AIGER netlist", (".aag", ".aig"), r"(?i)\A\s*+a[ai]g[^\S\n]+\d", netlist=aiger.read_ascii),
    BRISTOL,
    WCNF,
    Format(
        "a pseudo-Boolean problem (OPB)",
        (".opb",),
        r"\A\s*+\*[^\S\n]*+#variable=",
        start=r"(?i:min|max|soft) ?:[^;]*+;|[-+]?\s*+\d++[\s*]++~?[A-Za-z_][-+*~\w\s]*+[<>=≥≤]=?[-+\s\d]++;",
        problem=opb.read,
        rare_suffixes=(".pb", ".wbo"),
    ),
    Format("an Espresso table (PLA)", (".pla",), start=r"\.(?i:i|o|p|type|mv)[^\S\n]+\w", netlist=pla.read),
    Format("a BLIF netlist", (".blif",), start=r"\.(?i:model|inputs|outputs|names)\b", netlist=blif.read),
    _foreign("Verilog", ".v .sv", r"module\s(?s:.*?)\bendmodule\b", _FROM_VERILOG),
    _foreign("an ISCAS netlist (BENCH)", ".bench", r"INPUT\(\w+\)\s+(IN|OUT)PUT\(", _TO_AIGER),
    _foreign("SMT-LIB", ".smt2 .smt", r"\((set-(logic|info|option)|declare-(fun|const))\s", _TO_GQ),
    _foreign("a graph in DOT", ".dot .gv", r"(strict +)?(di)?graph\b[^\n{,;]*+\s*\{", _TO_TABLE),
    _foreign(
        "a graph in GML",
        ".gml",
        r"(Creator .*\s+)?graph\s*\[\s+(node|directed|comment|label|name|id)\s",
        _TO_TABLE,
    ),
    _foreign("a graph in Pajek's format", ".net", r"\*[Vv]ertices +\d", _TO_TABLE),
    _foreign("XML", ".xml .graphml", r"<(\?xml|graphml)\b", _TO_TABLE),
    _foreign("JSON", ".json", r'(\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*\[[\d\s,\[\]]*+\Z', _TO_TABLE),
)
_NATIVE = [each for each in FORMATS if not each.is_foreign]
PROBLEM_SUFFIXES = GQ.suffixes + tuple(s for f in FORMATS if f.problem or f.netlist for s in f.suffixes)
DATA_SUFFIXES = TABLE.suffixes + tuple(s for f in FORMATS if f.graph or f.netlist for s in f.suffixes)


def last_resort(text: str, name: str) -> Format | None:
    """The format of a text that nothing else has taken. One that groverc does not read is an error."""
    suffix, head = _suffix(name), text[: 1 << 20]
    for each in FORMATS:
        if each.start and (suffix in each.suffixes or re.match(f"{_COMMENTS}(?:{each.start})", head)):
            if each.is_foreign:
                message = f"this is {each.title}, which groverc does not read"
                raise GrovercError(message, Place(name), each.hint) from None
            return each
    return None


def _suffix(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix


def by_suffix(name: str) -> Format | None:
    suffix = _suffix(name)
    return next((each for each in _NATIVE if suffix in each.suffixes + each.rare_suffixes), None)


def by_content(text: str) -> Format | None:
    for each in _NATIVE:
        match = re.search(each.header, text[: 1 << 20]) if each.header else None
        # A DIMACS header inside a .gq string is no header.
        if match and not re.search(r"(?m)^[^cC\n]*?('''|\"\"\")", text[: match.start()]):
            return each
    return None


def is_binary_aiger(data: bytes) -> bool:
    return re.match(rb"aig \d", data) is not None


def read_netlist(data: bytes, name: str, limits: Limits) -> Netlist:
    if is_binary_aiger(data):
        return aiger.read_binary(data, name, limits)
    text = files.decode(data, name)
    limits.check_lines(text, name)
    found = by_content(text) or by_suffix(name)
    if not (found and found.netlist):
        found = last_resort(text, name) or found
    if found and found.netlist:
        return found.netlist(text, name, limits)
    what = f"{found.title}, not" if found and found.problem else "not"
    raise GrovercError(f"this is {what} an AIGER, BLIF, PLA or Bristol Fashion netlist", Place(name))
