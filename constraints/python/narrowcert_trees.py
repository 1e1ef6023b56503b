"""Between the protocol's trees and SymPy's expressions.

Expressions are built node by node. SymPy never sees a text of the user's: every name that it gets is made up here.
"""

from collections.abc import Callable, Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

Tree = list[Any]
Expr = Any

FUNCTIONS = {
    "exp": sympy.exp,
    "log": sympy.log,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "asin": sympy.asin,
    "acos": sympy.acos,
    "atan": sympy.atan,
}
OPERATIONS: dict[str, Callable[..., Expr]] = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "/": lambda a, b: a / b,
    "^": sympy.Pow,
    "neg": lambda a: -a,
    "sqrt": sympy.sqrt,
    "pi": lambda: sympy.pi,
    **FUNCTIONS,
}
NAMES = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "^", **{function: name for name, function in FUNCTIONS.items()}}


class Inexpressible(Exception):
    """The theory has no tree for an expression, such as a complex number."""


def binder(level: int) -> Expr:
    return sympy.Symbol(f"x{level}")


class Table:
    """The variables and parameters of one task."""

    def __init__(self, positive: Sequence[Tree]) -> None:
        self.positive = [tuple(tree) for tree in positive]
        self.symbols: dict[tuple[Any, ...], Expr] = {}
        self.heads: dict[Expr, tuple[Any, ...]] = {}

    def read(self, tree: Tree, depth: int) -> Expr:
        tag, *rest = tree
        if tag == "number":
            above, _, below = rest[0].partition("/")
            return sympy.Rational(int(above), int(below or 1))
        if tag == "bound":
            return binder(depth - 1 - rest[0])
        if tag == "deriv":
            body = self.read(rest[0][1], depth + 1)
            return sympy.diff(body, binder(depth)).subs(binder(depth), self.read(rest[1], depth))
        if tag in OPERATIONS:
            return OPERATIONS[tag](*(self.read(argument, depth) for argument in rest))
        head, arguments = (tag, rest[0]), [self.read(argument, depth) for argument in rest[1:]]
        if head not in self.symbols:
            name, sign = f"s{len(self.symbols):03}", head in self.positive or None
            self.symbols[head] = sympy.Function(name) if arguments else sympy.Symbol(name, positive=sign)
            self.heads[self.symbols[head]] = head
        return self.symbols[head](*arguments) if arguments else self.symbols[head]

    def equation(self, constraint: Sequence[Tree]) -> tuple[int, Expr]:
        """The number of binders, and what must be 0 under them."""
        (left, right), depth = constraint, 0
        while left[0] == "lambda":
            left, right, depth = left[1], right[1], depth + 1
        return depth, self.read(left, depth) - self.read(right, depth)

    def number(self, symbol: Expr) -> int:
        """The protocol's number for a variable. One that SymPy has made up gets a new number."""
        unused = max((int(head[1]) + 1 for head in self.heads.values() if head[0] == "variable"), default=0)
        return int(self.heads.setdefault(symbol, ("variable", unused))[1])

    def unknowns(self, expression: Expr) -> list[Expr]:
        """The unknown numbers and calls of unknown functions, the newest first."""
        found = {x: x for x in expression.free_symbols} | {x: x.func for x in expression.atoms(AppliedUndef)}
        unknown = [x for x, symbol in found.items() if self.heads.get(symbol, "?")[0] == "variable"]
        return sorted(unknown, key=lambda x: (-self.number(found[x]), sympy.default_sort_key(x)))

    def abstraction(self, binders: Sequence[Expr], body: Expr) -> Tree:
        tree = self.write(body, binders)
        for _ in binders:
            tree = ["lambda", tree]
        return tree

    def write(self, expression: Expr, binders: Sequence[Expr]) -> Tree:
        def part(inner: Expr) -> Tree:
            return self.write(inner, binders)

        if expression.is_Rational:
            return ["number", f"{expression.p}/{expression.q}"]
        if expression in binders:
            return ["bound", list(reversed(binders)).index(expression)]
        if expression is sympy.pi:
            return ["pi"]
        if expression is sympy.E:
            return ["exp", ["number", "1"]]
        if expression.func in NAMES:
            return [NAMES[expression.func], *map(part, expression.args)]
        if expression.is_Symbol or isinstance(expression, AppliedUndef):
            symbol = expression if expression.is_Symbol else expression.func
            head = self.heads.get(symbol) or ("variable", self.number(symbol))
            return [*head, *map(part, expression.args)]
        if isinstance(expression, sympy.Derivative) and expression.variables[-1] in binders:
            *inner, x = expression.variables
            body = expression.expr.diff(*inner) if inner else expression.expr
            return ["deriv", ["lambda", self.write(body, [*binders, x])], part(x)]
        if isinstance(expression, sympy.Abs):
            return ["sqrt", ["^", part(expression.args[0]), ["number", "2"]]]
        if isinstance(expression, sympy.tan):
            return ["/", ["sin", part(expression.args[0])], ["cos", part(expression.args[0])]]
        if isinstance(expression, (sympy.sinh, sympy.cosh, sympy.tanh)):
            return part(expression.rewrite(sympy.exp))
        raise Inexpressible(expression.func.__name__)
