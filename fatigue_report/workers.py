"""Spreads independent pieces of work over the cores, with the same results as one core gives.

Only a program that has asked for it, with `allowed`, starts processes. Where they are spawned, each imports the main
module anew, which would run a library user's script a second time.
"""

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import Context, ContextVar
from itertools import chain
from pathlib import Path
from typing import Literal, TypeVar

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
    # A worker ignores Ctrl-C and finishes the piece in hand; the main process then hands out no more.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*thresholds)


def _alone(function: Callable[[_Item], _Result], item: _Item) -> _Result:
    """In an empty context, so that a forked worker starts no workers of its own and reports no progress."""
    return Context().run(function, item)


def spread(function: Callable[[_Item], _Result], items: Sequence[_Item], *, seconds: float) -> Iterator[_Result]:
    """As `map`. `seconds` is roughly what all of it takes on one core; the function and the items must pickle."""
    count = min(_most.get(), len(items))
    if count < 2 or seconds < _LEAST_WORK[method := _start_method()]:
        yield from map(function, items)
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # With a core for each piece, this process takes the first itself, and so can tell how that one goes.
    own = 1 if count == len(items) else 0
    pool = ProcessPoolExecutor(count - own, get_context(method), _start, (gc.get_threshold(),))
    try:
        others = pool.map(_alone, [function] * len(items), items[own:])
        with allowed(1):
            first = [function(item) for item in items[:own]]
        yield from chain(first, others)
    finally:
        pool.shutdown(cancel_futures=True)
