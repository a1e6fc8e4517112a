"""Runs tasks on this machine's cores or on a Dask cluster. A task carries all that it needs, so no disk is shared."""

import logging
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from itertools import islice
from typing import Any, TypeVar

from concio.errors import ConcioError
from concio.results.base import Note

Task = TypeVar("Task")
Answer = TypeVar("Answer")
MOST_PROCESSES = 61
"""The most that are started on one machine."""
IN_FLIGHT = 4096
"""How many tasks a scheduler is given at a time."""
PATIENCE = 15
"""Seconds to wait for a scheduler's answer."""


class ClusterError(ConcioError):
    """The cluster cannot be used. `key` names the message among the wording of `studies`."""

    def __init__(self, key: str, detail: str = "") -> None:
        super().__init__(key, detail)
        self.key, self.detail = key, detail


@dataclass(frozen=True)
class Lost:
    """Stands for the answer of a task that raised an error, or took its process down with it."""

    why: Note

    @property
    def reason(self) -> str:
        return self.why.text


_DIED = Lost(Note.of("warning", "studies.why_died"))


@cache
def _installed() -> str:
    """The version as any worker can tell it, even one that cannot import this module."""
    return version("concio")


def _guarded(function: Callable[[Task], Answer], task: Task, expected: str) -> Answer | Lost:
    if _installed() != expected:
        return Lost(Note.of("warning", "studies.why_version", found=_installed(), expected=expected))
    try:
        return function(task)
    except Exception as error:
        return Lost(Note.of("warning", "studies.why_error", kind=type(error).__name__, detail=str(error)))


class Workers:
    """Runs the tasks one after another, in this process."""

    def each(self, function: Callable[[Task], Answer], tasks: Sequence[Task]) -> Iterator[tuple[int, Answer | Lost]]:
        """The position and the answer of each task, as it finishes. `function` is one that a module defines."""
        for index, task in enumerate(tasks):
            yield index, _guarded(function, task, _installed())

    def map(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task], tell: Callable[[int], None] = lambda _: None
    ) -> list[Answer | Lost]:
        """The answers in the order of the tasks. `tell` hears how many have come."""
        answers: dict[int, Answer | Lost] = {}
        for index, answer in self.each(function, tasks):
            answers[index] = answer
            tell(len(answers))
        return [answers[index] for index in range(len(tasks))]

    def close(self) -> None:
        """Stop whatever is still running."""


def _start_process() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


class _Process:
    """A spawned process, replaced when it dies. Each has its own pool, since a shared one breaks as a whole."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, function: Callable[[Task], Answer], task: Task) -> "Future[Answer | Lost]":
        while True:
            if self._pool is None:
                self._pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_process)
            try:
                return self._pool.submit(_guarded, function, task, _installed())
            except BrokenProcessPool:
                self.close()

    def close(self) -> None:
        if self._pool is not None:
            # Before Python 3.14 a pool has no public way to stop the tasks that have begun.
            for process in list(self._pool._processes.values()):
                process.terminate()
            self._pool.shutdown()
            self._pool = None


class Processes(Workers):
    """A task whose process dies is tried once more at the end, alone, in case memory ran short."""

    def __init__(self, count: int) -> None:
        self._processes = [_Process() for _ in range(min(count, MOST_PROCESSES))]

    def each(self, function: Callable[[Task], Answer], tasks: Sequence[Task]) -> Iterator[tuple[int, Answer | Lost]]:
        waiting, idle, suspects = deque(range(len(tasks))), self._processes[::-1], []
        running: dict[Future[Answer | Lost], tuple[int, _Process]] = {}
        while waiting or running:
            while waiting and idle:
                index, process = waiting.popleft(), idle.pop()
                running[process.submit(function, tasks[index])] = index, process
            # With no timeout Windows would not deliver Ctrl-C.
            for future in wait(running, 0.5, FIRST_COMPLETED).done:
                index, process = running.pop(future)
                idle.append(process)
                if isinstance(future.exception(), BrokenProcessPool):
                    suspects.append(index)
                else:
                    yield index, future.result()
        for index in suspects:
            future = self._processes[0].submit(function, tasks[index])
            yield index, _DIED if isinstance(future.exception(), BrokenProcessPool) else future.result()

    def close(self) -> None:
        for process in self._processes:
            process.close()


class Cluster(Workers):
    """A Dask scheduler, which gives the tasks of a worker that dies to another."""

    def __init__(self, address: str, on_empty: Callable[[], None]) -> None:
        try:
            import distributed
        except ImportError:
            raise ClusterError("cluster_missing") from None
        self._dask: Any = distributed
        # Dask logs each attempt to reconnect with its tracebacks, which would bury the message that follows.
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            self._client = self._dask.Client(address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise ClusterError("cluster_unreachable", str(error)) from None
        versions = self._client.run(version, "concio", on_error="return")
        if others := sorted(worker for worker, found in versions.items() if found != _installed()):
            self.close()
            raise ClusterError("cluster_version", ", ".join(others))
        if not versions:
            on_empty()

    def each(self, function: Callable[[Task], Answer], tasks: Sequence[Task]) -> Iterator[tuple[int, Answer | Lost]]:
        waiting, places = iter(enumerate(tasks)), dict[str, int]()
        finished = self._dask.as_completed(loop=self._client.loop)

        def feed() -> None:
            for index, task in islice(waiting, IN_FLIGHT - len(places)):
                future = self._client.submit(_guarded, function, task, _installed(), pure=False)
                places[future.key] = index
                finished.add(future)

        try:
            feed()
            for future in finished:
                try:
                    answer = future.result()
                except self._dask.KilledWorker:
                    answer = _DIED
                yield places.pop(future.key), answer
                feed()
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or self._client.status != "running":
                raise ClusterError("cluster_lost", str(error)) from None
            raise

    def close(self) -> None:
        self._client.close()


def cores() -> int:
    """Those that this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def open_workers(
    count: int | None = None, scheduler: str | None = None, on_empty: Callable[[], None] = lambda: None
) -> closing[Workers]:
    """A cluster, or else `count` processes: one for each core by default. `on_empty`: the cluster has no worker yet."""
    if scheduler is not None:
        return closing(Cluster(scheduler, on_empty))
    count = count or cores()
    return closing(Processes(count) if count > 1 else Workers())
