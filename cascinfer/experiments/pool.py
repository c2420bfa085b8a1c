"""Running many small tasks on worker processes.

Each run has its own loky pool, so cancelling or a crash touches nobody else's run and no process outlives it.
"""

import os
import pickle
import shutil
import signal
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

import psutil
from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from cascinfer.support.control import Control

# Long enough to outweigh the messaging, short enough for smooth progress.
_BATCH_SECONDS = 0.1
_POLL_SECONDS = 0.1
_WORKER_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_CRASHES_IN_A_ROW = 5

Numbered = tuple[int, Any]

_lock = threading.Lock()
_busy_workers = 0
# In a worker: the function, and the data that all its tasks share.
_work: tuple[Callable[[Any, Any], Any], Any]


def run_tasks(
    function: Callable[[Any, Any], Any], shared: Any, tasks: Iterable[Any], control: Control, workers: int | None = None
) -> Generator[tuple[int, Any, Any], None, None]:
    """Yield (position, task, function(shared, task)) as tasks end. A task that kills its worker gives None.

    With workers=None a run takes the cores that other runs leave, and at least one.
    """
    waiting: Iterator[Numbered] = enumerate(tasks)
    with _claim(workers) as claimed, tempfile.TemporaryDirectory(prefix="cascinfer-") as folder:
        # Workers read a file side by side. Passed as an argument, a big graph would start them one after another.
        parcel = Path(folder) / "work"
        parcel.write_bytes(pickle.dumps((function, shared)))
        while not control.stopped():
            suspects: deque[Numbered] = deque()
            yield from _until_crash(parcel, claimed, waiting, suspects, control, batched=True)
            if not suspects:
                return
            yield from _one_by_one(parcel, suspects, control)


def _one_by_one(parcel: Path, suspects: deque[Numbered], control: Control) -> Iterator[tuple[int, Any, Any]]:
    """Repeat the tasks that were under way at a crash, alone, to learn which one causes it."""
    waiting, crashes = iter(suspects), 0
    while not control.stopped():
        guilty: deque[Numbered] = deque()
        for done in _until_crash(parcel, 1, waiting, guilty, control, batched=False):
            crashes = 0
            yield done
        if not guilty:
            return
        if (crashes := crashes + 1) > _CRASHES_IN_A_ROW:
            raise BrokenProcessPool("The worker processes keep dying. The machine may be out of memory.")
        yield *guilty[0], None


def _until_crash(
    parcel: Path, workers: int, waiting: Iterator[Numbered], lost: deque[Numbered], control: Control, *, batched: bool
) -> Iterator[tuple[int, Any, Any]]:
    executor = ProcessPoolExecutor(
        workers, initializer=_start_worker, initargs=(parcel, os.getpid()), env=_WORKER_ENVIRONMENT
    )
    running: dict[Future[tuple[list[Any], float]], list[Numbered]] = {}
    batch: list[Numbered] = []
    size = 1
    try:
        while not control.stopped():
            while len(running) < (2 * workers if batched else 1) and (batch := list(islice(waiting, size))):
                running[executor.submit(_run_batch, [task for _, task in batch])], batch = batch, []
            if not running:
                return
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                results, seconds = future.result()
                yield from ((*task, result) for task, result in zip(running.pop(future), results, strict=True))
                if batched:
                    size = max(1, min(2 * size, int(len(results) * _BATCH_SECONDS / max(seconds, 1e-3))))
    except BrokenProcessPool:
        lost.extend(chain(batch, *running.values()))
    finally:
        executor.shutdown(kill_workers=True)


@contextmanager
def _claim(workers: int | None) -> Iterator[int]:
    global _busy_workers
    with _lock:
        claimed = workers or max(1, cpu_count() - _busy_workers)
        _busy_workers += claimed
    try:
        yield claimed
    finally:
        with _lock:
            _busy_workers -= claimed


def _start_worker(parcel: Path, parent: int) -> None:
    global _work
    # Ctrl-C is the parent's to handle, and people using the app come before a sweep.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    threading.Thread(target=_die_with, args=(parent, parcel), daemon=True).start()
    _work = pickle.loads(parcel.read_bytes())


def _die_with(parent: int, parcel: Path) -> None:
    # On Windows os.getppid() goes on naming a dead parent.
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    shutil.rmtree(parcel.parent, ignore_errors=True)
    os._exit(1)


def _run_batch(tasks: list[Any]) -> tuple[list[Any], float]:
    function, shared = _work
    started = time.monotonic()
    return [function(shared, task) for task in tasks], time.monotonic() - started
