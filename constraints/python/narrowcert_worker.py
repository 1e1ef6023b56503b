"""The worker's side of the protocol: a greeting, then a reply for each task, until its input ends."""

import json
import os
import queue
import sys
import threading
from typing import Any

from narrowcert_solvers import GUESSING, SOLVERS, Declined, Problem
from narrowcert_trees import Inexpressible, Table


def reply(task: dict[str, Any]) -> dict[str, Any]:
    try:
        problem = Problem(Table(task["positive"]), task["constraints"], task.get("initial", []))
        branches = SOLVERS[task["solver"]](problem)
        return {"branches": branches, "candidates": task["solver"] in GUESSING, "caveat": problem.caveat}
    except (Declined, Inexpressible, NotImplementedError) as why:
        return {"declined": str(why)}
    except Exception as error:  # noqa: BLE001 - whatever SymPy raises ends one task, not the worker
        return {"error": f"{type(error).__name__}: {error}"}


def main() -> None:
    tasks: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            tasks.put(line)
        # However narrowcert has ended, nobody waits for the task at hand.
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    getattr(sys, "set_int_max_str_digits", int)(0)
    print(json.dumps({"protocol": "narrowcert-solver", "version": 1, "solvers": list(SOLVERS)}), flush=True)
    # On a cluster a worker may outlive the run that it served, so it is told how long to stay idle.
    idle = float(os.environ.get("NARROWCERT_IDLE", "0")) or None
    while True:
        try:
            task = json.loads(tasks.get(timeout=idle))
        except queue.Empty:
            os._exit(0)
        print(json.dumps({"id": task["id"], **reply(task)}), flush=True)
