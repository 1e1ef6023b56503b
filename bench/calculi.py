#!/usr/bin/env python3
"""Measures the paper calculi. `elpi` needs Elpi and `last` needs Maude; both are Debian packages."""

import argparse
import tempfile
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from measure import ROOT, Run, best, narrowcert, table

Row = Sequence[object]
EXAMPLES = ROOT / "papers-examples"
ADD = "add(0, Y) -> Y. add(s(X), Y) -> s(add(X, Y))."


def rules_of(path: Path) -> str:
    """A file without its goals."""
    return path.read_text().split("\n?-")[0]


def solve(program: str, goal: str, *flags: str, runs: int = 3) -> Run:
    """Solves a goal, and insists on a checked answer."""
    run = best([narrowcert(), "solve", "-", "--json", *flags], f"{program}\n?- {goal}.\n", runs)
    if run.code != 0 or not run.lines()[0]["checked"]:
        raise SystemExit(f"no checked answer for {goal[:60]} with {' '.join(flags)}: {run.output[-300:]}")
    return run


def milliseconds(run: Run) -> str:
    return f"{run.cpu * 1000:,.0f} ms"


def g_n(elements: list[int], calculus: str) -> Run:
    """The goal of Nakahara, Middeldorp and Ida 1995, §7, for a list."""
    program = rules_of(EXAMPLES / "nakahara-middeldorp-ida" / "table-1.nar")
    run = solve(
        program, f"map F {elements} = {[2 * x + 1 for x in elements]}", "--calculus", calculus, "--answers", "1"
    )
    if run.lines()[0]["answer"] != {"F": "compose(s, double)"}:
        raise SystemExit(f"the first answer is {run.lines()[0]['answer']}")
    return run


def table_1() -> None:
    """Table 1 of Nakahara, Middeldorp and Ida 1995, beside the paper's figures."""
    paper = {
        "oinc": [(73, 3800), (136, 5448), (210, 7401), (295, 8799), (391, 10769)],
        "nca": [(42, 120), (77, 179), (118, 250), (165, 305), (218, 380)],
    }

    def rows() -> Iterator[Row]:
        for calculus, figures in paper.items():
            for n, (steps, time) in enumerate(figures, 1):
                runs = [g_n(list(range(n, -1, -1)), calculus), g_n([*range(n + 1, 2, -1), 1, 0], calculus)]
                ours = [f"{run.lines()[0]['steps']} steps, {milliseconds(run)}" for run in runs]
                yield f"`{calculus}`", n, f"{steps} steps, {time:,} ms", *ours

    table(["calculus", "n", "the paper", "Gₙ", "Gₙ₊₁ without the element 2"], rows())


def synthesis() -> None:
    """The first answer of goals that ask for a function."""
    program, goal = (EXAMPLES / "marin" / "fusion.nar").read_text().split("\nexpect")[0].split("\n?-")
    runs = {f"G{n} in `nca`": g_n(list(range(n, -1, -1)), "nca") for n in (5, 20)}
    runs["fusion in `ln3`"] = solve(program, goal.rstrip("."), "--answers", "1")
    rows = (
        (name, f"{run.lines()[-1]['steps']:,}", milliseconds(run), f"{run.mib:.0f} MiB") for name, run in runs.items()
    )
    table(["goal", "steps searched", "time", "memory"], rows)


def scaling() -> None:
    """Ten times the input, with solving, checking and printing."""

    def rows() -> Iterator[Row]:
        for goal, flags in [
            ("add(s^n(0), 0) == X", ["--calculus", "clnc"]),
            ("add(s^n(0), 0) = s^n(0)", ["--calculus", "lnc", "--search", "dfs", "--answers", "1"]),
        ]:
            runs = [solve(ADD, goal.replace("^n", f"^{n}"), *flags) for n in (10**4, 10**5, 10**6)]
            growth = max(max(large.cpu / small.cpu, large.mib / small.mib) for small, large in pairwise(runs))
            yield (
                f"`{goal}` in `{flags[1]}`",
                *(f"{run.cpu:.2f} s, {run.mib:.0f} MiB" for run in runs),
                f"{growth:.1f}×",
            )

    table(["goal", "n = 10⁴", "n = 10⁵", "n = 10⁶", "worst growth"], rows())


