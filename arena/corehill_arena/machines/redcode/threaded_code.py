"""Threaded code: an interpreter in which each case is a function that ends by jumping to the next.

In one function with all the cases, LLVM keeps much of the state on the stack, and they all share one jump,
which the processor predicts worse than a jump for each.
"""

from collections.abc import Callable, Mapping
from typing import Any, cast

from corehill_arena.toolkit.compiled import intrinsic

State = tuple[Any, ...]

_FIXED, _STATE, _ERROR = range(3)
"""The fields of the frame that the cases share."""


def threaded(
    step: Callable[[int, Any, Any], tuple[bool, State]],
    next_key: Callable[[Any], int],
    make_cases: Callable[[], Mapping[int, int]],
) -> Callable[[int, State, Any], State]:
    """Gives a function of `(key, state, fixed)` for compiled code, which does this:

        while True:
            upcoming = next_key(state)
            goes_on, state = step(cases[key], state, fixed)
            if not goes_on:
                return state
            key = upcoming

    `step` and `next_key` are `fused`, so each case gets a copy of `step` in which it is a constant.
    `state` is a few numbers, passed as arguments. Every key must be one of the cases, and only `step`
    may raise. `step` must give the state back with the same types.
    """

    @intrinsic
    def run(typing: Any, key: Any, state: Any, fixed: Any) -> Any:
        from llvmlite import ir
        from numba.core import cgutils

        def compiled_for(function: Any, *arguments: Any) -> Any:
            callee = typing.resolve_value_type(function)
            return callee.dispatcher.get_compile_result(typing.resolve_function_type(callee, arguments, {}))

        callees = compiled_for(step, key, state, fixed), compiled_for(next_key, state)

        def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
            module, error, cases = builder.module, builder.function.args[1], make_cases()
            fields = cgutils.make_anonymous_struct(builder, [values[2], values[1], error])
            frame = cgutils.alloca_once_value(builder, fields)
            arguments = [frame, *cgutils.unpack_tuple(builder, values[1])]
            kind = ir.FunctionType(builder.function.return_value.type, [one.type for one in arguments])
            functions = {
                case: ir.Function(module, kind, module.get_unique_name(f"case{case}"))
                for case in sorted(set(cases.values()))
            }
            entries = [kind.as_pointer()(None)] * (max(cases) + 1)
            for one, case in cases.items():
                entries[one] = functions[case]
            name = module.get_unique_name("cases")
            table = cgutils.global_constant(module, name, ir.Constant.literal_array(entries))
            any_case = _any_case(context, table, kind, *callees)
            for case, function in functions.items():
                _define(function, any_case, case)

            first = builder.load(cgutils.gep_inbounds(builder, table, 0, values[0]))
            status = builder.call(first, arguments)
            with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
                builder.ret(status)
            return builder.load(cgutils.gep_inbounds(builder, frame, 0, _STATE))

        return state(key, state, fixed), build

    return cast(Callable[[int, State, Any], State], run)


def _any_case(context: Any, table: Any, kind: Any, step: Any, next_key: Any) -> Any:
    """The work of a case. It gives Numba's status, `goes_on`, the next case's function and the state."""
    from llvmlite import ir
    from numba.core import cgutils

    case_type, state_type, _ = step.signature.args
    results = [kind.return_type, ir.IntType(1), kind.as_pointer(), context.get_value_type(state_type)]
    signature = ir.FunctionType(
        ir.LiteralStructType(results), [context.get_value_type(case_type), *kind.args]
    )
    function = ir.Function(table.parent, signature, table.parent.get_unique_name("any_case"))
    function.linkage = "internal"
    function.attributes.add("alwaysinline")
    builder, (case, frame, *numbers) = ir.IRBuilder(function.append_basic_block()), function.args

    def call(callee: Any, *arguments: Any) -> Any:
        context.add_linking_libs([callee.library])
        return context.call_internal_no_propagate(builder, callee.fndesc, callee.signature, arguments)

    state = context.make_tuple(builder, state_type, numbers)
    entry = cgutils.gep_inbounds(builder, table, 0, call(next_key, state)[1])
    # LLVM would move a plain load down to the jump, which would then have to wait for it.
    upcoming = builder.load_atomic(entry, "monotonic", context.get_abi_sizeof(kind.as_pointer()))
    status, answer = call(step, case, state, builder.load(cgutils.gep_inbounds(builder, frame, 0, _FIXED)))
    with builder.if_then(status.is_error, likely=False):
        builder.store(status.excinfoptr, builder.load(cgutils.gep_inbounds(builder, frame, 0, _ERROR)))
    goes_on, after = cgutils.unpack_tuple(builder, answer)
    goes_on = builder.select(status.is_error, cgutils.false_bit, goes_on)
    builder.ret(cgutils.make_anonymous_struct(builder, [status.code, goes_on, upcoming, after]))
    return function


def _define(function: Any, any_case: Any, case: int) -> None:
    """There are hundreds of these, so what they have in common is in `any_case`."""
    from llvmlite import ir
    from numba.core import cgutils

    function.linkage = "internal"
    builder, frame = ir.IRBuilder(function.append_basic_block()), function.args[0]
    frame.add_attribute("noalias")
    answer = builder.call(any_case, [any_case.args[0].type(case), *function.args])
    status, goes_on, upcoming, state = cgutils.unpack_tuple(builder, answer)
    with builder.if_then(goes_on, likely=True):
        arguments = [frame, *cgutils.unpack_tuple(builder, state)]
        builder.ret(builder.call(upcoming, arguments, tail="musttail"))
    builder.store(state, cgutils.gep_inbounds(builder, frame, 0, _STATE))
    builder.ret(status)
