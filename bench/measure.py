"""Runs a command within limits and measures it. The benchmarks share this."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# 12 GB of address space, so many seconds, and a stack for peers that recurse on the depth of a term.
LIMITED = ["sh", "-c", 'ulimit -v 12000000; ulimit -t "$0"; ulimit -s 1000000; exec "$@"']


@dataclass(frozen=True)
class Run:
    """One finished process."""

    cpu: float
    wall: float
    mib: float
    code: int
    output: str

    def lines(self) -> list[dict[str, Any]]:
        """The output of `--json`."""
        return [json.loads(line) for line in self.output.splitlines()]


def run_once(command: Sequence[str], stdin: str = "", seconds: int = 120) -> Run:
    """CPU time is user plus system time, and memory the peak resident size."""
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as taken:
        given.write(stdin)
        given.seek(0)
        start = time.perf_counter()
        limited = [*LIMITED, str(seconds), *command]
        process = subprocess.Popen(limited, stdin=given, stdout=taken, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        taken.seek(0)
        return Run(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, process.returncode, taken.read())


def best(command: Sequence[str], stdin: str = "", runs: int = 3, seconds: int = 120) -> Run:
    """The run with the least CPU time. One that a signal ends is not repeated."""
    first = run_once(command, stdin, seconds)
    others = (run_once(command, stdin, seconds) for _ in range(runs - 1 if first.code >= 0 else 0))
    return min([first, *others], key=lambda run: run.cpu)


@cache
def narrowcert() -> str:
    """The release binary, built if need be, or the one that $NARROWCERT names."""
    if given := os.environ.get("NARROWCERT"):
        return given
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(ROOT / "target" / "release" / "narrowcert")


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, each row as soon as it is known."""
    print(f"| {' | '.join(heading)} |\n|---|{'--:|' * (len(heading) - 1)}")
    for row in rows:
        print(f"| {' | '.join(str(cell) for cell in row)} |", flush=True)
    print()
