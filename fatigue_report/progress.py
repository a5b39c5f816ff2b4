"""How far long work has come, for whoever is watching: a terminal, the workbench, or nobody."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, TypeVar

Stage = Literal["inputs", "series", "files", "pages"]
"""Each is worded by the message `progress.STAGE`."""
Listener = Callable[[Stage, int, int | None], None]
"""Is told the stage, how much of it is done, and its total if that is known."""

_Item = TypeVar("_Item")
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reported_to(listener: Listener | None) -> Iterator[None]:
    """The work of this thread, while the block lasts."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(stage: Stage, done: int, total: int | None) -> None:
    if listener := _listener.get():
        listener(stage, done, total)


def track(items: Iterable[_Item], stage: Stage, total: int) -> Iterator[_Item]:
    """The items, each counted as done once it has been produced."""
    report(stage, 0, total)
    for done, item in enumerate(items, 1):
        report(stage, done, total)
        yield item
