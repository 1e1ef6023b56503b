"""Plain narrowing, as a calculus for `narrowcert fuzz --external 'python3 narrowing.py'`.

A variable is a string, and any other term is a tuple of a symbol and its arguments.
Each flag plants a fault that loses answers, for the fuzzer to find.
"""

import argparse
import itertools
import json
import sys
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Term = str | tuple[Any, ...]
Path = tuple[int, ...]
Unifier = dict[str, Term]
Json = dict[str, Any]

# The search gives up at a goal with more symbols than this.
LARGEST_GOAL = 100


def read(term: Json, suffix: str = "") -> Term:
    if "variable" in term:
        return str(term["variable"]) + suffix
    return (term["symbol"], *(read(argument, suffix) for argument in term["arguments"]))


def show(term: Term) -> str:
    if isinstance(term, str):
        return term
    return f"{term[0]}({', '.join(map(show, term[1:]))})" if term[1:] else str(term[0])


def substitute(term: Term, unifier: Unifier) -> Term:
    if isinstance(term, str):
        return substitute(unifier[term], unifier) if term in unifier else term
    return (term[0], *(substitute(argument, unifier) for argument in term[1:]))


def subterms(term: Term, path: Path = ()) -> Iterator[tuple[Path, Term]]:
    yield path, term
    if not isinstance(term, str):
        for position, argument in enumerate(term[1:], 1):
            yield from subterms(argument, (*path, position))


def replace(term: Any, path: Path, new: Term) -> Term:
    if not path:
        return new
    return (*term[: path[0]], replace(term[path[0]], path[1:], new), *term[path[0] + 1 :])


def unify(left: Term, right: Term, unifier: Unifier) -> bool:
    left = substitute(left, unifier)
    right = substitute(right, unifier)
    if left == right:
        return True
    if isinstance(left, str):
        unifier[left] = right
        return all(part != left for _, part in subterms(right))
    if isinstance(right, str):
        return unify(right, left, unifier)
    return left[0] == right[0] and all(unify(a, b, unifier) for a, b in zip(left[1:], right[1:], strict=True))


def is_linear(rule: Json) -> bool:
    variables = [part for _, part in subterms(read(rule["left"])) if isinstance(part, str)]
    return len(variables) == len(set(variables))


def overlaps(outer: Json, inner: Json) -> bool:
    """Whether the left side of `inner` unifies with a part of that of `outer`."""
    for path, part in subterms(read(outer["left"])):
        is_proper = not isinstance(part, str) and (path or outer is not inner)
        if is_proper and unify(part, read(inner["left"], "'"), {}):
            return True
    return False


def usable(rules: list[Json], faults: argparse.Namespace) -> list[Json]:
    if faults.no_nonlinear:
        rules = [rule for rule in rules if is_linear(rule)]
    if faults.no_overlapping:
        rules = [rule for rule in rules if not any(overlaps(rule, other) for other in rules)]
    return rules


@dataclass
class State:
    # The values of the goal's variables, as the arguments of a nameless symbol.
    values: Term
    # A pair of the tuples of all left sides and all right sides.
    goal: Any
    # The goal without what unifiers have put into it. Basic narrowing stays inside.
    skeleton: Any
    steps: int


def successors(state: State, rules: list[Json], variants: Iterator[int], faults: argparse.Namespace) -> Iterator[State]:
    basic = {path for path, part in subterms(state.skeleton) if not isinstance(part, str)}
    for path, part in subterms(state.goal):
        if len(path) < 2 or isinstance(part, str):
            continue
        if (faults.forgetful and len(path) > 2) or (faults.basic and path not in basic):
            continue
        for rule in rules:
            if rule["left"]["symbol"] != part[0]:
                continue
            suffix = f"_{next(variants)}"
            unifier: Unifier = {}
            if unify(read(rule["left"], suffix), part, unifier):
                right = read(rule["right"], suffix)
                goal = substitute(replace(state.goal, path, right), unifier)
                skeleton = replace(state.skeleton, path, right) if faults.basic else ""
                yield State(substitute(state.values, unifier), goal, skeleton, state.steps + 1)


def leads_to(values: Term, solution: Term) -> bool:
    """Whether the solution is an instance of the values. Its own variables count as constants."""
    return unify(values, solution, {})


def frozen(term: Term) -> Term:
    return ("?" + term,) if isinstance(term, str) else (term[0], *map(frozen, term[1:]))


def shape(state: State) -> Term:
    """The state with its variables numbered, so that variants are equal."""
    whole = ("", state.values, state.goal)
    variables = dict.fromkeys(part for _, part in subterms(whole) if isinstance(part, str))
    numbered = substitute(whole, {name: (number,) for number, name in enumerate(variables)})
    return (numbered, tuple(path for path, part in subterms(state.skeleton) if not isinstance(part, str)))


def solve(problem: Json, faults: argparse.Namespace) -> Iterator[Json]:
    """Searches breadth first, and visits no state twice."""
    names = problem["variables"]
    rules = usable(problem["rules"], faults)
    towards = problem.get("towards")
    solution = ("", *(frozen(read(towards[name])) for name in names)) if towards else None
    goal = ("", *(("", *(read(equation[side]) for equation in problem["goal"])) for side in ("left", "right")))
    states = deque([State(("", *names), goal, goal if faults.basic else "", 0)])
    seen = set()
    variants = itertools.count()
    answers = 0
    for _ in range(problem["max_steps"]):
        if not states or answers == problem["max_answers"] or sum(1 for _ in subterms(states[0].goal)) > LARGEST_GOAL:
            break
        state = states.popleft()
        key = shape(state)
        if key in seen or (solution and not leads_to(state.values, solution)):
            continue
        seen.add(key)
        unifier: Unifier = {}
        if unify(state.goal[1], state.goal[2], unifier):
            values = substitute(state.values, unifier)
            answers += 1
            yield {"answer": dict(zip(names, map(show, values[1:]), strict=True)), "steps": state.steps}
            if solution and leads_to(values, solution):
                yield {"status": "answer-limit"}
                return
        if state.steps != faults.give_up:
            states.extend(successors(state, rules, variants, faults))
    limit = "answer-limit" if answers == problem["max_answers"] else "step-limit"
    yield {"status": limit if states else "exhausted"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--forgetful", action="store_true", help="narrow only at the root of a side")
    parser.add_argument("--no-nonlinear", action="store_true", help="ignore the rules that are not left-linear")
    parser.add_argument("--no-overlapping", action="store_true", help="ignore the rules that another overlaps")
    parser.add_argument("--give-up", type=int, metavar="N", help="drop a derivation after N steps, without saying so")
    parser.add_argument("--basic", action="store_true", help="basic narrowing: never narrow what a unifier brought in")
    faults = parser.parse_args()
    greeting = {
        "name": "basic-narrowing" if faults.basic else "plain-narrowing",
        "logic": "rewriting",
        "relations": ["="],
        "requires": ["unconditional"],
        "complete": "normalised",
        "needs": ["confluent"],
    }
    for line in sys.stdin:
        request = json.loads(line)
        for reply in [greeting] if "protocol" in request else solve(request, faults):
            print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
