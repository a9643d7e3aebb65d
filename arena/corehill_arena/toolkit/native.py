"""Running a kernel's machine code without Numba, which takes far longer to import than a round takes to play.

This is the one file that knows how Numba's functions are called: `status = f(&result, &error, *arguments)`,
with each tuple and array spread into its fields. `export` checks that a kernel agrees.
"""

import ctypes
import pickle
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import llvmlite.binding as llvm
import numpy as np
from msgspec import Struct

_OK, _RETURNED_NONE = 0, -2
_SIZE = np.dtype(np.intp).name


class Unsupported(Exception):
    """Only Numba can run this kernel."""


class MachineCode(Struct, frozen=True):
    symbol: str
    parameters: list[str]
    """The NumPy type of each value that `spread` gives."""
    result: str | list[str] | None
    """That of a number, or of each number in a tuple."""
    imports: list[str]
    """The functions that it needs from the C library."""
    object_file: bytes


class _Error(ctypes.Structure):
    _fields_ = (("pickled", ctypes.c_void_p), ("size", ctypes.c_int))


def processor() -> str:
    """Machine code runs only on the kind of processor that it was made for."""
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return f"{llvm.get_process_triple()} {llvm.get_host_cpu_name()} {features}"


def spread(arguments: Sequence[Any], values: list[Any]) -> tuple[Hashable, ...]:
    """Adds the numbers to pass to `values`. Returns the facts that decide the arguments' types in Numba."""
    kinds: list[Hashable] = []
    for one in arguments:
        if isinstance(one, np.ndarray):
            # The first two fields are for counting references.
            values += (0, 0, one.size, one.itemsize, one.ctypes.data, *one.shape, *one.strides)
            flags = one.flags
            layout = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "A"
            kinds.append((one.dtype, one.ndim, layout, flags.writeable))
        elif isinstance(one, tuple):
            kinds.append((getattr(one, "_fields", ()), spread(one, values)))
        else:
            values.append(one)
            # Numba takes a whole number as signed if it fits, then as unsigned, and refuses any other.
            is_wide = type(one) is int and not -(2**63) <= one < 2**63
            kinds.append(one >> 63 if is_wide else type(one).__name__)
    return tuple(kinds)


def export(compiled: Any) -> MachineCode:
    """`compiled` is what Numba has made of a function that has no wrapper for Python."""
    symbol, signature = compiled.fndesc.llvm_func_name, compiled.signature
    parameters = [name for one in signature.args for name in _fields_of(one)]
    module = llvm.parse_assembly(compiled.library.get_llvm_str())
    widths = [
        one.type.type_width if not one.type.is_pointer else None
        for one in module.get_function(symbol).arguments
    ]
    wanted = [
        None,
        None,
        *(None if name == "pointer" else 8 * np.dtype(name).itemsize for name in parameters),
    ]
    if widths != wanted:
        raise Unsupported("its parameters are not passed as expected")
    declared = [one.name for one in (*module.functions, *module.global_variables) if one.is_declaration]
    imports = [name for name in declared if not name.startswith("llvm.")]
    _, _, (object_file, _) = compiled.library.serialize_using_object_code()
    return MachineCode(symbol, parameters, _result_of(signature.return_type), imports, object_file)


def load(code: MachineCode) -> Callable[[list[Any]], Any]:
    """A function of the values that `spread` gives. It runs without the GIL."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target)
    # LLVM would end the process.
    if missing := [name for name in code.imports if not llvm.address_of_symbol(name)]:
        raise Unsupported(f"it needs {missing[0]}")
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    engine.finalize_object()
    types = [ctypes.c_void_p, ctypes.c_void_p, *map(_c_type, code.parameters)]
    function = ctypes.CFUNCTYPE(ctypes.c_int, *types)(engine.get_function_address(code.symbol))
    function.engine = engine  # type: ignore[attr-defined]  # It owns the memory that the code is in.
    names = code.result if isinstance(code.result, list) else [code.result or "pointer"]
    fields = [(f"item{index}", _c_type(name)) for index, name in enumerate(names)]
    result_type = type("Result", (ctypes.Structure,), {"_fields_": fields})

    def call(values: list[Any]) -> Any:
        result, error = result_type(), ctypes.c_void_p()
        if function(ctypes.byref(result), ctypes.byref(error), *values) not in (_OK, _RETURNED_NONE):
            raise _exception(_Error.from_address(error.value or 0))
        if isinstance(code.result, list):
            return tuple(getattr(result, name) for name, _ in fields)
        return code.result and result.item0

    return call


def _fields_of(kind: Any) -> list[str]:
    from numba import types

    if isinstance(kind, types.Array):
        return ["pointer", "pointer", _SIZE, _SIZE, "pointer", *[_SIZE] * (2 * kind.ndim)]
    if isinstance(kind, types.BaseTuple):
        return [name for item in kind for name in _fields_of(item)]
    return [_number(kind)]


def _result_of(kind: Any) -> str | list[str] | None:
    from numba import types

    if isinstance(kind, types.BaseAnonymousTuple):
        return [_number(item) for item in kind]
    return None if kind == types.none else _number(kind)


def _number(kind: Any) -> str:
    from numba import types

    kind = types.unliteral(kind)
    if not isinstance(kind, types.Integer | types.Float | types.Boolean):
        raise Unsupported(f"it takes or returns a {kind}")
    return str(kind.name)


def _c_type(name: str) -> Any:
    special = {"pointer": ctypes.c_void_p, "float32": ctypes.c_float, "float64": ctypes.c_double}
    return special.get(name) or getattr(ctypes, f"c_{name}")


def _exception(error: _Error) -> BaseException:
    kind, arguments, *_ = pickle.loads(ctypes.string_at(error.pickled, error.size))
    found: BaseException = kind(*arguments or ())
    return found
