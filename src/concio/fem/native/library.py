"""The kernels' machine code in this process: read from disk, or compiled and stored there."""

import hashlib
import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

import llvmlite
from llvmlite import binding as llvm

_FEM = Path(__file__).parents[1]
_SOURCES = ("kernels/*.py", "native/*.py", "strength.py")
"""The kernels, their compiler, and the constants that they take from outside."""
_LOCK = Lock()


def address(symbol: str) -> int:
    with _LOCK:
        return int(_engine().get_function_address(symbol))


def is_compiled() -> bool:
    """Whether the kernels are in memory or on disk, so that the next analysis need not compile them."""
    return bool(_engine.cache_info().currsize or stored())


def stored() -> bytes | None:
    """The code on disk, if it is whole and was made from these sources for this processor."""
    for file in _files():
        with suppress(OSError):
            content = file.read_bytes()
            if content[:32] == _seal(content[32:]):
                return content[32:]
    return None


def store(code: bytes) -> None:
    """Write to the first place that allows it. With none, each run compiles."""
    for file in _files():
        partial = file.with_suffix(f".{os.getpid()}.tmp")
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(_seal(code) + code)
            partial.replace(file)
            return
        except OSError:
            with suppress(OSError):
                partial.unlink()


@cache
def _engine() -> Any:
    """It owns the code's memory, so it lives as long as the process."""
    if (code := stored()) is None:
        store(code := _compile())
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine


def _compile() -> bytes:
    with TemporaryDirectory() as folder:
        file = Path(folder, "kernels.o")
        command = sys.executable, "-P", "-m", "concio.fem.native.compiler", str(file)
        env = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, [str(_FEM.parents[1]), *sys.path]))}
        done = subprocess.run(command, env=env, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        if done.returncode:
            raise RuntimeError(f"the solver could not be compiled:\n{done.stderr.decode(errors='replace')[-4000:]}")
        return file.read_bytes()


@cache
def _processor() -> tuple[str, str, str]:
    features = ""
    with suppress(RuntimeError):
        features = llvm.get_host_cpu_features().flatten()
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def target_machine() -> Any:
    """The settings are those of Numba's own just-in-time code."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = _processor()
    target = llvm.Target.from_triple(triple)
    reloc = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(name, features, opt=3, reloc=reloc, codemodel="jitdefault", jit=True)


def _files() -> list[Path]:
    """One file for each installation and processor, which a new version overwrites."""
    name = f"kernels-{hashlib.sha256(ascii((str(_FEM), _processor())).encode()).hexdigest()[:16]}.bin"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, name)]
    own = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return [_FEM / "kernels" / "__pycache__" / name, Path(own, "concio", name)]


def _seal(code: bytes) -> bytes:
    return hashlib.sha256(_origin() + code).digest()


@cache
def _origin() -> bytes:
    sources = [file.read_bytes() for pattern in _SOURCES for file in sorted(_FEM.glob(pattern))]
    return hashlib.sha256(b"\0".join([repr((llvmlite.__version__, _processor())).encode(), *sources])).digest()
