"""Finds places for the small texts inside a frame: the tags of lines, and the counts of run-outs.

A report is verified by drawing it again, perhaps on other arithmetic. So among places that are about as good as each
other the first is taken, and never the best.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.report.figures.canvas import Box, text_width

TAG_RADIUS = 5.25
COUNT_HEIGHT = 7.6
_SPACING = 2.0
_AS_GOOD = 0.0137
# Lines that keep closer together than this look like one.
_COINCIDENT = 3.0
_LEADER = 17.0
_NOWHERE = np.empty((0, 2))


@dataclass(frozen=True, eq=False)
class Tag:
    """It stands on its line, or else beside it with a leader to `anchor`."""

    text: str
    centre: Floats
    half_width: float
    anchor: Floats | None


def _first_good(scores: Floats) -> int:
    return int(np.argmax(scores >= scores.max() - _AS_GOOD))


def _clearance(places: Floats, others: Floats, enough: float, half: Sequence[float] = (0, 0)) -> Floats:
    """From a rectangle about each place to the nearest of `others`."""
    across, up = (np.maximum(np.abs(places[:, None, axis] - others[:, axis]) - half[axis], 0) for axis in (0, 1))
    return np.asarray(np.sqrt((across**2 + up**2).min(axis=1, initial=enough**2)))


def _course(box: Box, x: Floats, y: Floats) -> Floats:
    """Evenly spaced places on the part of a line that is in the frame. NaN parts it."""
    steps = np.nan_to_num(np.hypot(np.diff(x), np.diff(y)))
    length = np.append(0, np.cumsum(steps))
    along = np.arange(_SPACING / np.pi, length[-1], _SPACING)
    places = np.column_stack([np.interp(along, length, x), np.interp(along, length, y)]) if len(x) else _NOWHERE
    return np.asarray(places[box.holds(places)])


class Room:
    """A frame, with what is already drawn in it."""

    def __init__(self, box: Box, lines: Sequence[tuple[Floats, Floats]], marks: Floats) -> None:
        self._box, self._taken = box, marks
        self._courses = [_course(box, x, y) for x, y in lines]

    def _lines(self, but: Sequence[int] = ()) -> Floats:
        return np.vstack([_NOWHERE, *(course for at, course in enumerate(self._courses) if at not in but)])

    def _take(self, centre: Floats, half: Sequence[float]) -> None:
        grid = [(across * half[0], up * half[1]) for across in (-1, -0.5, 0, 0.5, 1) for up in (-0.7, 0.7)]
        self._taken = np.vstack([self._taken, centre + grid])

    def _free(self, places: Floats, half: Sequence[float], enough: float) -> Floats:
        """An early one of the places that is in the frame, hides no mark and, if it can be, lies on no line."""
        scores = 10 * _clearance(places, self._taken, enough, half) + _clearance(places, self._lines(), enough, half)
        centre: Floats = places[
            _first_good(scores + 100 * self._box.holds(places, half) - np.linspace(0, enough, len(places)))
        ]
        self._take(centre, half)
        return centre

    def count(self, text: str, marker: Floats, tip: Floats) -> Floats:
        """The centre of a count: after its arrow, beside it, or behind its marker."""
        half = np.array([text_width(text), COUNT_HEIGHT]) / 2
        ahead = (tip - marker) / np.hypot(*(tip - marker))
        reach, aside, middle = ahead * (half + 3.5), ahead[::-1] * (half + 3.5), (marker + tip) / 2
        places = [tip + reach, middle + aside, marker - reach, middle - aside, tip + 2.6 * reach, marker - 2.6 * reach]
        return self._free(np.array(places), half.tolist(), 2.2)

    def beside(self, text: str, back: float, low: float, high: float) -> Floats:
        """The centre of the count of a bracket: at its middle, or else at an end."""
        half = [text_width(text) / 2, COUNT_HEIGHT / 2]
        places = [(back + half[0] + 2, up) for up in ((low + high) / 2, high - 2, low + 2, high + 2, low - 2)]
        return self._free(np.array(places), half, 2.2)

    def tags(self, texts: Sequence[str | None]) -> Iterator[Tag]:
        """`texts` go with the lines. Lines that coincide share a tag."""
        waiting = [at for at, text in enumerate(texts) if text and len(self._courses[at])]
        while waiting:
            group = [at for at in waiting if self._coincide(waiting[0], at)]
            waiting = [at for at in waiting if at not in group]
            if tag := self._tag(", ".join(texts[at] or "" for at in group), group):
                yield tag

    def _coincide(self, first: int, second: int) -> bool:
        one, other = self._courses[first], self._courses[second]
        pairs = ((one[::8], other), (other[::8], one))
        return first == second or all(np.mean(_clearance(*two, 99) < _COINCIDENT) > 0.85 for two in pairs)

    def _tag(self, text: str, group: Sequence[int]) -> Tag | None:
        half = (max(text_width(text) / 2 + 2.5, TAG_RADIUS), TAG_RADIUS)
        places, core = self._courses[group[0]][::3], (half[0] - TAG_RADIUS, 0)
        places = places[self._box.holds(places, (2, 2))]
        if not len(places):
            return None
        free = _clearance(places, self._taken, 14, core)
        apart = _clearance(places, self._lines(but=group), 16, core)
        fits = (free > TAG_RADIUS + 3) & (apart > TAG_RADIUS + 1) & self._box.holds(places, np.add(half, 2).tolist())
        if fits.any():
            centre = places[_first_good(100 * fits + 2 * free + apart)]
            self._take(centre, half)
            return Tag(text, centre, half[0], None)
        anchor = places[_first_good(_clearance(places, self._lines(but=group), 6) + free / 5)]
        angles = np.radians([50, 230, 90, 270, 10, 190, 130, 310])
        around = np.column_stack([np.cos(angles), np.sin(angles)]) * (_LEADER + core[0], _LEADER)
        return Tag(text, self._free(anchor + np.vstack([around, 1.6 * around]), half, 3), half[0], anchor)
