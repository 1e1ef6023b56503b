"""The bridge to a Dask cluster. To narrowcert it is one worker that takes many tasks at once.

Dask cannot stop a task that hangs, so a Dask worker hands each to a SymPy worker in a process of its own. The code
travels with the tasks: the cluster needs only SymPy.
"""

import json
import os
import subprocess
import sys
import threading
import uuid
from typing import Any

import distributed

CONNECT_SECONDS = 10
Process = subprocess.Popen[str]


def idle_processes(host: Any, run: str) -> list[Process]:
    """The SymPy workers that a Dask worker keeps for one run of narrowcert."""
    idle: list[Process] = vars(host).setdefault("narrowcert", {}).setdefault(run, [])
    return idle


def end(process: Process) -> None:
    process.kill()
    process.communicate()


def work(task: dict[str, Any], environment: dict[str, str], run: str) -> dict[str, Any]:
    """Runs on the cluster. A task whose process dies is tried once more."""
    host = distributed.get_worker()
    idle, busy = idle_processes(host, run), idle_processes(host, f"{run} busy")
    for _ in range(2):
        try:
            process, is_new = idle.pop(), False
        except IndexError:
            start = "import sys; sys.path[:] = filter(None, sys.path); import os; exec(os.environ['NARROWCERT_LOADER'])"
            pipe, whole = subprocess.PIPE, {**os.environ, **environment}
            process = subprocess.Popen([sys.executable, "-c", start], stdin=pipe, stdout=pipe, env=whole, text=True)
            is_new = True
        assert process.stdin and process.stdout
        busy.append(process)
        timer, line = threading.Timer(task["seconds"], process.kill), ""
        try:
            greeting = process.stdout.readline() if is_new else ""
            if "error" in json.loads(greeting or "{}"):
                return {"error": f"on the cluster, {json.loads(greeting)['error']}"}
            timer.start()
            print(json.dumps(task), file=process.stdin, flush=True)
            line = process.stdout.readline()
        except OSError:
            pass
        finally:
            is_late, is_called_off = timer.finished.is_set(), run not in vars(host)["narrowcert"]
            timer.cancel()
            busy.remove(process)
            if line and not is_called_off:
                idle.append(process)
            else:
                end(process)
        if line or is_late or is_called_off:
            return dict(json.loads(line)) if line else {"error": f"no reply within {task['seconds']} s"}
    return {"error": "its worker on the cluster died, on the second try too"}


def dismiss(run: str, dask_worker: Any) -> None:
    """Runs on each Dask worker, when narrowcert is done."""
    kept = vars(dask_worker).get("narrowcert", {})
    for process in kept.pop(run, []):
        end(process)
    for process in list(kept.pop(f"{run} busy", [])):
        process.kill()


def main(address: str) -> None:
    lock = threading.Lock()

    def say(message: dict[str, Any]) -> None:
        with lock:
            print(json.dumps(message), flush=True)

    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        threads = sum(client.nthreads().values())
    except (OSError, ValueError, TimeoutError) as error:
        say({"error": f"no Dask scheduler with a worker answers at {address}: {error}"})
        return
    # Dask sends a function with its code only if the function cannot be imported.
    del sys.modules[__name__]
    environment = {name: os.environ[name] for name in ("NARROWCERT_LOADER", "NARROWCERT_MODULES", "PYTHONHASHSEED")}
    environment["NARROWCERT_IDLE"] = "120"
    run = uuid.uuid4().hex
    futures: dict[Any, int] = {}

    def finish(future: Any) -> None:
        try:
            reply = future.result()
        except Exception as error:  # noqa: BLE001 - any failure of the cluster is the failure of this task
            reply = {"error": f"the cluster reports {type(error).__name__}: {error}"}
        say({**reply, "id": futures.pop(future)})

    solvers = ["polynomial", "invertible", "ode", "pde"]
    say({"protocol": "narrowcert-solver", "version": 1, "solvers": solvers, "capacity": threads + 1})
    for line in sys.stdin:
        task = json.loads(line)
        future = client.submit(work, task, environment, run, pure=False)
        futures[future] = task["id"]
        future.add_done_callback(finish)
    client.cancel(list(futures))
    client.run(dismiss, run, on_error="ignore")
    client.close()
