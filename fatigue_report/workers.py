"""Spreads independent pieces of work over the cores, with the same results as one core gives.

Only a program that has asked for it, with `allowed`, starts processes. Where they are spawned, each imports the main
module anew, which would run a library user's script a second time.
"""

import gc
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import Context, ContextVar
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

# The seconds of work from which workers pay: a spawned one must first import the libraries.
_LEAST_WORK = {"fork": 0.3, "spawn": 6.0}
_most: ContextVar[int] = ContextVar("most", default=1)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def allowed(most: int | None = None) -> Iterator[None]:
    """Lets this thread's work use so many processes, by default one for each core. The main module must be guarded."""
    # Windows cannot wait for more than 61.
    token = _most.set(min(most or cores(), 61))
    try:
        yield
    finally:
        _most.reset(token)


def _start_method() -> Literal["fork", "spawn"]:
    """A fork starts at once, but is safe only on Linux and while no other thread, of Python or a library, runs."""
    threads = Path("/proc/self/task")
    return "fork" if sys.platform == "linux" and threads.is_dir() and len(list(threads.iterdir())) == 1 else "spawn"


def _start(thresholds: tuple[int, ...]) -> None:
    from multiprocessing import parent_process

    def end_with_parent() -> None:
        # A pool's workers would otherwise wait for ever for a parent that was killed.
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*thresholds)


def _alone(work: bytes) -> Any:
    """In an empty context, so that a forked worker starts no workers of its own and reports no progress."""
    # Ctrl-C stops the piece in hand. An idle worker ignores it, or it would print a traceback.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return Context().run(pickle.loads(work))
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def _pool(count: int, method: str) -> "Executor | None":
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    try:
        return ProcessPoolExecutor(count, get_context(method), _start, (gc.get_threshold(),))
    except (OSError, NotImplementedError):
        # Some containers have no shared memory for a pool's locks.
        return None


def spread(function: Callable[[_Item], _Result], items: Sequence[_Item], *, seconds: float) -> Iterator[_Result]:
    """As `map`. `seconds` is roughly what all of it takes on one core; the function and the items must pickle."""
    count = min(_most.get(), len(items))
    # With a core for each piece, this process takes the first itself, and so can tell how that one goes.
    own = 1 if count == len(items) else 0
    if count < 2 or seconds < _LEAST_WORK[method := _start_method()] or not (pool := _pool(count - own, method)):
        yield from map(function, items)
        return
    try:
        # Pickled now: the pool would do it in a thread, while the work here fills the caches of the same objects.
        others = pool.map(_alone, [pickle.dumps(partial(function, item)) for item in items[own:]])
        with allowed(1):
            first = [function(item) for item in items[:own]]
        yield from chain(first, others)
    finally:
        pool.shutdown(cancel_futures=True)


class Helper:
    """Does pieces of work in its own process, or in this one if it has none."""

    def __init__(self, pool: "Executor | None" = None) -> None:
        self._pool = pool

    def do(self, work: Callable[[], _Result]) -> _Result:
        result: _Result = self._pool.submit(_alone, pickle.dumps(work)).result() if self._pool else work()
        return result


@contextmanager
def helper(prepare: Callable[[], object]) -> Iterator[Helper]:
    """One that does `prepare`, such as a long import, while this process gets its work ready. Only a fork pays."""
    pool = _pool(1, "fork") if _most.get() > 1 and _start_method() == "fork" else None
    try:
        if pool:
            pool.submit(_alone, pickle.dumps(prepare))
        yield Helper(pool)
    finally:
        if pool:
            pool.shutdown()
