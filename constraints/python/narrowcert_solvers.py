"""The four solvers of Marin 2000, §7.3, on SymPy.

Each takes one step: it solves for some unknown and hands the other equations back. The strategy's fixed point does
the rest. A solver that may lose real solutions says so in a caveat.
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
    # Values of the unknown functions at points. They stay in the store, so a solver may ignore them.
    initial: list[list[Tree]] = field(default_factory=list)
    equations: list[tuple[int, Expr]] = field(init=False)
    # Why solutions may be missing from the branches.
    caveat: str | None = None

    def __post_init__(self) -> None:
        self.replace(self.constraints)

    def replace(self, constraints: list[list[Tree]]) -> None:
        self.constraints = constraints
        self.equations = [self.table.equation(constraint) for constraint in constraints]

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

    def first(self, step: Callable[[Expr, Expr, list[list[Tree]]], list[Branch]]) -> list[Branch]:
        """Takes the first equation and unknown for which `step` gives branches. It also gets the other equations."""
        why = "it takes no such equation"
        for position, (_, equation) in enumerate(self.equations):
            rest = self.constraints[:position] + self.constraints[position + 1 :]
            for unknown in self.table.unknowns(equation):
                try:
                    self.caveat = None
                    return step(equation, unknown, rest)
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


def factors(problem: Problem, equation: Expr) -> list[Expr]:
    """The factors of an equation between numbers that have an unknown, and can be 0."""
    found = [
        factor.base if factor.is_Pow and factor.exp.is_positive else factor
        for factor in sympy.Mul.make_args(sympy.factor(equation))
    ]
    return [factor for factor in found if problem.table.unknowns(factor) and not is_never_zero(factor)]


def is_never_zero(expression: Expr) -> bool:
    return isinstance(expression, sympy.exp) or (expression.is_Pow and bool(expression.exp.is_negative))


def special_cases(problem: Problem, value: Expr) -> Iterator[tuple[Expr, Expr]]:
    """The values of unknowns for which a generic solution divides by 0, and so says nothing."""
    for power in sorted(value.atoms(sympy.Pow), key=sympy.default_sort_key):
        for divisor in factors(problem, power.base) if power.exp.is_negative else []:
            x = problem.table.unknowns(divisor)[0]
            roots = sympy.solve(divisor, x)
            if not (divisor.is_polynomial(x) and sympy.LC(divisor, x).is_number):
                problem.caveat = "it divides by a term with an unknown, and may not find each zero of that term"
            yield from ((x, root) for root in roots if root.is_real is not False)


def invertible(problem: Problem) -> list[Branch]:
    """Splits a product, or else inverts the functions around an unknown, by their principal values."""

    def step(equation: Expr, unknown: Expr, rest: list[list[Tree]]) -> list[Branch]:
        is_numeric = not any(x.args for x in problem.table.unknowns(equation))
        if not unknown.args and not is_numeric:
            raise Declined("a function comes first")
        if is_numeric and len(parts := factors(problem, equation)) > 1:
            return [problem.branch(None, None, [problem.zero(part), *rest]) for part in parts]
        values = [value for value in sympy.solve(equation, unknown) if value.is_real is not False]
        if not values and (unknown.args or not has_no_real_solution(sympy.Eq(equation, 0))):
            raise Declined("SymPy finds no solution, and cannot rule one out")
        if values and any(call.has(unknown) for call in equation.atoms(sympy.sin, sympy.cos)):
            problem.caveat = "it gives only the principal values for a sine or a cosine"
        if is_numeric:
            cases = dict.fromkeys(case for value in values for case in special_cases(problem, value))
            generic = [problem.branch(unknown, value, rest) for value in values]
            return generic + [problem.branch(x, root, [problem.zero(equation), *rest]) for x, root in cases]
        if any(value.has(unknown.func) for value in values):
            raise Declined("the function stands at two points")
        if len(values) > 1:
            problem.caveat = "it gives no function that passes from one root to another"
        if len(unknown.args) == 1 and not unknown.args[0].is_Symbol:
            # F(g(x)) = h(x) gives F(y) = h(x) at the one x with g(x) = y.
            [x], y = unknown.args[0].free_symbols, sympy.Dummy()
            [inverse] = sympy.solve(unknown.args[0] - y, x)
            return [problem.branch(unknown.func(y), value.subs(x, inverse), rest) for value in values]
        return [problem.branch(pattern(unknown), value, rest) for value in values]

    return problem.first(step)


def pattern(unknown: Expr) -> Expr:
    if len({binder(level) for level in range(32)} & set(unknown.args)) < len(unknown.args):
        raise Declined("the arguments of the function are not distinct bound variables")
    return unknown


def families(equation: Expr, unknown: Expr, solve: Callable[[Expr, Expr], Any]) -> list[Expr]:
    found = solve(equation, pattern(unknown))
    solutions = found if isinstance(found, list) else [found]
    if any(each.lhs != unknown or each.rhs.has(unknown.func, sympy.Order) for each in solutions):
        raise Declined("the solution is not in closed form")
    return [each.rhs.doit() for each in solutions]


def in_derivatives(equation: Expr, unknown: Expr) -> Expr | None:
    """A differential equation as a polynomial in the derivatives, the highest first, and the function, if it is one."""
    derivatives = sorted(equation.atoms(sympy.Derivative), key=lambda d: -d.derivative_count)
    names = {call: sympy.Dummy() for call in [*derivatives, unknown]}
    return equation.xreplace(names).as_poly(*names.values())


def equilibria(equation: Expr, unknown: Expr) -> list[Expr]:
    """The constant solutions, which the family of a separable equation lacks: it comes from dividing by them."""
    level = sympy.Dummy()
    at_rest = equation.subs(unknown, level).doit()
    values = [level] if at_rest == 0 else sympy.solve(at_rest, level)
    return [value for value in values if not value.has(*unknown.args) and value.is_real is not False]


def fitted(problem: Problem, equation: Expr, unknown: Expr, family: Expr) -> list[Expr]:
    """The members of a family that have the initial values. A real one may need complex constants."""
    conditions = [problem.table.equation(condition)[1] for condition in problem.initial]
    constants = sorted(family.free_symbols - equation.free_symbols - set(unknown.args), key=str)
    if not conditions or any(x.func != unknown.func for c in conditions for x in problem.table.unknowns(c)):
        return [family]
    function = sympy.Lambda(unknown.args, family.rewrite(sympy.cosh, sympy.sinh, sympy.tanh, sympy.exp))
    try:
        fits = sympy.solve([c.replace(unknown.func, function).doit() for c in conditions], constants, dict=True)
        members = [sympy.simplify(function.expr.subs(fit)) for fit in fits]
        for member in members:
            problem.table.abstraction(unknown.args, member)
    except (Inexpressible, NotImplementedError):
        return [family]
    return list(dict.fromkeys(members)) or [family]


def is_determined(problem: Problem, polynomial: Expr | None, unknown: Expr, values: list[Expr]) -> bool:
    """Whether one of these is the only solution, by Picard and Lindelöf: F' is a polynomial, and F(t₀) is given."""
    if polynomial is None or len(polynomial.gens) != 2 or polynomial.degree() != 1:
        return False
    if not sympy.LC(polynomial.as_expr(), polynomial.gen).is_number:
        return False
    conditions = [problem.table.equation(condition)[1] for condition in problem.initial]
    return any(
        sympy.simplify(condition.replace(unknown.func, sympy.Lambda(unknown.args, value))) == 0
        for condition in conditions
        if len(calls := problem.table.unknowns(condition)) == 1
        and not condition.has(sympy.Derivative)
        and condition.diff(calls[0]).is_number
        for value in values
    )


