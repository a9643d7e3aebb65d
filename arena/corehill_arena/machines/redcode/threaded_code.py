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
    `state` is a few numbers, which stay in registers. Every key must be one of the cases.
    """

    @intrinsic
    def run(typing: Any, key: Any, state: Any, fixed: Any) -> Any:
        from llvmlite import ir
        from numba.core import cgutils

        def compiled_for(function: Any, *arguments: Any) -> Any:
            callee = typing.resolve_value_type(function)
            return callee.dispatcher.get_compile_result(typing.resolve_function_type(callee, arguments, {}))

        cases, convention = make_cases(), _convention()
        steps, looks = compiled_for(step, key, state, fixed), compiled_for(next_key, state)

        def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
            module, error = builder.module, builder.function.args[1]
            frame = cgutils.make_anonymous_struct(builder, [values[2], values[1], error])
            arguments = [cgutils.alloca_once_value(builder, frame), *cgutils.unpack_tuple(builder, values[1])]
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

            def look_up(builder: Any, key: Any) -> Any:
                # LLVM would move a plain load down to the jump, which would then have to wait for it.
                entry = cgutils.gep_inbounds(builder, table, 0, key)
                return builder.load_atomic(entry, "monotonic", context.get_abi_sizeof(kind.as_pointer()))

            context.add_linking_libs([steps.library, looks.library])
            for case, function in functions.items():
                function.linkage, function.calling_convention = "internal", convention
                own, (shared, *numbers) = ir.IRBuilder(function.append_basic_block()), function.args
                shared.add_attribute("noalias")
                before = context.make_tuple(own, state, numbers)
                upcoming = look_up(own, _call(context, own, looks, before))
                constants = own.load(_field(own, _FIXED))
                answer = _call(context, own, steps, values[0].type(case), before, constants)
                goes_on, after = cgutils.unpack_tuple(own, answer)
                with own.if_then(goes_on, likely=True):
                    passed = [shared, *cgutils.unpack_tuple(own, after)]
                    own.ret(own.call(upcoming, passed, cconv=convention, tail="musttail"))
                own.store(after, _field(own, _STATE))
                own.ret(kind.return_type(0))

            status = builder.call(look_up(builder, values[0]), arguments, cconv=convention)
            with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
                builder.ret(status)
            return builder.load(cgutils.gep_inbounds(builder, arguments[0], 0, _STATE))

        return state(key, state, fixed), build

    return cast(Callable[[int, State, Any], State], run)


def _call(context: Any, builder: Any, callee: Any, *arguments: Any) -> Any:
    """From a case. If the callee raises, the case hands the error on as Numba's own functions do."""
    status, result = context.call_internal_no_propagate(builder, callee.fndesc, callee.signature, arguments)
    with builder.if_then(status.is_error, likely=False):
        builder.store(status.excinfoptr, builder.load(_field(builder, _ERROR)))
        builder.ret(status.code)
    return result


def _field(builder: Any, index: int) -> Any:
    from numba.core import cgutils

    return cgutils.gep_inbounds(builder, builder.function.args[0], 0, index)


def _convention() -> str:
    """C's serves too, but on x86-64 it has too few registers for the state. The other came with LLVM 19."""
    import llvmlite.binding as llvm

    has_it = llvm.llvm_version_info >= (19,) and llvm.get_process_triple().startswith("x86_64")
    return "preserve_nonecc" if has_it else "ccc"
