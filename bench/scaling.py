"""Ten times the input takes at most 15 times the time, and the limits hold in every phase.

Run `python3 bench/scaling.py [NAME…]`. The exit code is 1 if a row misses its bound.
"""

import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import Run, best, narrowcert, table

MOST_GROWTH = 15
# Shorter times are mostly the start of the process.
LEAST_SECONDS = 0.02
LATE_SECONDS = 1
MOST_MEMORY = 1.25


def joined(count: int, part: Callable[[int], str], between: str = "\n") -> str:
    return between.join(part(i) for i in range(count))


def expected_answers(n: int) -> str:
    facts = joined(n, lambda i: f"f(c{i}) -> true.")
    return f"{facts}\n?- f(X) == true.\n{joined(n, lambda i: f'expect X = c{i}.')}\nexpect no more.\n"


def rules_and_goals(n: int) -> str:
    return joined(n, lambda i: f"f{i}(X) -> c(X).\n?- f{i}(a) == Y.")


def facts(n: int) -> str:
    return joined(n, lambda i: f"f(c{i}) -> true.")


def binders(n: int) -> str:
    def nest(body: str) -> str:
        return joined(n, lambda i: f"lam(\\x{i}. ", "") + body + ")" * n

    return f"f(X) -> X.\n?- {nest('f(x0)')} |> {nest('x0')}."


def variables(n: int) -> str:
    # No symbol may have more than 4,096 arguments, so the variables are in a list.
    return f"f([{joined(n, lambda i: f'X{i}', ', ')}]) -> a.\n?- f(Y) |> a."


GROWTH: dict[str, tuple[Callable[[int], str], int, str]] = {
    "expected-answers": (expected_answers, 200, "test FILE"),
    "rules-and-goals": (rules_and_goals, 200, "solve FILE"),
    "facts": (facts, 2000, "analyze FILE"),
    "binders": (binders, 400, "solve FILE --calculus ln3 --answers 1"),
}


@dataclass(frozen=True)
class Limited:
    program: str
    flags: str
    seconds: int = 1
    mib: int = 4096


DOUBLING = "?- " + joined(60, lambda i: f"X{i + 1} == p(X{i}, X{i})", ", ") + "."
DISJUNCTS = "constraints.\n?- " + joined(16000, lambda _: "X = 1", " ∨ ") + "."
BUSHY = "f(X) -> f(l(X)). f(X) -> f(r(X)).\n?- f(a) == b."
LONG = "add(0, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).\nmul(0, Y) -> 0. mul(s(X), Y) -> add(Y, mul(X, Y)).\n"
PARITY = LONG + "even(0) -> true. even(s(s(X))) -> even(X).\n"
LIMITS = {
    "shared-answer": Limited(DOUBLING, ""),
    "deep-pattern": Limited("f(s^2000(0)) -> a.\n?- f(X) == a.", "--calculus ins"),
    "many-variables": Limited(variables(32000), "--calculus ln4"),
    "disjuncts": Limited(DISJUNCTS, ""),
    "tree": Limited(BUSHY, "--calculus clnc --max-steps 190000 --tree OUT/t.html", 60, 200),
    "trace": Limited(PARITY + "?- even(mul(s^120(0), s^120(0))) == R.", "--calculus clnc --trace", 60, 200),
    "certs": Limited(PARITY + "?- even(mul(s^600(0), s^600(0))) == R.", "--certs OUT", 60, 200),
}


def run(program: str, command: str, runs: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "p.nar"
        file.write_text(program, encoding="utf-8")
        words = [word.replace("FILE", str(file)).replace("OUT", folder) for word in command.split()]
        return best([narrowcert(), *words], runs=runs, seconds=30)


def growth(names: list[str], missed: list[str]) -> Iterator[list[object]]:
    for name in filter(GROWTH.__contains__, names):
        program, n, command = GROWTH[name]
        small, large = (run(program(size), command, 3) for size in (n, 10 * n))
        ratio = large.cpu / max(small.cpu, LEAST_SECONDS)
        if ratio > MOST_GROWTH or small.code or large.code:
            missed.append(name)
        yield [name, n, f"{small.cpu:.2f} s", f"{large.cpu:.2f} s", f"{ratio:.1f}"]


def limits(names: list[str], missed: list[str]) -> Iterator[list[object]]:
    for name in filter(LIMITS.__contains__, names):
        case = LIMITS[name]
        result = run(case.program, f"solve FILE {case.flags} --timeout {case.seconds} --max-memory {case.mib}", 1)
        if (
            result.wall > case.seconds + LATE_SECONDS
            or result.mib > case.mib * MOST_MEMORY
            or result.code not in (0, 3)
        ):
            missed.append(name)
        yield [name, f"{case.seconds} s, {case.mib} MiB", f"{result.wall:.2f} s", f"{result.mib:.0f} MiB", result.code]


def main() -> int:
    names = sys.argv[1:] or [*GROWTH, *LIMITS]
    missed: list[str] = []
    table(["input", "n", "time for n", "time for 10 n", "ratio"], growth(names, missed))
    table(["input", "limits", "wall-clock time", "memory", "exit code"], limits(names, missed))
    if missed:
        print(f"missed: {', '.join(missed)}", file=sys.stderr)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
