"""Compiles every kernel into one object file that stands alone. It alters Numba, so it runs as a process of its own."""

import sys
from collections.abc import Callable
from importlib import import_module
from itertools import count
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, cast

import numba
import numpy as np
from llvmlite import binding as llvm
from numba.core.codegen import JITCodeLibrary, JITCPUCodegen
from numba.cpython import slicing
from numba.extending import register_jitable
from numba.np.numpy_support import carray

from concio.fem import kernels
from concio.fem.native.layout import ArrayKind, Kind, TupleKind, parameters, symbol
from concio.fem.native.library import target_machine

_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy", "fastmath": {"contract"}}
"""No reference counts, no exception for a division by zero, and fused multiply-adds."""
_RUNTIME = """
define void @NRT_incref(ptr %memory) { ret void }
define void @NRT_decref(ptr %memory) { ret void }
declare double @llvm.sqrt.f64(double)
define double @sqrt(double %x) {
  %root = call double @llvm.sqrt.f64(double %x)
  ret double %root
}
"""
"""What the kernels would take from libraries. Nothing counts references, since Python owns every array."""


def _alter_numba() -> None:
    # A first function makes Numba set up its own runtime, which has to be real code.
    numba.njit("void()")(lambda: None)
    # There is no option to drop the test for a negative index, which takes a quarter of the solver's time.
    slicing.fix_index = lambda _builder, index, _size: index
    # Numba would optimise and emit each kernel again within every caller. Here that is done once, for the whole.
    library: Any = JITCodeLibrary
    library._optimize_final_module = lambda _: None
    library._finalize_final_module = lambda own: setattr(own, "_finalized", True)
    library.get_pointer_to_function = lambda own, _: own._ensure_finalized() or 0
    cast("Any", JITCPUCodegen).set_env = lambda *_: None


def machine_code(machine: Any) -> bytes:
    _alter_numba()
    functions = [
        value
        for found in iter_modules(kernels.__path__, f"{kernels.__name__}.")
        for value in vars(import_module(found.name)).values()
        if hasattr(value, "compiled_as") and value.__module__ == found.name
    ]
    for function in functions:
        freer = {"fastmath": {"contract", "reassoc"}} if function.compiled_as == "summing" else {}
        register_jitable(**_OPTIONS | freer)(function)
    entries = {symbol(function): _door(function) for function in functions if function.compiled_as == "entry"}

    whole = llvm.parse_assembly(_RUNTIME)
    for name, door in entries.items():
        module = llvm.parse_assembly(door.inspect_llvm())
        module.get_function(door.native_name).name = name
        whole.triple, whole.data_layout = module.triple, module.data_layout
        whole.link_in(module)
    for value in (*whole.functions, *whole.global_variables):
        if not value.is_declaration and value.name not in entries:
            value.linkage = "internal"
    # The first pass finds that no kernel fails, and the second drops what would have reported a failure.
    for level in (1, 3):
        tuning = llvm.create_pipeline_tuning_options(speed_level=level)
        tuning.slp_vectorization = tuning.loop_vectorization = tuning.loop_unrolling = level == 3
        passes = llvm.create_pass_builder(machine, tuning)
        passes.getModulePassManager().run(whole, passes)
    outside = [each.name for each in (*whole.functions, *whole.global_variables) if each.is_declaration]
    if needs := [name for name in outside if not name.startswith("llvm.")]:
        raise RuntimeError(f"a kernel allocates or raises, and so needs {', '.join(needs)}")
    return bytes(machine.emit_object(whole))


def _door(function: Callable[..., int | None]) -> Any:
    """A C function that reads the arguments of `function` and calls it. It takes their table as three types."""
    names: dict[str, Any] = {"function": function, "carray": carray, "np": np}
    places = count()

    def read(kind: Kind) -> str:
        if isinstance(kind, TupleKind):
            names[kind.cls.__name__] = kind.cls
            return f"{kind.cls.__name__}({', '.join(map(read, kind.fields))})"
        if isinstance(kind, ArrayKind):
            start, shape = next(places), "".join(f"whole[{next(places)}], " for _ in range(kind.ndim))
            return f"carray(addresses[{start}], ({shape}), np.{kind.dtype.type.__name__})"
        return f"{'real' if kind is float else 'whole'}[{next(places)}]"

    call = f"function({', '.join(map(read, parameters(function)))})"
    body = f"return {call}" if function.__annotations__["return"] else f"{call}; return 0"
    exec(f"def {function.__name__}(addresses, whole, real):\n    {body}", names)
    views = map(numba.types.CPointer, (numba.types.voidptr, numba.int64, numba.float64))
    return numba.cfunc(numba.int64(*views), error_model="numpy")(names[function.__name__])


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(machine_code(target_machine()))
