"""Plain narrowing, as a calculus for `narrowcert fuzz --external 'python3 narrowing.py'`.

A variable is a string, and any other term is a tuple of a symbol and its arguments.
With `--forgetful` it narrows only at the root of a side, and the fuzzer shows what that loses.
"""

import itertools
import json
import sys
from collections import deque
from collections.abc import Iterator
from typing import Any

Term = str | tuple[Any, ...]
Json = dict[str, Any]


def read(term: Json, suffix: str = "") -> Term:
    if "variable" in term:
        return str(term["variable"]) + suffix
    return (term["symbol"], *(read(argument, suffix) for argument in term["arguments"]))


def show(term: Term) -> str:
    if isinstance(term, str):
        return term
    return f"{term[0]}({', '.join(map(show, term[1:]))})" if term[1:] else str(term[0])


def substitute(term: Term, unifier: dict[str, Term]) -> Term:
    if isinstance(term, str):
        return substitute(unifier[term], unifier) if term in unifier else term
    return (term[0], *(substitute(argument, unifier) for argument in term[1:]))


def subterms(term: Term, path: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], Term]]:
    yield path, term
    if not isinstance(term, str):
        for position, argument in enumerate(term[1:], 1):
            yield from subterms(argument, (*path, position))


def replace(term: Any, path: tuple[int, ...], new: Term) -> Term:
    if not path:
        return new
    return (*term[: path[0]], replace(term[path[0]], path[1:], new), *term[path[0] + 1 :])


def unify(left: Term, right: Term, unifier: dict[str, Term]) -> bool:
    left, right = substitute(left, unifier), substitute(right, unifier)
    if left == right:
        return True
    if isinstance(left, str):
        unifier[left] = right
        return all(part != left for _, part in subterms(right))
    if isinstance(right, str):
        return unify(right, left, unifier)
    return left[0] == right[0] and all(unify(a, b, unifier) for a, b in zip(left[1:], right[1:], strict=True))


def solve(problem: Json) -> Iterator[Json]:
    """Searches breadth first. A state is one term: the values of the variables, the left sides, the right sides."""
    names, variants = problem["variables"], itertools.count()
    sides = [("", *(read(equation[side]) for equation in problem["goal"])) for side in ("left", "right")]
    states: deque[Any] = deque([("", ("", *names), *sides)])
    answers = 0
    for _ in range(problem["max_steps"]):
        if not states or answers == problem["max_answers"] or sum(1 for _ in subterms(states[0])) > 100:
            break
        state, unifier = states.popleft(), dict[str, Term]()
        if unify(state[2], state[3], unifier):
            answers += 1
            yield {
                "answer": {
                    name: show(substitute(value, unifier)) for name, value in zip(names, state[1][1:], strict=True)
                }
            }
        for path, part in subterms(state):
            if len(path) < 2 or path[0] == 1 or isinstance(part, str) or len(path) > 2 and "--forgetful" in sys.argv:
                continue
            for rule in (rule for rule in problem["rules"] if rule["left"]["symbol"] == part[0]):
                suffix, unifier = f"_{next(variants)}", {}
                if unify(read(rule["left"], suffix), part, unifier):
                    states.append(substitute(replace(state, path, read(rule["right"], suffix)), unifier))
    yield {"status": "step-limit" if states else "exhausted"}


GREETING = {
    "name": "plain-narrowing",
    "logic": "rewriting",
    "relations": ["="],
    "requires": ["unconditional"],
    "complete": "normalised",
    "needs": ["confluent"],
}

for line in sys.stdin:
    request = json.loads(line)
    for reply in [GREETING] if "protocol" in request else solve(request):
        print(json.dumps(reply), flush=True)
