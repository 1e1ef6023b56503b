"""The bridge to a Dask cluster. To narrowcert it is one worker that takes many tasks at once.

Dask cannot stop a task that hangs, so a Dask worker hands each to a SymPy worker in a process of its own. The code
travels with the tasks: the cluster needs only SymPy.
"""

import contextlib
import json
import os
import subprocess
import sys
import threading
import uuid
from types import SimpleNamespace
from typing import Any

import distributed

CONNECT_SECONDS = 10
Process = subprocess.Popen[str]


def run_on(host: Any, name: str) -> SimpleNamespace:
    """What a Dask worker keeps for one run of narrowcert. The busy processes are by the number of their task."""
    new = SimpleNamespace(idle=[], busy={}, cancelled=set(), is_over=False)
    run: SimpleNamespace = vars(host).setdefault("narrowcert", {}).setdefault(name, new)
    return run


def end(process: Process) -> None:
    process.kill()
    with contextlib.suppress(OSError):
        process.communicate()


def work(task: dict[str, Any], environment: dict[str, str], name: str) -> dict[str, Any]:
    """Runs on the cluster. A task whose process dies is tried once more."""
    run = run_on(distributed.get_worker(), name)

    def is_called_off() -> bool:
        return run.is_over or task["id"] in run.cancelled

    for _ in range(2):
        if is_called_off():
            return {"error": "it was cancelled"}
        try:
            process, is_new = run.idle.pop(), False
        except IndexError:
            start = "import sys; sys.path[:] = filter(None, sys.path); import os; exec(os.environ['NARROWCERT_LOADER'])"
            pipe, whole = subprocess.PIPE, {**os.environ, **environment}
            process = subprocess.Popen([sys.executable, "-c", start], stdin=pipe, stdout=pipe, env=whole, text=True)
            is_new = True
        assert process.stdin and process.stdout
        run.busy[task["id"]] = process
        # It may have been called off before it could be found there.
        if is_called_off():
            process.kill()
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
            is_late = timer.finished.is_set()
            timer.cancel()
            del run.busy[task["id"]]
            if line and not is_called_off():
                run.idle.append(process)
            else:
                end(process)
        if line or is_late:
            return dict(json.loads(line)) if line else {"error": f"no reply within {task['seconds']} s"}
    return {"error": "its worker on the cluster died, on the second try too"}


def cancel(name: str, task: int, dask_worker: Any) -> None:
    """Runs on each Dask worker, when nobody waits for a task any more."""
    run = run_on(dask_worker, name)
    run.cancelled.add(task)
    if process := run.busy.get(task):
        process.kill()


def dismiss(name: str, dask_worker: Any) -> None:
    """Runs on each Dask worker, when narrowcert is done."""
    run = run_on(dask_worker, name)
    del vars(dask_worker)["narrowcert"][name]
    run.is_over = True
    for process in run.idle:
        end(process)
    for process in list(run.busy.values()):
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
    say({"protocol": "narrowcert-solver", "version": 1, "solvers": solvers, "capacity": threads + 1, "cancels": True})
    for line in sys.stdin:
        task = json.loads(line)
        if "cancel" in task:
            client.run(cancel, run, task["cancel"], on_error="ignore")
            continue
        future = client.submit(work, task, environment, run, pure=False)
        futures[future] = task["id"]
        future.add_done_callback(finish)
    client.cancel(list(futures))
    client.run(dismiss, run, on_error="ignore")
    client.close()
