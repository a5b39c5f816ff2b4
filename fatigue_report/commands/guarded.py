"""For the commands that read files from strangers."""

import contextlib
import logging
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

from fatigue_report.errors import FatigueReportError, InputError, Place, Problem

_MORE_MEMORY = 3 * 2**30


def one_line(text: str) -> str:
    """A line break in a stranger's text could pass for a line of ours."""
    return " ".join(text.splitlines())


@contextlib.contextmanager
def _bounded_memory() -> Iterator[None]:
    """The readers have limits of their own; this one holds whatever those miss."""
    if sys.platform != "linux":
        yield
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if soft == resource.RLIM_INFINITY:
        with contextlib.suppress(OSError):
            in_use = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_DATA, (in_use + _MORE_MEMORY, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))


@contextlib.contextmanager
def guarded(report: Path) -> Iterator[None]:
    """Libraries log and warn with the file's own bytes in their words, so they are kept quiet."""
    logging.disable()
    try:
        with warnings.catch_warnings(action="ignore"), _bounded_memory():
            yield
    except MemoryError:
        raise InputError(Problem("embedded.too_large", Place(str(report)))) from None
    except FatigueReportError as error:
        raise type(error)([_flattened(problem) for problem in error.problems]) from None
    finally:
        logging.disable(logging.NOTSET)


def _flattened(problem: Problem) -> Problem:
    place = Place(problem.place.file, key=problem.place.key and one_line(problem.place.key))
    values = {name: one_line(value) if isinstance(value, str) else value for name, value in problem.values.items()}
    return Problem(problem.code, place, values)
