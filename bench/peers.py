#!/usr/bin/env python3
"""Runs the workloads in the engine `demand`, Maude and SWI-Prolog, compares the answers, and prints ratios.

It needs the Debian packages maude and swi-prolog-nox. It exits with 1 if a peer gives other answers.
"""

import argparse
import csv
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from measure import ROOT, Run, best, narrowcert, table

BENCH = ROOT / "bench"
# A peer that needs more processor time than this has not finished.
PATIENCE = 10
# A workload, its case in cases.tsv, and whether the answers are proved and checked.
ROWS = [
    ("nrev", "4096", False),
    ("tak", "27-16-8", False),
    ("fib", "32", False),
    ("last", "100000", False),
    ("half", "10000", False),
    ("queens", "8", False),
    ("nrev", "4096", True),
    ("tak", "27-16-8", True),
    ("fib", "32", True),
    ("last", "1000", True),
    ("last", "10000", True),
    ("last", "100000", True),
    ("half", "10000", True),
    ("permsort", "13", True),
    ("queens", "8", True),
    ("pyth", "20", True),
]
# The lines of Maude's output that hold an answer. It solves half for the number, not for its parity.
MAUDE_ANSWER = {"last": "E --> ", "half": "X --> ", "permsort": "Xs --> ", "queens": "Xs --> ", "pyth": "[XYZ] --> "}

Answers = list[list[str]]


@dataclass(frozen=True)
class Case:
    """A line of cases.tsv."""

    workload: str
    size: str
    nar: str
    maude: str
    prolog: str

    def file(self, suffix: str) -> Path:
        return BENCH / self.workload / f"{self.workload}.{suffix}"


@dataclass(frozen=True)
class Result:
    """A run that has finished, with its answers in order."""

    run: Run
    answers: Answers
    form: str = ""


def peano(goal: str) -> str:
    """Writes out each #N."""
    return re.sub(r"#(\d+)", lambda n: "s(" * int(n[1]) + "0" + ")" * int(n[1]), goal)


def leaves(term: str) -> list[str]:
    """The numbers and constants of a term in any of the three syntaxes."""
    term = re.sub(r"s\^(\d+)\(0\)", r"\1", term)
    term = re.sub(r"\b((?:s\()+)0", lambda n: str(len(n[1]) // 2), term)
    return [word for word in re.findall(r"\w+", term) if word not in ("cons", "nil", "triple")]


def ours(case: Case, checks: bool, runs: int) -> Result:
    flags = ["--json", "--all", "--max-memory", "6000", *([] if checks else ["--no-check"])]
    run = best([narrowcert(), "solve", str(case.file("nar")), case.nar, *flags], runs=runs)
    *found, last = run.lines() or [{}]
    if not last.get("complete") or last["calculus"] != "demand" or any(line["checked"] != checks for line in found):
        raise SystemExit(f"{case.workload} {case.size} has not run to its end: {last}")
    return Result(run, sorted(leaves(line["answer"]["R"]) for line in found))


def maude_answers(case: Case, output: str) -> Answers:
    prefix = MAUDE_ANSWER.get(case.workload, r"result \w+: ")
    found = (re.findall(f"^{prefix}(.*)", part, re.MULTILINE) for part in output.split("\nSolution "))
    answers = sorted(leaves(" ".join(lines)) for lines in found if lines)
    return [[("even", "odd")[int(n) % 2]] for [n] in answers] if case.workload == "half" else answers


@cache
def maude(case: Case, runs: int) -> Result | None:
    """The faster of Maude's two forms: with the successor as it is, and with the attribute `iter`."""
    plain, results = case.file("maude").read_text(), []
    for form, text in [("", plain), (" (`iter`)", re.sub(r"(op s :.*)ctor", r"\1ctor iter", plain))]:
        with tempfile.NamedTemporaryFile("w", suffix=".maude") as file:
            file.write(text)
            file.flush()
            command = ["maude", "-no-banner", "-no-wrap", "-batch", file.name]
            run = best(command, f"{peano(case.maude)}\n", runs, PATIENCE)
        if run.code == 0:
            results.append(Result(run, maude_answers(case, run.output), form))
    return min(results, key=lambda result: result.run.cpu, default=None)


@cache
def prolog(case: Case, runs: int) -> Result | None:
    goal = f"forall(({peano(case.prolog)}), (write(R), nl))"
    run = best(["swipl", "-O", "--stack-limit=1g", "-g", goal, "-t", "halt", str(case.file("pl"))], "", runs, PATIENCE)
    return Result(run, sorted(map(leaves, run.output.splitlines()))) if run.code == 0 else None


def figures(result: Result) -> str:
    return f"{result.run.cpu:.3f} s, {result.run.mib:,.0f} MiB{result.form}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help="default: all")
    parser.add_argument("--runs", type=int, default=3, help="take the best of so many runs (default: 3)")
    arguments = parser.parse_args()
    with (BENCH / "cases.tsv").open() as file:
        cases = {(row[0], row[1]): Case(*row) for row in csv.reader(file, delimiter="\t")}
    if unknown := set(arguments.workloads) - {row[0] for row in ROWS}:
        parser.error(f"there is no workload {min(unknown)}")
    if not (shutil.which("maude") and shutil.which("swipl")):
        parser.error("install the peers first: apt-get install maude swi-prolog-nox")
    differing = []

    def rows() -> Iterator[Sequence[str]]:
        for workload, size, checks in ROWS:
            if arguments.workloads and workload not in arguments.workloads:
                continue
            case = cases[workload, size]
            own = ours(case, checks, arguments.runs)
            row = [f"{workload} {size}", "checked" if checks else "`--no-check`", figures(own)]
            for peer in (maude, prolog):
                if (theirs := peer(case, arguments.runs)) is None:
                    row += ["does not finish", ""]
                    continue
                if theirs.answers != own.answers:
                    differing.append(f"{workload} {size}: {peer.__name__} has {theirs.answers}, not {own.answers}")
                row += [figures(theirs), f"{own.run.cpu / theirs.run.cpu:.3f}, {own.run.mib / theirs.run.mib:.1f}"]
            yield row

    table(["work", "mode", "narrowcert", "Maude", "ratios", "SWI-Prolog", "ratios"], rows())
    sys.exit("\n".join(differing) or 0)


if __name__ == "__main__":
    main()
