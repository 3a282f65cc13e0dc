"""Telling the formats apart."""

from __future__ import annotations

import re
from pathlib import PurePath

from groverc.errors import GrovercError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers import files
from groverc.frontend.readers.netlist import Netlist

_SUFFIXES = {
    **{".gq": "gq", ".cnf": "cnf", ".dimacs": "cnf", ".col": "graph", ".clq": "graph"},
    **{".aig": "aiger", ".aag": "aiger", ".bristol": "bristol", ".csv": "table", ".tsv": "table"},
}
# None of these is the start of a valid .gq text.
_HEADERS = {
    "cnf": r"(?im)^[^\S\n]*+p[^\S\n]+w?cnf[^\S\n]+\d",
    "graph": r"(?im)^[^\S\n]*+p[^\S\n]+(edges?|col)[^\S\n]+\d",
    "qasm": r"\A(\s*+//.*+)*+\s*+OPENQASM[^\S\n]+\d",
    "aiger": r"(?i)\A\s*+a[ai]g[^\S\n]+\d",
    "bristol": r"\A\s*+\d++[^\S\n]++\d++[^\S\n]*+\n\s*+\d",
}

# Formats that groverc does not read: the suffixes, how the text starts after its comments, and what to do.
_COMMENTS = r"\A(?:\s*+(?:(?:#|//|;|\*(?!\w)|c(?!\S)|`|\(\*).*+|/\*(?s:.*?)\*/))*+\s*+"
_TO_GQ = "write its constraints with 'require' in a .gq file, and its objective with 'minimize' or 'maximize'"
_TO_AIGER = "convert it to AIGER, with a tool such as ABC or Yosys"
_TO_TABLE = "load() reads CSV, a DIMACS graph ('p edge'), or two vertex numbers on each line"
_FOREIGN = {
    "weighted CNF (WCNF)": (".wcnf", r"(h|[1-9]\d*+)( ++-?[1-9]\d*+)++ ++0 *+(\n|\Z)", _TO_GQ),
    "a pseudo-Boolean problem (OPB)": (
        ".opb .wbo .pb",
        r"(min:|max:)?\s*([-+]?\d++ ++~?x\d++\s*+)++([<>]?= *[-+]?\d+ *)?;",
        _TO_GQ,
    ),
    "an Espresso table (PLA)": (".pla", r"\.(i|o|type|mv) +\w", _TO_AIGER),
    "a BLIF netlist": (".blif", r"\.(model|inputs|outputs|names)\b", _TO_AIGER),
    "Verilog": (".v .sv", r"module\s(?s:.*?)\bendmodule\b", _TO_AIGER),
    "an ISCAS netlist (BENCH)": (".bench", r"INPUT\(\w+\)\s+(IN|OUT)PUT\(", _TO_AIGER),
    "SMT-LIB": (".smt2 .smt", r"\((set-(logic|info|option)|declare-(fun|const))\s", _TO_GQ),
    "a graph in DOT": (".dot .gv", r"(strict +)?(di)?graph\b[^\n{,;]*+\s*\{", _TO_TABLE),
    "a graph in GML": (
        ".gml",
        r"(Creator .*\s+)?graph\s*\[\s+(node|directed|comment|label|name|id)\s",
        _TO_TABLE,
    ),
    "a graph in Pajek's format": (".net", r"\*[Vv]ertices +\d", _TO_TABLE),
    "XML": (".xml .graphml", r"<(\?xml|graphml)\b", _TO_TABLE),
    "JSON": (".json", r'(\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*\[[\d\s,\[\]]*+\Z', _TO_TABLE),
}


def refuse_foreign(text: str, name: str) -> None:
    """Name the format, if it is a known one that groverc does not read."""
    suffix = _suffix(name)
    for title, (suffixes, start, hint) in _FOREIGN.items():
        if suffix in suffixes.split() or re.match(f"{_COMMENTS}(?:{start})", text[: 1 << 20]):
            raise GrovercError(f"this is {title}, which groverc does not read", Place(name), hint) from None


def _suffix(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix


def by_suffix(name: str) -> str | None:
    return _SUFFIXES.get(_suffix(name))


def by_content(text: str) -> str | None:
    for kind, header in _HEADERS.items():
        match = re.search(header, text[: 1 << 20])
        # A DIMACS header inside a .gq string is no header.
        if match and not re.search(r"(?m)^[^cC\n]*?('''|\"\"\")", text[: match.start()]):
            return kind
    return None


def is_binary_aiger(data: bytes) -> bool:
    return re.match(rb"aig \d", data) is not None


def read_netlist(data: bytes, name: str, limits: Limits) -> Netlist:
    from groverc.frontend.readers import aiger, bristol

    if is_binary_aiger(data):
        return aiger.read_binary(data, name, limits)
    text = files.decode(data, name)
    limits.check_lines(text, name)
    kind = by_content(text) or by_suffix(name)
    if kind == "aiger":
        return aiger.read_ascii(text, name, limits)
    if kind == "bristol":
        return bristol.read(text, name, limits)
    refuse_foreign(text, name)
    raise GrovercError("this is not an AIGER or a Bristol Fashion netlist", Place(name))
