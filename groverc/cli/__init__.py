"""The command line: arguments in, text out. Each command has a file, and does its work through the API."""

from __future__ import annotations

import codecs
import io
import os
import sys
from typing import Any

import click

from groverc import GrovercError, InternalError
from groverc.cli import compile, count, decode, draw, estimate, run, verify
from groverc.cli.command import SHARED_HELP
from groverc.cli.output import complain

# What a shell reports for a process that SIGINT or SIGPIPE has ended.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


class _Main(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Tighter than click's own layout, to fit one screen."""
        self.format_usage(ctx, formatter)
        formatter.write_text(self.help or "")
        self.format_commands(ctx, formatter)
        with formatter.section("Options of every command"):
            formatter.write_dl(SHARED_HELP)
        formatter.write(f"\n{self.epilog}\n")

    def invoke(self, ctx: click.Context) -> Any:
        """Every way of failing ends in its exit status, and none in a traceback."""
        sys.set_int_max_str_digits(0)
        if isinstance(sys.stdout, io.TextIOWrapper):
            codecs.register_error("groverc", _readably)
            sys.stdout.reconfigure(errors="groverc")
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes again at exit
            ctx.exit(_PIPE_CLOSED)
        except Exception as error:
            if os.environ.get("GROVERC_DEBUG"):
                raise
            complain(_as_ours(error))
            ctx.exit(2)


def _readably(error: UnicodeError) -> tuple[str, int]:
    """For a stream that lacks a character: a ket ends in >, and a user's own text is escaped."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].replace("⟩", ">")
    return text.encode("ascii", "backslashreplace").decode(), error.end


def _as_ours(error: Exception) -> GrovercError:
    if isinstance(error, GrovercError):
        return error
    if isinstance(error, MemoryError):
        return GrovercError("out of memory")
    if isinstance(error, OSError):
        return GrovercError(error.strerror or str(error))
    return InternalError(
        f"a fault in groverc itself: {type(error).__name__}: {error}",
        hint="please report it, with the traceback that GROVERC_DEBUG=1 shows",
    )


@click.group(
    cls=_Main,
    commands=[
        compile.command,
        run.command,
        count.command,
        verify.command,
        estimate.command,
        decode.command,
        draw.command,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
    options_metavar="[--version]",
    subcommand_metavar="COMMAND FILE [OPTIONS]",
    epilog="Example: groverc run -e 'var p, q: uint[4]' -e 'require p * q == 143'",
)
@click.version_option(package_name="groverc", message="groverc %(version)s")
def main() -> None:
    """Compile a predicate (.gq, CNF, OPB, a netlist; - is stdin) to a search."""
