"""Formulas of a table's columns, with the arithmetic and the functions of the program's formulas."""
from __future__ import annotations

import ast
import functools
import math
import operator
from collections.abc import Callable, Mapping

CONSTANTS = {"pi": math.pi, "hbarc": 6.62607015e-34 * 299792458 / (2 * math.pi * 1.602176634e-19) * 1e6}
OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv, ast.Pow: math.pow,
    ast.USub: operator.neg, ast.UAdd: operator.pos}
OF_MATH = ("sqrt pow hypot exp expm1 log log1p log2 log10 sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh "
           "atanh fabs floor ceil erf erfc").split()
FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in OF_MATH},
    "ln": math.log, "abs": abs, "min": min, "max": max, "cbrt": lambda x: math.copysign(abs(x) ** (1 / 3), x)}


class Formula:
    """Raises SyntaxError for a text that is none."""

    def __init__(self, text: str) -> None:
        self.columns: set[str] = set()
        self._compute = self._compiled(ast.parse(text.strip().replace("^", "**"), mode="eval").body)

    def _compiled(self, node: ast.expr) -> Callable[[Mapping[str, float]], float]:
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            number: float = ast.literal_eval(node)
            return lambda row: number
        if isinstance(node, ast.Name):
            name = node.id
            if name in CONSTANTS:
                return lambda row: CONSTANTS[name]
            self.columns.add(name)
            return lambda row: row[name]
        if isinstance(node, (ast.BinOp, ast.UnaryOp)) and type(node.op) in OPERATORS:
            function = OPERATORS[type(node.op)]
            operands = [node.left, node.right] if isinstance(node, ast.BinOp) else [node.operand]
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in FUNCTIONS and not node.keywords:
            function, operands = FUNCTIONS[getattr(node.func, "id")], node.args
        else:
            raise SyntaxError(f"'{ast.unparse(node)}' is no arithmetic, and no known function")
        parts = [self._compiled(operand) for operand in operands]
        return lambda row: function(*(part(row) for part in parts))

    def __call__(self, row: Mapping[str, float]) -> float:
        """NaN where it is undefined."""
        try:
            return math.nan if any(map(math.isnan, row.values())) else float(self._compute(row))
        except (ArithmeticError, ValueError):
            return math.nan


parsed = functools.lru_cache(maxsize=256)(Formula)


def split_formulas(text: str) -> list[str]:
    """At the commas that are outside parentheses."""
    parts, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and depth <= 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts
