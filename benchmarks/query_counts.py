"""Mean oracle calls of the adaptive searches beside the published bounds: the tables in docs/algorithms.md.

Run: python benchmarks/query_counts.py
"""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Sequence
from statistics import linear_regression, mean

import groverc

HEADINGS = (
    "N",
    "Unknown count, M = 1",
    "Unknown count, M = 16",
    "To reach the minimum",
    "Minimum, until it stops",
    "Collision, two-to-one",
)
WALK_HEADINGS = ("One walk over all inputs", "A run, one pair", "A run, two-to-one", "A run, no pair")


def _runs(bits: int, line: str, seeds: int, solutions: str | None = None) -> list[groverc.Result]:
    oracle = groverc.compile(groverc.parse(f"var x: uint[{bits}]\n{line}"))
    return [groverc.run(oracle, seed=seed, solutions=solutions) for seed in range(seeds)]


def measure(bits: int, seeds: int) -> tuple[list[tuple[float, float | None]], int]:
    """Each column's mean and bound, and how many runs ended without the right answer."""
    root, mask = math.sqrt(1 << bits), (1 << bits) // 3 * 2
    searches = {
        count: _runs(bits, f"require x ^ {mask} < {count}", 10 * seeds, solutions="unknown")
        for count in (1, 16)
    }
    minima = _runs(bits, f"minimize x ^ {mask}", seeds)
    collisions = _runs(bits, f"collide x ^ x[{bits - 1}] * {mask}", seeds)
    misses = sum(not run.solutions for runs in searches.values() for run in runs)
    misses += sum(run.solutions[:1] != [{"x": mask}] for run in minima)
    misses += sum(
        not run.collision or run.collision[0]["x"] ^ run.collision[1]["x"] != mask for run in collisions
    )
    to_minimum = 22.5 * root + 1.4 * bits**2
    return [
        *(
            (mean(run.oracle_calls for run in runs), 4.5 * root / count**0.5)
            for count, runs in searches.items()
        ),
        (mean(run.best.oracle_calls for run in minima if run.best), to_minimum),
        (mean(run.oracle_calls for run in minima), None),
        (mean(run.oracle_calls for run in collisions), None),
    ], misses


def measure_walk(bits: int, seeds: int) -> tuple[list[float], int]:
    """The mean of each of `WALK_HEADINGS`, and how many runs ended without the right answer."""
    top = (1 << bits) - 1
    one_pair, two_to_one, distinct = (
        groverc.Oracle(groverc.parse(f"var x: uint[{bits}]\ncollide {value}"))
        for value in (f"x * (x != {top})", "x >> 1", "x")
    )
    pairs, halves = (
        [groverc.run(oracle, walk=True, seed=seed) for seed in range(seeds)]
        for oracle in (one_pair, two_to_one)
    )
    none = groverc.run(distinct, walk=True)  # its calls do not depend on the seed
    misses = sum(run.collision != ({"x": 0}, {"x": top}) for run in pairs) + bool(none.collision)
    misses += sum(not run.collision or run.collision[0]["x"] ^ run.collision[1]["x"] != 1 for run in halves)
    means = [mean(run.oracle_calls for run in runs) for runs in (pairs, halves, [none])]
    return [groverc.estimate(one_pair, walk=True).oracle_calls, *means], misses


def print_walk_table(sizes: Sequence[int], seeds: int) -> None:
    print(
        "", _row(("N, with `--walk`", *WALK_HEADINGS)), "|---" + "|--:" * len(WALK_HEADINGS) + "|", sep="\n"
    )
    rows, misses = [], 0
    for bits in sizes:
        row, missed = measure_walk(bits, seeds)
        rows.append(row)
        misses += missed
        print(_row([f"2^{bits}", *(f"{calls:,.0f}" for calls in row)]), flush=True)
    _print_exponents(sizes, rows)
    print(f"\n{misses} of {(2 * seeds + 1) * len(rows):,} runs of the walk ended without the right answer.")


def _print_exponents(sizes: Sequence[int], rows: Sequence[Sequence[float]]) -> None:
    if len(rows) > 1:
        logs = [[math.log2(calls) for calls in column] for column in zip(*rows, strict=True)]
        print(_row(["Fitted exponent", *(f"{linear_regression(sizes, y).slope:.2f}" for y in logs)]))


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bits", type=int, nargs="+", default=[8, 12, 16, 20])
    parser.add_argument("--seeds", type=int, default=30, help="ten times as many for an unknown count")
    parser.add_argument("--walk-bits", type=int, nargs="*", default=[9, 12, 15, 18])
    arguments = parser.parse_args()
    print(_row(HEADINGS), "|---" + "|--:" * (len(HEADINGS) - 1) + "|", sep="\n")
    rows, misses = [], 0
    for bits in arguments.bits:
        row, missed = measure(bits, arguments.seeds)
        rows.append(row)
        misses += missed
        cells = [f"{calls:,.1f}" + (f" ({bound:,.0f})" if bound else "") for calls, bound in row]
        print(_row([f"2^{bits}", *cells]), flush=True)
    _print_exponents(arguments.bits, [[calls for calls, _ in row] for row in rows])
    print(f"\n{misses} of {22 * arguments.seeds * len(rows):,} runs ended without the right answer.")
    if arguments.walk_bits:
        print_walk_table(arguments.walk_bits, arguments.seeds)
    return int(any(bound and calls > bound for row in rows for calls, bound in row))


if __name__ == "__main__":
    sys.exit(main())
