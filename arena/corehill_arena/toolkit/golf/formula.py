"""The expressions in a hole file: a small part of Python, evaluated in bounded time and memory."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

from simpleeval import DEFAULT_OPERATORS, EvalWithCompoundTypes, InvalidExpression

from corehill_arena.support.diagnostics import InputError, suggest
from corehill_arena.toolkit.golf.notation import Notation

MAX_BITS = 256
MAX_ITEMS = 1024
MAX_WORK = 10_000_000
"""Operations summed over all of a hole's cases: for its answer, and again for its recipes together."""

Functions = Mapping[str, Callable[..., Any]]

_SYNTAX = (
    *(ast.Constant, ast.Name, ast.Load, ast.Store, ast.Call, ast.IfExp, ast.Subscript, ast.Slice),
    *(ast.List, ast.ListComp, ast.GeneratorExp, ast.comprehension),
    *(ast.BoolOp, ast.boolop, ast.UnaryOp, ast.unaryop, ast.Compare, ast.BinOp),
    *(ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.In, ast.NotIn),
    *(ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod, ast.Pow),
    *(ast.LShift, ast.RShift, ast.BitAnd, ast.BitOr, ast.BitXor),
)
_FAULTS = (InvalidExpression, ArithmeticError, LookupError, TypeError, ValueError, RecursionError)


class Formula:
    """One expression. Its allowance of work is shared by all its evaluations."""

    def __init__(self, text: str, names: list[str], functions: Functions, work: int = MAX_WORK) -> None:
        self._text = text
        self._tree = _parse(text, names, functions)
        self._evaluator = _BoundedEvaluator(_OPERATORS, dict(functions))
        self._evaluator.work_left = work

    def evaluate(self, names: Mapping[str, Any]) -> Any:
        self._evaluator.names = names
        try:
            return self._evaluator.eval(self._text, self._tree)
        except _FAULTS as error:
            raise InputError(f"{str(error).rstrip('.')}. Fix the expression.") from error


def functions_for(notation: Notation) -> Functions:
    if not notation.alphabet:
        return _FUNCTIONS
    return {**_FUNCTIONS, "value": notation.alphabet.index, "letter": notation.alphabet.__getitem__}


def _parse(text: str, names: list[str], functions: Functions) -> ast.expr:
    try:
        tree = ast.parse(f"(\n{text}\n)", mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        cause = error.msg if isinstance(error, SyntaxError) else "it is nested too deeply"
        raise InputError(f"This is not an expression: {cause}. Write it as in Python.") from error
    nodes = list(ast.walk(tree))
    for node in nodes:
        if not isinstance(node, _SYNTAX) or _is_odd_constant(node):
            raise InputError(
                f"{type(node).__name__} is not available. Use whole numbers, text, lists, "
                "operators (// to divide), comprehensions and the listed functions."
            )
        if isinstance(node, ast.comprehension) and not isinstance(node.target, ast.Name):
            raise InputError("A comprehension counts with one name. Write `for item in items`.")
    called = [node.func for node in nodes if isinstance(node, ast.Call)]
    mentions = [node for node in nodes if isinstance(node, ast.Name)]
    variables = sorted({*names, *(node.id for node in mentions if isinstance(node.ctx, ast.Store))})
    for node in mentions:
        kind, known = ("function", list(functions)) if node in called else ("name", variables)
        if node.id not in known:
            fix = suggest(node.id, known, f"The {kind}s are: {', '.join(known) or 'none'}.")
            raise InputError(f"Unknown {kind} `{node.id}`. {fix}")
    return tree


def _is_odd_constant(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and not isinstance(node.value, int | str)


class _BoundedEvaluator(EvalWithCompoundTypes):  # type: ignore[misc]
    """simpleeval bounds single operations. This also bounds every value and the total work."""

    work_left: int

    def _eval(self, node: ast.AST) -> Any:
        result = self.nodes[type(node)](node)
        self.work_left -= 1
        if isinstance(result, int):
            _at_most(result.bit_length(), MAX_BITS, "bits in a number")
        elif isinstance(result, list | str):
            _at_most(len(result), MAX_ITEMS, "items in a list or text")
            self.work_left -= len(result) // 4
            if isinstance(result, list) and not all(map(_is_item, result)):
                raise TypeError("a list holds only numbers and single letters")
        if self.work_left < 0:
            raise OverflowError("too many operations over all the cases")
        return result


def _is_item(item: object) -> bool:
    return isinstance(item, int) or (isinstance(item, str) and len(item) == 1)


def _at_most(amount: int, limit: int, what: str) -> int:
    if amount > limit:
        raise OverflowError(f"more than {limit:,} {what}")
    return amount


def _power(base: int, exponent: int) -> Any:
    if exponent < 0:
        raise ValueError("a negative power")
    return base ** _at_most(exponent, MAX_BITS, "as a power")


def _remainder(left: int, right: int) -> int:
    # On text, % would format, and a format can ask for any width.
    return operator.index(left) % right


def _range(*bounds: int) -> list[int]:
    numbers = range(*bounds)
    _at_most(len(numbers), MAX_ITEMS, "items in a range")
    return list(numbers)


def _fibonacci(index: int) -> int:
    current, following = 0, 1
    for _ in range(_at_most(index, MAX_BITS, "as an index")):
        current, following = following, current + following
    return current


_OPERATORS = {**DEFAULT_OPERATORS, ast.Pow: _power, ast.Mod: _remainder}
_FUNCTIONS: Functions = {
    "abs": abs,
    "all": all,
    "any": any,
    "bit_count": int.bit_count,
    "count": operator.countOf,
    "factorial": lambda number: math.factorial(_at_most(number, MAX_BITS, "in a factorial")),
    "fibonacci": _fibonacci,
    "gcd": math.gcd,
    "index": operator.indexOf,
    "int": int,
    "isqrt": math.isqrt,
    "len": len,
    "max": max,
    "min": min,
    "range": _range,
    "sorted": sorted,
    "str": lambda number: str(operator.index(number) + 0),
    "sum": sum,
}
