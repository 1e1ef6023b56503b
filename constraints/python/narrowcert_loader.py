"""Loads the worker's modules from the environment, where narrowcert puts them, and runs it.

With an argument, it runs the bridge to the Dask scheduler at that address instead.
"""

import json
import os
import sys
import types

SOURCES: dict[str, str] = dict(json.loads(os.environ["NARROWCERT_MODULES"]))


def load(name: str) -> types.ModuleType:
    module = sys.modules[name] = types.ModuleType(name)
    exec(compile(SOURCES[name], f"<{name}>", "exec"), module.__dict__)  # noqa: S102 - narrowcert's own source
    return module


try:
    if len(sys.argv) > 1:
        main = load("narrowcert_cluster").main
    else:
        main = [load(f"narrowcert_{name}") for name in ("trees", "solvers", "worker")][-1].main
except ImportError as error:
    package = "distributed" if len(sys.argv) > 1 else "sympy"
    advice = f"this goal needs the Python package {package} ({error}): run `{sys.executable} -m pip install {package}`"
    print(json.dumps({"error": advice}), flush=True)
else:
    main(*sys.argv[1:])
