#!/usr/bin/env python3
"""Times higher-order programs with the prelude, and the same programs specialised by hand. Every answer is checked."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from measure import ROOT, Run, best, narrowcert, table

SHARED = r"""import prelude.
random(0, _) -> [].
random(N, X) -> [X | random(N - 1, X * 75 mod 65537)] if N > 0.
total([]) -> 0.
total([X | Xs]) -> X + total(Xs).
"""
QUICKSORT = r"""
sort([]) -> [].
sort([X | Xs]) -> sort(filter((< X), Xs)) ++ [X | sort(filter((>= X), Xs))].
"""
QUICKSORT_BY_HAND = r"""
below(_, []) -> [].
below(P, [X | Xs]) -> if X < P then [X | below(P, Xs)] else below(P, Xs).
above(_, []) -> [].
above(P, [X | Xs]) -> if X >= P then [X | above(P, Xs)] else above(P, Xs).
sort([]) -> [].
sort([X | Xs]) -> sort(below(X, Xs)) ++ [X | sort(above(X, Xs))].
"""
FOLD = r"fold(Xs) -> foldr(\x y. x + y, 0, Xs)."
FOLD_BY_HAND = "fold(Xs) -> total(Xs)."
PAIRS = [
    ("quicksort of 10,000 integers", QUICKSORT, QUICKSORT_BY_HAND, "length(sort(random(10000, 1)))"),
    ("`foldr` of a λ over 100,000 integers", FOLD, FOLD_BY_HAND, "fold([1 .. 100000])"),
]


def solve(file: Path, *goal: str, runs: int = 3) -> Run:
    run = best([narrowcert(), "solve", str(file), *goal, "--json"], runs=runs)
    if not run.lines()[0].get("checked"):
        raise SystemExit(f"{file.name} has no checked answer")
    return run


def rows(file: Path) -> Iterator[Sequence[str]]:
    def solve_text(program: str, goal: str, runs: int = 3) -> Run:
        file.write_text(program)
        return solve(file, goal, runs=runs)

    for name, general, special, goal in PAIRS:
        ours, by_hand = (solve_text(SHARED + rules, goal) for rules in (general, special))
        if ours.lines()[0]["answer"] != by_hand.lines()[0]["answer"]:
            raise SystemExit(f"{name}: the two programs differ")
        yield name, f"{ours.cpu:.2f} s", f"{by_hand.cpu:.2f} s", f"{ours.cpu / by_hand.cpu:.1f}"
    yield "send + more = money", f"{solve(ROOT / 'examples/programs/send-more-money.nar').cpu:.2f} s", "", ""
    unused, without = (solve_text(f"{start}f(a) -> b.", "f(a) == R", runs=20) for start in ("import prelude.\n", ""))
    yield "one rule and an unused prelude", f"{unused.cpu * 1000:.0f} ms", f"{without.cpu * 1000:.0f} ms", ""


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        table(["work", "time", "by hand", "ratio"], rows(Path(name) / "program.nar"))


if __name__ == "__main__":
    main()
