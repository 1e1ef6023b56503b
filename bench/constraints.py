#!/usr/bin/env python3
"""Measures constraint solving, by the clock. `examples` and `workers` need SymPy, and `workers` two idle cores."""

import argparse
import random
from collections.abc import Iterator, Sequence

from measure import ROOT, Run, narrowcert, run_once, table

Row = Sequence[object]


def solve(text: str, answers: int, *flags: str) -> Run:
    """The quickest of three runs, each of which must give so many checked answers and lose no solver."""
    runs = [run_once([narrowcert(), "solve", "-", "--json", "--all", *flags], text) for _ in range(3)]
    for run in runs:
        *found, last = run.lines()
        if run.code != 0 or sum(line["checked"] for line in found) != answers or last["solver_failures"]:
            raise SystemExit(f"not {answers} checked answers: {run.output[-300:]}")
    return min(runs, key=lambda run: run.wall)


def row(name: str, run: Run) -> Row:
    return name, f"{run.lines()[-1]['solver_calls']}", f"{run.wall:.2f} s"


def examples() -> Iterator[Row]:
    goals = [("rlc", 1, 1), ("rlc", 2, 1), ("capacitor", 1, 2), ("capacitor", 2, 2), ("ballistic", 1, 2)]
    for name, number, answers in goals:
        parts = (ROOT / "papers-examples" / "marin" / f"{name}.nar").read_text().split("\n?-")
        yield row(f"`{name}.nar`, goal {number}", solve(f"{parts[0]}\n?-{parts[number]}", answers))


def linear() -> Iterator[Row]:
    """Random coefficients and right sides, so that the dense solution has some 300 digits above and below."""
    draw = random.Random(1)
    for name, others in [("5 unknowns each", 4), ("dense", 200)]:
        equations = []
        for i in range(200):
            unknowns = sorted({i, *draw.sample(range(200), others)})
            terms = (f"{draw.choice([-1, 1]) * draw.randint(1, 9)} * X{j}" for j in unknowns)
            equations.append(f"{' + '.join(terms)} = {draw.randint(-99, 99)}")
        run = solve(f"constraints.\n?- {', '.join(equations)}.\n", 1)
        if run.lines()[0]["conditional"]:
            raise SystemExit("the linear answer is not proved")
        yield row(f"200 linear equations, {name}", run)


def workers() -> Iterator[Row]:
    """Each branch is a forced oscillator of its own."""
    goal = (
        f"{' ∨ '.join(f'K = {k}' for k in range(2, 26))}, "
        r"(\t. deriv(deriv(F), t) + 2 * deriv(F, t) + (1 + K * K) * F(t)) = (\t. t * t * sin(t)), "
        "F(0) = 0, deriv(F, 0) = 1"
    )
    one, two = (solve(f"constraints.\n?- {goal}.\n", 24, "--workers", count) for count in "12")
    yield row("24 OR branches, 1 worker", one)
    yield row(f"24 OR branches, 2 workers: {one.wall / two.wall:.2f} times as fast", two)


def main() -> None:
    parts = {part.__name__: part for part in (examples, linear, workers)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; all by default")
    chosen = parser.parse_args().parts or list(parts)
    if unknown := [name for name in chosen if name not in parts]:
        parser.error(f"there is no part {unknown[0]}")
    table(["goal", "solver calls", "time"], (line for name in chosen for line in parts[name]()))


if __name__ == "__main__":
    main()
