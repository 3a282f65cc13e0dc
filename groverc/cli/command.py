"""What all commands share: the problem, the options that shape its circuit, and a help page of one screen."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import click

import groverc
from groverc.activity import activity
from groverc.cli.output import complain, progress_bar, status_line
from groverc.options import CompileOptions, Option, SearchOptions, declared

_DECLARED = declared(CompileOptions) | declared(SearchOptions)
SHARED_HELP = [
    ("-e TEXT, -D NAME=VALUE", "A line in place of FILE; a param's value."),
    ("--json", "Print JSON."),
    *(option.help for option in _DECLARED.values() if option.help),
]


class SharedOption(click.Option):
    """Completed by the shell like any other, but explained only in `groverc --help`."""

    def get_help_record(self, ctx: click.Context) -> None:
        return None


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _any_number(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> int | Fraction | None:
    if text is None:
        return None
    if not re.fullmatch(r"\s*[-+]?[\d_./]+\s*", text):
        raise click.BadParameter(f"{text!r} is not a number such as 12, 3.50 or 1/3.")
    try:
        return Fraction(text) if set(text) & set("./") else int(text)
    except (ValueError, ZeroDivisionError):
        raise click.BadParameter(f"{text!r} is not a number such as 12, 3.50 or 1/3.") from None


def _shared_option(name: str, option: Option) -> SharedOption:
    def number_or_word(ctx: click.Context, _: click.Parameter, text: str | None) -> int | str | None:
        try:
            return text if text is None or text in option.words else int(text)
        except ValueError:
            words = " nor ".join(map(repr, option.words))
            raise click.BadParameter(f"{text!r} is neither a whole number nor {words}.") from None

    if option.takes is Fraction:
        return SharedOption([_flag(name)], callback=_any_number)
    if option.takes is bool:
        return SharedOption([_flag(name)], is_flag=True)
    if option.takes is str:
        return SharedOption([_flag(name)], type=click.Choice(option.words))
    if option.words:
        return SharedOption([_flag(name)], callback=number_or_word)
    return SharedOption([_flag(name)], type=option.takes)


def shared_options() -> list[SharedOption]:
    return [
        SharedOption(["-e", "text"], multiple=True),
        SharedOption(["-D", "params"], multiple=True),
        SharedOption(["--json", "as_json"], is_flag=True),
        *(_shared_option(name, option) for name, option in _DECLARED.items() if option.takes),
    ]


@dataclass(frozen=True)
class Shared:
    """The shared arguments, read."""

    file: str | None
    oracle: groverc.Oracle
    search: dict[str, Any]
    """Those keywords of `Oracle.search` that were given."""
    as_json: bool

    def unused(self, *used: str) -> list[str]:
        """A note for each search option that was given but is not among those used."""
        return [f"{_flag(name)} has no effect here" for name in self.search if name not in used]


class Command(click.Command):
    """Its function gets a `Shared` and its own options, and returns the exit status."""

    def __init__(self, name: str, params: list[click.Parameter], **settings: Any) -> None:
        file = click.Argument(["file"], required=False, type=click.Path(allow_dash=True, readable=False))
        super().__init__(name, params=[file, *params, *shared_options()], **settings)

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [
            "FILE",
            *(str(p.name).upper() for p in self.params[1:] if isinstance(p, click.Argument)),
            "[OPTIONS]",
        ]

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Also, as explained by `groverc --help`"):
            # A character that the wrapper does not break at stands in for the hyphen.
            names = " ".join(option.opts[0].replace("-", "_") for option in shared_options())
            indent = " " * formatter.current_indent
            formatter.write(click.wrap_text(names, formatter.width, indent, indent).replace("_", "-") + "\n")
        formatter.write(f"\nExample: {self.epilog}\n")

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            if error.option_name == "--target" and any(param.name == "backend" for param in self.params):
                message = "--target belongs to `groverc compile`. Did you mean --backend?"
                raise click.UsageError(message, ctx) from None
            raise

    @status_line()
    def invoke(self, ctx: click.Context) -> None:
        own = dict(ctx.params)

        def given(group: type) -> dict[str, Any]:
            values = {name: own.pop(name, None) for name in declared(group)}
            return {name: value for name, value in values.items() if value is not None and value is not False}

        file = own.pop("file")
        problem = _read_problem(file, own.pop("text"), own.pop("params"))
        for warning in problem.warnings:
            complain(warning)
        oracle = groverc.Oracle(problem, **given(CompileOptions))
        shared = Shared(file, oracle, given(SearchOptions), own.pop("as_json"))
        assert self.callback is not None
        ctx.exit(self.callback(shared, **own))


def _read_problem(file: str | None, lines: tuple[str, ...], settings: tuple[str, ...]) -> groverc.Problem:
    if (file is None) == (not lines):
        raise click.UsageError(
            "Give either a FILE (- for standard input) or -e TEXT.", click.get_current_context()
        )
    params = dict(map(groverc.parse_param, settings))
    reading = activity("reading the problem")
    if file is None:
        return reading(groverc.parse)("\n".join(lines), params=params, name="<text>", folder=".")
    if file == "-":
        data = sys.stdin.buffer.read(groverc.Limits.from_environment().max_bytes + 1)
        return reading(groverc.load_bytes)(data, "<stdin>", params=params, folder=".")
    return reading(groverc.load)(file, params=params)


def complete_backend(*extra: str) -> Callable[[click.Context, click.Parameter, str], list[str]]:
    """Backends are plug-ins, so their names are looked up only when the shell asks."""
    return lambda ctx, option, typed: [
        name for name in (*extra, *groverc.backend_names()) if name.startswith(typed)
    ]


backend_option = click.option(
    "--backend",
    metavar="NAME",
    shell_complete=complete_backend("builtin"),
    help="builtin (default), braket, cirq, qiskit or pennylane.",
)
device_option = click.option(
    "--device", metavar="NAME", help="Hardware or a noisy model, such as fake_torino."
)
seed_option = click.option("--seed", type=int, metavar="S", help="Makes the result repeatable.")
force_option = click.option("--force", is_flag=True, help="Sweep every input, however long that takes.")
walk_option = click.option("--walk", is_flag=True, help="Use Ambainis's walk for `collide`.")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Sweep on a Dask cluster.")


@contextmanager
def sweeping(scheduler: str | None) -> Iterator[dict[str, Any]]:
    """The `executor` and `progress` keywords of the API."""
    with ExitStack() as stack:
        executor = None if scheduler is None else stack.enter_context(groverc.scheduler_executor(scheduler))
        yield {"executor": executor, "progress": stack.enter_context(progress_bar())}
