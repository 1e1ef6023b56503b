#!/usr/bin/env python3
"""Measures runs and trees of runs: the size of a long run, the cost of `--complete`, and many answers."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from measure import ROOT, Run, best, narrowcert, table

SEARCHES = [("queens", "queens(8) == R"), ("permsort", "sort(down(13)) == R"), ("pyth", "pyth(20) == R")]


def solve(program: Path, goal: str, *flags: str, runs: int = 3) -> Run:
    run = best([narrowcert(), "solve", str(program), goal, "--json", *flags], runs=runs)
    if run.code != 0 or not run.lines()[-1]["complete"]:
        raise SystemExit(f"{goal} has not run to its end")
    return run


def workload(name: str) -> Path:
    return ROOT / "bench" / name / f"{name}.nar"


def long_runs(folder: Path) -> Iterator[Sequence[str]]:
    for exponent in (12, 13):
        goal = f"bench(pow(2, {exponent})) == R"
        solved = solve(workload("nrev"), goal, "--compact", "--certs", str(folder), runs=1)
        certificate = folder / "1-1.json"
        checked = best([narrowcert(), "check", str(certificate)], runs=1)
        if checked.code != 0:
            raise SystemExit(f"the run of {goal} is not accepted")
        figures = [f"{run.cpu:.2f} s, {run.mib:.0f} MiB" for run in (solved, checked)]
        size = f"{certificate.stat().st_size / 1000:.0f} kB"
        yield f"nrev {2**exponent}", f"{solved.lines()[0]['steps']:,}", *figures, size


def searches() -> Iterator[Sequence[str]]:
    for name, goal in SEARCHES:
        claimed = solve(workload(name), goal, "--all", runs=5)
        proved = solve(workload(name), goal, "--complete", runs=5)
        if not proved.lines()[-1]["proved_complete"]:
            raise SystemExit(f"{goal} is not proved complete")
        yield f"`{goal}`", f"{claimed.cpu:.3f} s", f"{proved.cpu:.3f} s", f"{proved.cpu / claimed.cpu:.1f}"


def facts(folder: Path) -> Iterator[Sequence[str]]:
    for count in (1000, 4000, 16000, 64000):
        program = folder / "facts.nar"
        program.write_text("".join(f"edge(n{i}, n{i + 1}) -> true.\n" for i in range(count)))
        runs = [solve(program, "edge(X, Y) == true", flag) for flag in ("--all", "--complete")]
        yield f"{count:,}", *(f"{run.cpu:.3f} s" for run in runs)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        table(["work", "steps", "`solve --compact`", "`check`", "JSON"], long_runs(Path(name)))
        table(["goal", "`--all`", "`--complete`", "ratio"], searches())
        table(["facts", "`--all`", "`--complete`"], facts(Path(name)))


if __name__ == "__main__":
    main()
