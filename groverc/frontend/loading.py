"""The front doors: a text, a file or a stream's bytes, in any of the formats."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from groverc.collector import rare_collections
from groverc.errors import GrovercError, LimitError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers import files, formats
from groverc.frontend.source import Source
from groverc.frontend.values import NOTHING
from groverc.logic.problem import Problem

Params = Mapping[str, Any] | None
Folder = str | os.PathLike[str] | None
_SUFFIXES = formats.PROBLEM_SUFFIXES
_FILE_NAME = re.compile(rf"[^\n#;]{{1,400}}({'|'.join(map(re.escape, _SUFFIXES))})(\.gz)?", re.IGNORECASE)


@rare_collections()
def parse(
    text: str,
    *,
    params: Params = None,
    name: str = "<text>",
    folder: Folder = None,
    limits: Limits | None = None,
) -> Problem:
    """The problem that a text states: a .gq program, a bare formula, CNF, WCNF, OPB or an ASCII netlist.

    `params` overrides the program's `param` lines. The program can read files only if `folder` is given.
    """
    if not isinstance(text, str):
        raise GrovercError(
            f"parse() takes a string, not {type(text).__name__}", hint="read a file with load()"
        )
    limits = limits or Limits.from_environment()
    if len(text) > limits.max_bytes:
        raise limits.refusal("max_bytes", "the text", Place(name))
    if name == "<text>" and _FILE_NAME.fullmatch(text):
        raise GrovercError(
            f"{text!r} is the name of a file, not the text of a problem",
            hint=f"read the file with groverc.load({text!r}), or name it on the command line",
        )
    text = files.tidy(text)
    found = formats.by_content(text) or formats.by_suffix(name) or formats.GQ
    if found is not formats.GQ:
        return _other_format(found, text, name, params, limits)
    from groverc.frontend.interpreter import toplevel  # the parser is slow to import

    try:
        m = toplevel.start(Source(name, text), limits, None if folder is None else Path(folder))
    except GrovercError:
        if re.search(r"(?m)^[^\S\n]*+(var|require) ", text) or not (other := formats.last_resort(text, name)):
            raise
    else:
        return toplevel.run(m, params or {})
    return _other_format(other, text, name, params, limits)


def _other_format(found: formats.Format, text: str, name: str, params: Params, limits: Limits) -> Problem:
    if found.netlist:
        return _netlist_problem(text.encode(errors="replace"), name, params, limits)
    if not found.problem:
        raise GrovercError(f"this is {found.title}, not a problem", Place(name), found.hint)
    _refuse_params(params, name)
    return found.problem(text, name, limits)


def load(path: str | os.PathLike[str], *, params: Params = None, limits: Limits | None = None) -> Problem:
    """The problem in a .gq, CNF, WCNF, OPB, AIGER, BLIF, PLA or Bristol Fashion file, gzipped or not."""
    limits = limits or Limits.from_environment()
    data = files.read(Path(path), limits, _SUFFIXES)
    return load_bytes(data, os.fspath(path), params=params, folder=Path(path).parent, limits=limits)


def load_bytes(
    data: bytes,
    name: str = "<stdin>",
    *,
    params: Params = None,
    folder: Folder = None,
    limits: Limits | None = None,
) -> Problem:
    """Like `load`, for the contents of a file."""
    limits = limits or Limits.from_environment()
    data = files.unpacked(data, name, limits)
    if formats.is_binary_aiger(data):
        return _netlist_problem(data, name, params, limits)
    return parse(files.decode(data, name), params=params, name=name, folder=folder, limits=limits)


@rare_collections()
def _netlist_problem(data: bytes, name: str, params: Params, limits: Limits) -> Problem:
    _refuse_params(params, name)
    return formats.read_netlist(data, name, limits).problem(name, limits)


def _refuse_params(params: Params, name: str) -> None:
    if params:
        raise GrovercError(
            f"the file has no param {next(iter(params))!r}", Place(name), "only .gq files have params"
        )


def parse_param(text: str) -> tuple[str, Any]:
    """The name and value of `NAME=VALUE`. A value that is no constant expression is a string."""
    from groverc.frontend.interpreter import toplevel

    name, equals, written = (part.strip() for part in text.partition("="))
    if not equals or not name.isidentifier():
        raise GrovercError(f"a param is set as NAME=VALUE, not as {text!r}", hint="for example, -D n=8")
    try:
        m = toplevel.start(Source(f"-D {name}", written), Limits.from_environment())
        has_comment = "#" in written and written[0] not in "\"'[("
        value = NOTHING if has_comment else toplevel.constant(m)
    except LimitError:
        raise
    except GrovercError:
        value = NOTHING
    return name, written if value is NOTHING else value
