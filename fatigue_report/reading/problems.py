"""Collects every fault of an input, so that they are all reported at once."""

import itertools
import string
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from fatigue_report.errors import InputError, Place, Problem

_SHOWN_OF_A_KIND = 8

# Keys that might settle a refusal, named as --set names them. They are tried before they are offered.
Proposal = dict[str, Any]


class Refusal(ValueError):
    """One fault, worded by the message `input.<code>`. Whoever catches it supplies the place, if it has none."""

    def __init__(self, code: str, place: Place | None = None, /, **values: Any) -> None:
        super().__init__(code)
        self.code, self.place, self.values = code, place, values
        self.proposals: list[Proposal] = []

    def proposing(self, *proposals: Proposal) -> "Refusal":
        """Adds alternatives, the likeliest first."""
        self.proposals += proposals
        return self


def _row(problem: Problem) -> int:
    place = problem.place
    return place.line or place.row or int((place.cell or "0").lstrip(string.ascii_uppercase))


def _by_row(problems: list[Problem]) -> Iterator[Problem]:
    """A table is read column by column, but corrected from the top down."""
    for _, run in itertools.groupby(problems, lambda one: (one.place.file, one.place.sheet, bool(_row(one)))):
        yield from sorted(run, key=_row)


class Problems:
    def __init__(self) -> None:
        self.kept: list[Problem] = []
        self._counts: Counter[tuple[str, str | None]] = Counter()
        self.count = 0
        self.proposals: dict[int, list[Proposal]] = {}
        """By the position of their problem in `kept`."""

    def add(self, code: str, place: Place, /, **values: Any) -> None:
        self.refuse(Refusal(code, place, **values), place)

    def refuse(self, refusal: Refusal, place: Place) -> None:
        """`place` stands in if the refusal has none."""
        self.count += 1
        problem = Problem(f"input.{refusal.code}", refusal.place or place, refusal.values)
        kind = (problem.code, problem.place.file)
        if self._counts[kind] >= _SHOWN_OF_A_KIND:
            self._counts[kind] += 1
        elif problem not in (replace(one, remedies=()) for one in self.kept):
            self._counts[kind] += 1
            self.proposals[len(self.kept)] = refusal.proposals
            self.kept.append(problem)

    @contextmanager
    def at(self, place: Place) -> Iterator[None]:
        """Records a refusal and lets the reading go on."""
        try:
            yield
        except Refusal as refusal:
            self.refuse(refusal, place)

    def only(self, codes: set[str]) -> bool:
        """Whether there are faults, and all are of these kinds."""
        return bool(self.kept) and all(problem.code.removeprefix("input.") in codes for problem in self.kept)

    def error(self) -> InputError:
        listed = []
        seen: Counter[tuple[str, str | None]] = Counter()
        for problem in _by_row(self.kept):
            listed.append(problem)
            kind = (problem.code, problem.place.file)
            seen[kind] += 1
            if seen[kind] == _SHOWN_OF_A_KIND and (more := self._counts[kind] - _SHOWN_OF_A_KIND):
                listed.append(Problem("input.more", Place(problem.place.file), {"count": more}))
        return InputError(listed)


def under(place: Place, *steps: str | int) -> Place:
    """The place of a key within another. Items of a list are counted from 1, as a person counts them."""
    key = (place.key or "") + "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps)
    return replace(place, key=key.removeprefix(".") or None)
