"""Runs the sections that are asked for, and rewrites their tables in the docs."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

from benchmarks import cipher_table, contests, cost, machines, netlists, proofs, simulator, speed, t_count
from benchmarks.public_data import PublicData
from benchmarks.report import splice
from benchmarks.tools import ROOT
from groverc import GrovercError

PAGE = ROOT / "docs" / "benchmarks.md"
SELF_CONTAINED = {
    "cost": cost.measure,
    "speed": speed.measure,
    "simulator": simulator.measure,
    "contests": contests.measure,
    "machines": machines.measure,
    "proofs": proofs.measure,
}
ON_PUBLIC_DATA = {"t-count": t_count, "netlists": netlists}
SECTIONS = [*SELF_CONTAINED, "ciphers", *ON_PUBLIC_DATA]


def run(sections: list[str], folder: str | None, page: Path) -> None:
    for section in sections:  # fail now rather than after minutes of measuring
        splice(page.read_text("utf-8"), section, "")
        if folder and section in ON_PUBLIC_DATA:
            PublicData(Path(folder)).require(ON_PUBLIC_DATA[section].FILES)
    for section in sections:
        start = time.perf_counter()
        if section in SELF_CONTAINED:
            report = SELF_CONTAINED[section]()
        elif section == "ciphers":
            report = cipher_table.measure(PublicData(Path(folder)) if folder else None)
        elif folder:
            report = ON_PUBLIC_DATA[section].measure(PublicData(Path(folder)))
        else:
            print(f"{section}: left as it is; it needs --data FOLDER", file=sys.stderr)
            continue
        text = "\n\n".join(report.paragraphs)
        print(text, end="\n\n", flush=True)
        page.write_text(splice(page.read_text("utf-8"), section, text), "utf-8")
        for met, target in report.targets:
            print(f"{section}: {'met' if met else 'MISSED'}: {target}", file=sys.stderr)
        print(f"{section}: done in {time.perf_counter() - start:.0f} s", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)} (default: all)"
    )
    parser.add_argument(
        "--data",
        metavar="FOLDER",
        default=os.environ.get("GROVERC_PUBLIC_DATA"),
        help="the public files that t-count, netlists and one figure of ciphers read "
        "(default: $GROVERC_PUBLIC_DATA)",
    )
    parser.add_argument(
        "--page", type=Path, default=PAGE, help="the page to rewrite (default: docs/benchmarks.md)"
    )
    options = parser.parse_args(arguments)
    if unknown := [section for section in options.sections if section not in SECTIONS]:
        parser.error(f"no section {unknown[0]!r}; there are {', '.join(SECTIONS)}")
    try:
        run(options.sections or SECTIONS, options.data, options.page)
    except (GrovercError, OSError, ValueError, subprocess.CalledProcessError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")


if __name__ == "__main__":
    main()
