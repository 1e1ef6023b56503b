#!/usr/bin/env python3
"""Evaluates the benchmarks of the Rewrite Engines Competition, and compares them with recorded normal forms.

It exits with 1 if a normal form differs.
"""

import argparse
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import rec_maude
from measure import Run, best, narrowcert, table


def spelled_out(term: str) -> str:
    """A term without spaces, quotes and iterated symbols."""
    parts, closers = [], []
    for token in re.findall(r"[^\s(),]+\(?|[(),]", term.replace("'", "")):
        if power := re.fullmatch(r"(.+)\^(\d+)\(", token):
            parts.append(f"{power[1]}(" * int(power[2]))
            closers.append(")" * int(power[2]))
        elif token.endswith("("):
            parts.append(token)
            closers.append(")")
        else:
            parts.append(closers.pop() if token == ")" else token)
    return "".join(parts)


def outcome(run: Run, expected: list[str]) -> str:
    """The time, if every term has the expected normal form and no other; else what went wrong."""
    lines = run.lines()
    found = [spelled_out(next(iter(line["answer"].values()))) for line in lines if "answer" in line]
    if stopped := [line["status"] for line in lines if line.get("status", "exhausted") != "exhausted"]:
        return str(stopped[0])
    if run.code == 2:
        return "refused"
    return f"{run.cpu:.2f} s" if found == expected else "differs"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("specs", type=Path, help="the folder of the .rec files")
    parser.add_argument("expected", type=Path, help="a folder with NAME.txt, one normal form a line")
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: all that have normal forms")
    parser.add_argument("--timeout", default="100", help="seconds for each term (default: 100)")
    parser.add_argument("--maude", type=int, metavar="SECONDS", help="run Maude too, for at most so long")
    arguments = parser.parse_args()
    names = arguments.names or sorted(path.stem for path in arguments.expected.glob("*.txt"))
    if not names:
        parser.error(f"{arguments.expected} has no .txt file")
    differing: list[str] = []

    def rows() -> Iterator[Sequence[str]]:
        for name in names:
            expected = [spelled_out(line) for line in (arguments.expected / f"{name}.txt").read_text().splitlines()]
            command = [narrowcert(), "solve", str(arguments.specs / f"{name}.rec"), "--json"]
            command += ["--timeout", arguments.timeout, "--max-memory", "5000"]
            runs = [best([*command, *flags], runs=1) for flags in (["--no-check"], [])]
            ends = [line for line in runs[0].lines() if "status" in line]
            cells = [outcome(run, expected) for run in runs]
            differing.extend(name for cell in cells if cell == "differs")
            calculi = ", ".join(sorted({f"`{end['calculus']}`" for end in ends}))
            if arguments.maude:
                peer = rec_maude.run(arguments.specs / f"{name}.rec", arguments.maude)
                cells += [f"{peer.cpu:.2f} s", f"{runs[1].cpu / peer.cpu:.2f}"] if peer else ["no result", ""]
            yield name, calculi, f"{sum(end['steps'] for end in ends):,}", *cells

    peer_columns = ["Maude", "checked to Maude"] if arguments.maude else []
    table(["benchmark", "calculus", "steps", "`--no-check`", "checked", *peer_columns], rows())
    sys.exit(f"other normal forms: {', '.join(sorted(set(differing)))}" if differing else 0)


if __name__ == "__main__":
    main()
