"""Timing a whole process, for the benchmarks."""

import compileall
import os
import platform
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path
from threading import Event, Thread

import psutil

CONCIO = (sys.executable, "-m", "concio")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def machine() -> str:
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"


def _watch(pid: int, ended: Event, peaks: list[int]) -> None:
    with suppress(psutil.NoSuchProcess):
        family = [psutil.Process(pid)]
        for tick in count(1):
            if ended.wait(0.05):
                return
            # Looking for children costs enough to slow what is being timed, so it is done only once a second.
            with suppress(psutil.NoSuchProcess):
                if tick % 20 == 0:
                    family[1:] = family[0].children(recursive=True)
                peaks.append(sum(each.memory_info().rss for each in family))


@cache
def _byte_compile() -> None:
    """An installed package has its bytecode, and a checkout may not."""
    compileall.compile_dir(Path(__file__).parents[1] / "src", quiet=1)


def measure(*command: object) -> Run:
    """Memory is the peak resident set of the process and its children, sampled every 50 ms."""
    _byte_compile()
    words, ended, peaks = [str(word) for word in command], Event(), [0]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdout=output, stderr=errors)
        Thread(target=_watch, args=(process.pid, ended, peaks), daemon=True).start()
        process.wait()
        seconds = time.perf_counter() - start
        ended.set()
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            said = errors.read()[-2000:].decode("utf-8", "replace")
            sys.exit(f"{' '.join(words)} ended with status {process.returncode}:\n{said}")
        return Run(seconds, max(peaks) / 1e6, output.read().decode("utf-8"))