def start_up() -> None:
    """Whole runs of small examples."""
    names = ["crwl/merge.nar", "marin/example-2.nar", "hanus-prehofer/leq.nar"]
    runs = ((name, best([narrowcert(), "solve", str(EXAMPLES / name), "--answers", "4"], runs=10)) for name in names)
    table(["file", "time"], ((f"`{name}`", milliseconds(run)) for name, run in runs))


def refinements() -> None:
    """The whole search space of each member of the LN_ff family, in rule applications."""
    calculi = ["lnff", "ln1", "ln1-ev", "ln2", "ln3", "ln4"]
    program = f"{ADD} first(X, Y) -> X. id(X) -> X."
    goals = [
        "add(X, Y) = s(s(0))",
        "add(s(0), add(s(0), X)) |> s(s(s(0)))",
        "first(X, id(id(id(0)))) |> Y",
        "(\\x. add(s(0), F(x))) = (\\x. s(s(x)))",
        "first(s(0), add(X, X)) = add(Y, s(0))",
        "id(Y(X)) |> 0",
    ]

    def space(goal: str, calculus: str) -> str:
        goal = goal.replace(" = ", " == ").replace("|>", ">>") if calculus == "ln4" else goal
        command = [narrowcert(), "solve", "-", goal, "--json", "--all", "--max-steps", "100000", "--calculus", calculus]
        last = best([*command, "--no-check"], program, runs=1).lines()[-1]
        return f"{last['steps']:,}" if last["status"] == "exhausted" else "over 100,000"

    rows = ([f"`{goal}`".replace("|", "\\|"), *(space(goal, calculus) for calculus in calculi)] for goal in goals)
    table(["goal", *(f"`{calculus}`" for calculus in calculi)], rows)


def balanced(leaf: Callable[[int], str], first: int, count: int) -> str:
    """A balanced tree of pairs, in a syntax that narrowcert and Elpi share."""
    if count == 1:
        return f"({leaf(first)})"
    return f"(p {balanced(leaf, first, count // 2)} {balanced(leaf, first + count // 2, count - count // 2)})"


def elpi() -> None:
    """Pattern unification under three binders, beside Elpi. Both read the problem as text."""
    problems: dict[str, Callable[[int], tuple[str, str]]] = {
        "n flex-rigid pairs": lambda n: (
            balanced(lambda i: f"F{i} y x", 0, n),
            balanced(lambda i: f"p x (G{i} y z)", 0, n),
        ),
        "one variable, n leaves": lambda n: ("F y x", balanced(lambda i: "xy"[i % 2] if i % 3 else "G x z", 0, n)),
    }

    def rows() -> Iterator[Row]:
        for name, problem in problems.items():
            for n in (10**2, 10**3, 10**4, 10**5):
                s, t = problem(n)
                ours = solve("", f"(\\x y z. {s}) = (\\x y z. {t})", "--calculus", "preunify")
                with tempfile.NamedTemporaryFile("w", suffix=".elpi") as file:
                    file.write(f'main :- (x\\ y\\ z\\ {s}) = (x\\ y\\ z\\ {t}), print "unified".\n')
                    file.flush()
                    theirs = best(["elpi", "-no-tc", "-test", file.name], runs=1 if n > 1000 else 3)
                peer = (
                    [milliseconds(theirs), f"{ours.cpu / theirs.cpu:.2f}"]
                    if "unified" in theirs.output
                    else ["fails", ""]
                )
                yield name, f"{n:,}", milliseconds(ours), *peer

    table(["problem", "n", "`preunify`", "Elpi", "ratio"], rows())


