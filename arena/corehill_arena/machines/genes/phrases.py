"""Common runs of words, each of which the hot loop takes in one jump.

A phrase means just what its words mean, so the list below affects only speed. All its words but the last
must be stack words, because `hot_loop.py` may run those late.
"""

from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import Any, cast

import numpy as np

from corehill_arena.machines.genes.state import Record, unsigned, wide
from corehill_arena.machines.genes.words import INSTRUCTIONS, Op
from corehill_arena.toolkit.compiled import compiled, intrinsic

_COMMON = (
    # Operands, and the instruction that takes them.
    *("PUSH PUSH", "PUSH ADD", "PUSH SUB", "PUSH MUL", "PUSH DIV", "PUSH LT", "PUSH GT", "OVER OVER"),
    *("PUSH CHEM_AMOUNT", "PUSH WALL_AMOUNT", "PUSH LOOKUP", "SWAP GENE_READ", "OVER OVER PUSH LOOKUP"),
    *("PUSH INPUT", "DUP INPUT", "OVER INPUT", "DROP OUTPUT", "PUSH PUSH INGEST"),
    *("PUSH HAS_INPUT", "DUP HAS_INPUT", "PUSH PUSH HAS_INPUT", "NOT PUSH CHEM_AMOUNT"),
    *("DROP PUSH CHEM_AMOUNT", "PUSH LT PUSH HAS_INPUT"),
    # Tests, and the jump that follows.
    *("PUSH JF", "NOT PUSH JF", "PUSH GT PUSH JF", "PUSH LT OR PUSH JF"),
    *("PUSH JB", "DUP PUSH JB", "PUSH LT PUSH JB", "NOT OR PUSH JB"),
    # Loops that count down and up, a remainder, and a turn of Euclid's algorithm.
    *("PUSH SUB DUP PUSH JB", "PUSH ADD DUP PUSH LT PUSH JB"),
    *("OVER OVER DIV MUL SUB", "SWAP OVER OVER OVER DIV MUL SUB DUP PUSH JB"),
)
PHRASES = [(op,) for op in Op] + [tuple(Op[name] for name in text.split()) for text in _COMMON]
"""Each operation is also a phrase, with its own number."""

OPERANDS, _RESULTS = np.zeros((2, len(Op)), np.uint8)
_RESULTS[Op.PUSH] = 1
for _one in INSTRUCTIONS:
    OPERANDS[_one.op], _RESULTS[_one.op] = len(_one.operands), len(_one.effect.partition("--")[2].split())


def _reach(phrase: tuple[Op, ...]) -> tuple[int, int]:
    """How far it goes below and above the top of the stack, if no word fails."""
    changes = [change for op in phrase for change in (-int(OPERANDS[op]), int(_RESULTS[op]))]
    depths = list(accumulate(changes))
    return -min(depths), max(0, *depths)


LENGTHS = np.array([len(phrase) for phrase in PHRASES], np.uint8)
NEEDS, GROWTHS = (np.array(column, np.uint8) for column in zip(*map(_reach, PHRASES), strict=True))

# A trie, whose root is row 0: the row that each operation leads to, and the phrase that ends at each row.
_STARTS = sorted({phrase[:end] for phrase in PHRASES for end in range(len(phrase) + 1)})
_NEXT_ROW = np.zeros((len(_STARTS), len(Op)), np.uint8)
for _row, _start in enumerate(_STARTS[1:], 1):
    _NEXT_ROW[_STARTS.index(_start[:-1]), _start[-1]] = _row
_PHRASE_AT_ROW = np.array([PHRASES.index(one) if one in PHRASES else -1 for one in _STARTS], np.int16)


@compiled
def find_phrases(gene: Record) -> None:
    """Note the longest phrase that starts at each word."""
    for start in range(gene.length):
        row = wide(0)
        for index in range(start, gene.length):
            row = wide(_NEXT_ROW[unsigned(row), gene.ops[unsigned(index)]])
            if row == 0:
                break
            if _PHRASE_AT_ROW[unsigned(row)] >= 0:
                gene.phrases[unsigned(start)] = _PHRASE_AT_ROW[unsigned(row)]


def by_phrase(
    fits: Callable[..., bool], run_word: Callable[..., tuple[Any, bool]]
) -> Callable[[int, Any, tuple[Any, ...]], tuple[Any, bool]]:
    """A jump table. Calling it with `(phrase, state, arguments)` does this:

        if not fits(phrase, state, arguments[0]):
            return state, False
        for op in PHRASES[phrase]:
            state, worked = run_word(op, state, *arguments)
            if not worked:
                break
        return state, True

    Both functions are `fused`, so each call gets a copy in which the first argument is a constant.
    """

    @intrinsic
    def run_phrase(typing: Any, phrase: Any, state: Any, arguments: Any) -> Any:
        import numba
        from numba.core import cgutils

        def typed(function: Callable[..., Any], *others: Any) -> tuple[Any, Any]:
            callee = typing.resolve_value_type(function)
            return callee, typing.resolve_function_type(callee, (numba.int64, state, *others), {})

        typings = typed(fits, arguments[0]), typed(run_word, *arguments)

        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            test, run = (context.get_function(*one) for one in typings)
            constant, given = (
                partial(context.get_constant, numba.int64),
                cgutils.unpack_tuple(builder, values[2]),
            )
            latest, ran = (cgutils.alloca_once_value(builder, one) for one in (values[1], cgutils.false_bit))
            impossible, after = builder.append_basic_block(), builder.append_basic_block()

            def go_on_if(condition: Any) -> None:
                rest = builder.append_basic_block()
                builder.cbranch(condition, rest, after).set_weights([99, 1])
                builder.position_at_end(rest)

            table = builder.switch(values[0], impossible)
            for number, ops in enumerate(PHRASES):
                builder.position_at_end(builder.append_basic_block())
                table.add_case(number, builder.block)
                go_on_if(test(builder, [constant(number), values[1], given[0]]))
                builder.store(cgutils.true_bit, ran)
                for op in ops:
                    result = run(builder, [constant(op.value), builder.load(latest), *given])
                    builder.store(builder.extract_value(result, 0), latest)
                    go_on_if(builder.extract_value(result, 1))
                builder.branch(after)
            builder.position_at_end(impossible)
            builder.unreachable()
            builder.position_at_end(after)
            return context.make_tuple(
                builder, signature.return_type, [builder.load(latest), builder.load(ran)]
            )

        return numba.types.Tuple([state, numba.boolean])(numba.int64, state, arguments), build

    return cast(Callable[[int, Any, tuple[Any, ...]], tuple[Any, bool]], run_phrase)
