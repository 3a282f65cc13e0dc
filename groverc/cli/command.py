"""What all commands share: the problem, the options that shape its circuit, and a help page of one screen."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import click

import groverc
from groverc.activity import activity
from groverc.cli.output import complain, progress_bar, status_line

_ORACLE_OPTIONS = ("optimize", "gates", "max_qubits", "method", "threshold")
_SEARCH_OPTIONS = ("solutions", "iterations", "exact", "at_least", "start")


class SharedOption(click.Option):
    """Completed by the shell like any other, but explained only in `groverc --help`."""

    def get_help_record(self, ctx: click.Context) -> None:
        return None


def _solutions(ctx: click.Context, option: click.Parameter, text: str | None) -> int | str | None:
    if text is None or text == "unknown":
        return text
    try:
        return int(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither a whole number nor 'unknown'.") from None


def shared_options() -> list[SharedOption]:
    def option(*names: str, **settings: Any) -> SharedOption:
        return SharedOption(names, **settings)

    def choice(name: str, choices: str) -> SharedOption:
        return option(name, type=click.Choice(choices.split()))

    return [
        option("-e", "text", multiple=True),
        option("-D", "params", multiple=True),
        option("--json", "as_json", is_flag=True),
        choice("--optimize", "cx t qubits depth"),
        choice("--gates", "native toffoli clifford+t"),
        option("--max-qubits", type=int),
        choice("--method", "synthesis literal table"),
        option("--threshold", type=int),
        option("--solutions", callback=_solutions),
        option("--iterations", type=int),
        option("--exact", is_flag=True),
        option("--at-least", type=int),
        choice("--start", "uniform domain"),
    ]


SHARED_HELP = [
    ("-e TEXT, -D NAME=VALUE", "A line in place of FILE; a param's value."),
    ("--json", "Print JSON."),
    ("--optimize GOAL", "cx (default), t, qubits or depth."),
    ("--gates SET", "native (default), toffoli or clifford+t."),
    ("--max-qubits N", "A bound on the width of the whole circuit."),
    ("--solutions M, --iterations K", "Set these numbers. M may be 'unknown'."),
    ("--exact, --at-least M", "Always succeed; suit M or more solutions."),
    ("--start domain, --threshold V", "Only valid values; only better than V."),
    ("--method literal|table", "Build it as written; or from the answers."),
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
        return [f"--{name.replace('_', '-')} has no effect here" for name in self.search if name not in used]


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

        def given(names: tuple[str, ...]) -> dict[str, Any]:
            values = {name: own.pop(name) for name in names}
            return {name: value for name, value in values.items() if value is not None and value is not False}

        file = own.pop("file")
        problem = _read_problem(file, own.pop("text"), own.pop("params"))
        for warning in problem.warnings:
            complain(warning)
        oracle = groverc.Oracle(problem, **given(_ORACLE_OPTIONS))
        shared = Shared(file, oracle, given(_SEARCH_OPTIONS), own.pop("as_json"))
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
    help="builtin (default), cirq, qiskit or pennylane.",
)
device_option = click.option(
    "--device", metavar="NAME", help="Hardware or a noisy model, such as fake_torino."
)
seed_option = click.option("--seed", type=int, metavar="S", help="Makes the result repeatable.")
force_option = click.option("--force", is_flag=True, help="Sweep every input, however long that takes.")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Sweep on a Dask cluster.")


@contextmanager
def sweeping(scheduler: str | None) -> Iterator[dict[str, Any]]:
    """The `executor` and `progress` keywords of the API."""
    with ExitStack() as stack:
        executor = None if scheduler is None else stack.enter_context(groverc.scheduler_executor(scheduler))
        yield {"executor": executor, "progress": stack.enter_context(progress_bar())}