def last() -> None:
    """The last of 1,000 elements by solving append(Xs, [X]) == L, beside Maude's narrowing."""
    folder = ROOT / "bench" / "last"
    program = "\n".join(line for line in rules_of(folder / "last.nar").splitlines() if " if " not in line)
    ten, three = ("s(" * n + "0" + ")" * n for n in (10, 3))
    command = f"vu-narrow app(Xs, cons(E, nil), list(pow({ten}, {three}))) =>! ok .\n"
    maude = best(["maude", "-no-banner", "-no-wrap", "-batch", str(folder / "last.maude")], command)
    if "E --> b" not in maude.output:
        raise SystemExit("Maude has not found the element")
    rows: list[Row] = [("Maude", milliseconds(maude), "")]
    for calculus in ("needed", "lnt"):
        run = solve(program, "append(Xs, [X]) == list(pow(10, 3))", "--calculus", calculus, "--all")
        if [line["answer"]["X"] for line in run.lines()[:-1]] != ["b"]:
            raise SystemExit(f"{calculus} has not found the element")
        rows.append((f"`{calculus}`, checked", milliseconds(run), f"{maude.cpu / run.cpu:.0f}×"))
    table(["solver", "time", "times as fast as Maude"], rows)


def trees() -> None:
    """A whole run of `needed` on a function with 10,000 rules."""
    programs = {
        "constants": "".join(f"f(c{i}) -> ok.\n" for i in range(10**4)),
        "four digits": "".join(f"f(n({', '.join(f'{i:04}')})) -> ok.\n" for i in range(10**4)),
    }
    runs = (
        (name, solve(program, "f(X) |> ok", "--calculus", "needed", "--answers", "1", "--search", "dfs"))
        for name, program in programs.items()
    )
    table(["patterns", "time"], ((name, milliseconds(run)) for name, run in runs))


def rule_files() -> None:
    """The same search with a built-in calculus and with its rule file."""
    table_1 = rules_of(EXAMPLES / "nakahara-middeldorp-ida" / "table-1.nar")
    synthesis = "map F [2, 1, 0] = [5, 3, 1]"
    problems = {
        "lnc": (ADD, "add(X, add(Y, Z)) = s(s(0))"),
        "lcnc": (ADD, "add(X, add(Y, Z)) = s(s(0))"),
        "lnc-d": (ADD, "add(X, Y) == add(Y, s(X))"),
        "oinc": (table_1, synthesis),
        "nca": (table_1, synthesis),
        "lnca": (table_1, synthesis),
    }

    def search(program: str, goal: str, calculus: str) -> Run:
        command = [narrowcert(), "solve", "-", "--json", "--all", "--max-steps", "300000", "--calculus", calculus]
        return best(command, f"{program}\n?- {goal}.\n")

    def rows() -> Iterator[Row]:
        for name, (program, goal) in problems.items():
            built_in = search(program, goal, name)
            written = search(program, goal, str(ROOT / "examples" / "calculi" / f"{name}.calc"))
            if built_in.lines()[-1]["steps"] != written.lines()[-1]["steps"]:
                raise SystemExit(f"the searches of {name} differ in size")
            yield f"`{name}`", f"`{goal}`", f"{written.cpu / built_in.cpu:.1f}×"

    table(["calculus", "goal", "the file's time, against the built-in's"], rows())


BENCHMARKS = {
    benchmark.__name__.replace("_", "-"): benchmark
    for benchmark in (start_up, scaling, table_1, synthesis, refinements, rule_files, elpi, last, trees)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(BENCHMARKS)} (default: all)")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := [name for name in names if name not in BENCHMARKS]:
        parser.error(f"there is no benchmark {unknown[0]}")
    for name in names:
        print(f"{name}: {BENCHMARKS[name].__doc__}\n")
        BENCHMARKS[name]()


if __name__ == "__main__":
    main()
