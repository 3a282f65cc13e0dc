"""The `%%gq` cell magic, and displays for the classes that lie below the API and cannot name this package."""

from __future__ import annotations

import keyword
import sys
from typing import TYPE_CHECKING, Any

from groverc.errors import GrovercError

if TYPE_CHECKING:
    from groverc.api.oracle import Oracle

_USAGE = "%%gq [NAME] [-D NAME=VALUE] [--optimize GOAL] [--gates SET] [--max-qubits N]"
_BELOW_THE_API = (("groverc.logic.problem", "Problem"), ("groverc.circuit.cost", "Cost"))


class CellError(GrovercError):
    """Stops the notebook as any error does, but IPython shows only the diagnostic."""

    def _render_traceback_(self) -> list[str]:
        from groverc.api.display.text import printable

        return printable(str(self)).split("\n")


def _to_html(subject: Any) -> str:
    from groverc.api.display.markup import cost_html, problem_html
    from groverc.circuit.cost import Cost

    return cost_html(subject) if isinstance(subject, Cost) else problem_html(subject)


def register_displays() -> None:
    """Does nothing outside IPython. The classes go by name, so none is imported."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    if shell := get_shell and get_shell():
        for module, name in _BELOW_THE_API:
            shell.display_formatter.formatters["text/html"].for_type_by_name(module, name, _to_html)


def _read_line(line: str) -> dict[str, Any]:
    import shlex

    import click

    params = [
        click.Argument(["name"], required=False),
        click.Option(["-D", "params"], multiple=True),
        click.Option(["--optimize"]),
        click.Option(["--gates"]),
        click.Option(["--max-qubits"], type=int),
    ]
    try:
        command = click.Command("%%gq", params=params, add_help_option=False)
        options = command.make_context("%%gq", shlex.split(line)).params
    except (click.ClickException, ValueError) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        raise GrovercError(message, hint=f"the first line is {_USAGE}") from None
    name = options["name"]
    if name is not None and (not name.isidentifier() or keyword.iskeyword(name)):
        raise GrovercError(f"{name!r} cannot name a variable", hint=f"the first line is {_USAGE}")
    return options


def _compile_cell(line: str, cell: str) -> tuple[str, Oracle]:
    from groverc.api.oracle import compile
    from groverc.frontend import parse, parse_param

    options = _read_line(line)
    name, params = options.pop("name"), dict(map(parse_param, options.pop("params")))
    # The blank line stands for `%%gq`, so that line numbers are the editor's.
    problem = parse(f"\n{cell}", params=params, name=name or "<cell>", folder=".")
    given = {option: value for option, value in options.items() if value is not None}
    return name or "oracle", compile(problem, **given)


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext groverc` calls."""

    def gq(line: str, cell: str) -> Oracle:
        try:
            name, oracle = _compile_cell(line, cell)
        except GrovercError as error:
            found = error.diagnostic
            raise CellError(found.message, found.place, found.hint) from None
        shell.user_ns[name] = oracle
        return oracle

    gq.__doc__ = (
        f"{_USAGE}\n\nCompile the cell, and keep its Oracle in the variable NAME (by default `oracle`)."
    )
    gq._ipython_magic_no_var_expand = True  # type: ignore[attr-defined]  # a $ in a param is a dollar
    shell.register_magic_function(gq, "cell")
    register_displays()
