"""The four solvers of Marin 2000, §7.3, on SymPy.

Each takes one step: it solves for some unknown and hands the other equations back. The strategy's fixed point does
the rest. A solver that cannot give every real solution that it knows of declines, or keeps the equation.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy
from narrowcert_trees import Expr, Inexpressible, Table, Tree, binder

Branch = dict[str, list[Any]]


class Declined(Exception):
    """The solver does not get anywhere."""


@dataclass
class Problem:
    table: Table
    constraints: list[list[Tree]]
    equations: list[tuple[int, Expr]] = field(init=False)

    def __post_init__(self) -> None:
        self.equations = [self.table.equation(constraint) for constraint in self.constraints]

    def branch(self, unknown: Expr | None, value: Expr, rest: Sequence[list[Tree]]) -> Branch:
        """The unknown is a symbol, or a function of distinct symbols."""
        if unknown is None:
            return {"bindings": [], "constraints": list(rest)}
        if value.free_symbols & {binder(level) for level in range(32)} - set(unknown.args):
            raise Declined("the value depends on a variable that is no argument")
        number = self.table.number(unknown.func if unknown.args else unknown)
        return {"bindings": [[number, self.table.abstraction(unknown.args, value)]], "constraints": list(rest)}

    def zero(self, expression: Expr, depth: int = 0) -> list[Tree]:
        binders = [binder(level) for level in range(depth)]
        return [self.table.abstraction(binders, side) for side in (expression, sympy.S.Zero)]

    def first(self, step: Callable[[Expr, Expr], list[tuple[Expr, Expr]]]) -> list[Branch]:
        """Takes the first equation and unknown for which `step` gives values that have trees."""
        why = "it takes no such equation"
        for position, (_, equation) in enumerate(self.equations):
            rest = self.constraints[:position] + self.constraints[position + 1 :]
            for unknown in self.table.unknowns(equation):
                try:
                    return [self.branch(*solution, rest) for solution in step(equation, unknown)]
                except (Declined, Inexpressible, NotImplementedError, ValueError) as error:
                    why = f"{type(error).__name__}: {error}"
        raise Declined(why)


def has_no_real_solution(relation: Expr) -> bool:
    if not relation.free_symbols:
        return relation is sympy.false
    x, *others = relation.free_symbols
    return not others and sympy.solveset(relation, x, sympy.Reals) is sympy.EmptySet


def factor_branches(problem: Problem, factor: Expr, rest: list[list[Tree]]) -> Iterator[Branch]:
    """The real roots of an irreducible polynomial in its simplest unknown, or else the polynomial itself."""
    unknowns = problem.table.unknowns
    views = [sympy.Poly(factor, x) for x in unknowns(factor)]
    view = min(views, key=lambda view: (bool(unknowns(view.LC())), view.degree()))
    if unknowns(view.LC()):
        lower = sympy.expand(factor - view.LC() * view.gen ** view.degree())
        yield problem.branch(None, None, [problem.zero(view.LC()), problem.zero(lower), *rest])
    if view.degree() == 2 and has_no_real_solution(sympy.Gt(view.discriminant(), 0)):
        if not has_no_real_solution(sympy.Eq(view.discriminant(), 0)):
            a, b, _ = view.all_coeffs()
            yield problem.branch(view.gen, -b / (2 * a), [problem.zero(view.discriminant()), *rest])
        return
    if (view.domain.is_ZZ or view.domain.is_QQ) and view.count_roots() == 0:
        return
    roots = sympy.roots(view, cubics=False, quartics=False, multiple=True)
    try:
        if len(roots) < view.degree():
            raise Inexpressible("a root without radicals")
        yield from [problem.branch(view.gen, root, rest) for root in roots if root.is_real is not False]
    except Inexpressible:
        yield problem.branch(None, None, [problem.zero(factor), *rest])


def polynomial(problem: Problem) -> list[Branch]:
    """Factors the last polynomial of the lexicographic Gröbner basis."""
    basis = [equation for _, equation in problem.equations]
    unknowns = problem.table.unknowns(sympy.Tuple(*basis))
    if len(basis) > 1:
        basis = sympy.groebner(basis, *unknowns, order="lex").exprs
    last, rest = basis[-1], [problem.zero(other) for other in basis[:-1]]
    factors = [factor for factor, _ in sympy.factor_list(last, *unknowns)[1] if problem.table.unknowns(factor)]
    return [branch for factor in factors for branch in factor_branches(problem, factor, rest)]


def invertible(problem: Problem) -> list[Branch]:
    """Inverts the functions around an unknown, by their principal values."""

    def step(equation: Expr, unknown: Expr) -> list[tuple[Expr, Expr]]:
        if not unknown.args and any(x.args for x in problem.table.unknowns(equation)):
            raise Declined("a function comes first")
        values = [value for value in sympy.solve(equation, unknown) if value.is_real is not False]
        if not values and (unknown.args or not has_no_real_solution(sympy.Eq(equation, 0))):
            raise Declined("SymPy finds no solution, and cannot rule one out")
        if unknown.args and any(value.has(unknown.func) for value in values):
            raise Declined("the function stands at two points")
        if len(unknown.args) == 1 and not unknown.args[0].is_Symbol:
            # F(g(x)) = h(x) gives F(y) = h(x) at the one x with g(x) = y.
            [x], y = unknown.args[0].free_symbols, sympy.Dummy()
            [inverse] = sympy.solve(unknown.args[0] - y, x)
            return [(unknown.func(y), value.subs(x, inverse)) for value in values]
        return [(pattern(unknown), value) for value in values]

    return problem.first(step)


def pattern(unknown: Expr) -> Expr:
    if len({binder(level) for level in range(32)} & set(unknown.args)) < len(unknown.args):
        raise Declined("the arguments of the function are not distinct bound variables")
    return unknown


def differential(problem: Problem, solve: Callable[[Expr, Expr], Any]) -> list[Branch]:
    def step(equation: Expr, unknown: Expr) -> list[tuple[Expr, Expr]]:
        if [x for x in problem.table.unknowns(equation) if x.args] != [unknown]:
            raise Declined("the equation has more than one unknown function")
        found = solve(equation, pattern(unknown))
        solutions = found if isinstance(found, list) else [found]
        if any(each.lhs != unknown or each.rhs.has(unknown.func, sympy.Order) for each in solutions):
            raise Declined("the solution is not in closed form")
        return [(unknown, each.rhs.doit()) for each in solutions]

    return problem.first(step)


def uncouple(equations: list[Expr], functions: list[Expr]) -> list[Expr]:
    """Brings a linear system with constant coefficients into triangular form, by Euclid's algorithm on operators."""
    t = binder(0)

    def lead(equation: Expr, function: Expr) -> tuple[int, Expr]:
        order = sympy.ode_order(equation, function)
        coefficient = equation.diff(function.diff(t, order))
        if coefficient.has(t):
            raise Declined("the system is not linear with constant coefficients")
        return order, coefficient

    done = []
    for function in functions:
        while having := sorted((e for e in equations if e.has(function)), key=lambda e: lead(e, function)[0]):
            if len(having) == 1:
                equations.remove(having[0])
                done.append(having[0])
                continue
            (low, a), (high, b) = lead(having[0], function), lead(having[1], function)
            equations[equations.index(having[1])] = sympy.expand(a * having[1] - b * having[0].diff(t, high - low))
    return done + equations


def ode(problem: Problem) -> list[Branch]:
    equations = [sympy.expand(equation) for _, equation in problem.equations]
    functions = [[x for x in problem.table.unknowns(equation) if x.args] for equation in equations]
    if len(equations) > 1 and all(len(own) > 1 for own in functions):
        rows = uncouple(equations, list(dict.fromkeys(pattern(x) for own in functions for x in own)))
        problem = Problem(problem.table, [problem.zero(row, 1) for row in rows])
    return differential(problem, sympy.dsolve)


def pde(problem: Problem) -> list[Branch]:
    return differential(problem, sympy.pdsolve)


SOLVERS = {"polynomial": polynomial, "invertible": invertible, "ode": ode, "pde": pde}
