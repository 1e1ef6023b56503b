#!/usr/bin/env python3
"""Runs the deterministic workloads in the engine `demand` and compiled by GHC, compares the results, and prints ratios.

It needs the Debian package ghc.
"""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from measure import ROOT, best, narrowcert, table

# A workload, whose file has the goal, and the arguments that make its Haskell version compute the same.
WORKLOADS = [
    ("nrev", "4096"),
    ("tak", "27 16 8"),
    ("fib", "32"),
    ("primes", "4000"),
    ("queens-lists", "11"),
    ("quicksort", "200000"),
    ("tak-integers", "27 16 8"),
]


def rows(folder: Path) -> Iterator[Sequence[str]]:
    for name, arguments in WORKLOADS:
        source = ROOT / "bench" / name / name
        program = folder / name
        flags = ["-O2", "-v0", "-outputdir", f"{program}.build", "-o", str(program)]
        subprocess.run(["ghc", *flags, f"{source}.hs"], check=True)
        theirs = best([str(program), *arguments.split()])
        ours = best([narrowcert(), "solve", f"{source}.nar", "--no-check", "--json"])
        result = ours.lines()[0]["answer"]["R"]
        if result != theirs.output.strip():
            raise SystemExit(f"{name}: GHC has {theirs.output.strip()}, not {result}")
        yield f"{name} {arguments}", f"{ours.cpu:.3f} s", f"{theirs.cpu:.3f} s", f"{ours.cpu / theirs.cpu:.1f}"


def main() -> None:
    if not shutil.which("ghc"):
        raise SystemExit("install the peer first: apt-get install ghc")
    with tempfile.TemporaryDirectory() as name:
        table(["work", "`--no-check`", "GHC", "ratio"], rows(Path(name)))


if __name__ == "__main__":
    main()