def differential(problem: Problem, solve: Callable[[Expr, Expr], Any]) -> list[Branch]:
    def step(equation: Expr, unknown: Expr, rest: list[list[Tree]]) -> list[Branch]:
        if [x for x in problem.table.unknowns(equation) if x.args] != [unknown]:
            raise Declined("the equation has more than one unknown function")
        values = families(equation, unknown, solve)
        polynomial = in_derivatives(equation, unknown)
        if polynomial is None or not polynomial.is_linear:
            values = [member for family in values for member in fitted(problem, equation, unknown, family)]
            values += equilibria(equation, unknown)
            if not is_determined(problem, polynomial, unknown, values):
                problem.caveat = "the general solution of a non-linear differential equation may lack some"
        elif polynomial.LC().has(*unknown.args) or problem.table.unknowns(polynomial.LC()):
            problem.caveat = "it divides by the coefficient of the highest derivative, which may be 0"
        return [problem.branch(unknown, value, rest) for value in dict.fromkeys(values)]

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
        problem.replace([problem.zero(row, 1) for row in rows])
    return differential(problem, sympy.dsolve)


def pde(problem: Problem) -> list[Branch]:
    return differential(problem, sympy.pdsolve)


SOLVERS = {"polynomial": polynomial, "invertible": invertible, "ode": ode, "pde": pde}
# The solvers whose branches may not all be solutions: they square both sides, or take a root of either sign.
GUESSING = {"invertible", "ode", "pde"}
