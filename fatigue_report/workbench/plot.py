"""The points of a log, laid out for a plot in which each leads to its row."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fatigue_report.language.numbers import Language
from fatigue_report.report.charts.chart import Axis, label
from fatigue_report.report.charts.sn import life_axis, stress_axis
from fatigue_report.report.figures.ticks import Ticks, position, ticks
from fatigue_report.study import Specimen

WIDTH, HEIGHT = 360, 270
_MOST_POINTS = 2000
_COLOURS = 6


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    row: int
    specimen: Specimen
    colour: int


@dataclass(frozen=True)
class Tick:
    at: float
    text: str


@dataclass(frozen=True)
class Plot:
    """Without lives, as in a staircase, the specimens stand in their order."""

    by_life: bool
    points: list[Point]
    across: list[Tick]
    up: list[Tick]
    colours: dict[str, int]
    """By series."""
    size = (WIDTH, HEIGHT)


def _ticks(found: Ticks, start: float, length: float) -> list[Tick]:
    marks = [*zip(found.major, found.labels, strict=True), *((at, "") for at in found.minor)]
    return [Tick(round(start + at * length, 1), text) for at, text in marks]


def plot_of(specimens: Sequence[tuple[int, str, Specimen]], language: Language) -> Plot | None:
    """Each specimen comes with its row and its series. Of very many, an even choice is shown."""
    by_life = any(one.cycles for *_, one in specimens)
    shown = [entry for entry in specimens if entry[2].cycles or not by_life]
    if not (shown := shown[:: math.ceil(len(shown) / _MOST_POINTS) or 1]):
        return None
    along = [math.log10(one.cycles) if one.cycles else place for place, (*_, one) in enumerate(shown, 1)]
    stresses = [one.stress for *_, one in shown]
    x = life_axis(along) if by_life else Axis(label("cycles"), 0, len(shown) + 1, "whole")
    y = stress_axis(stresses, None)
    colours = {name: place % _COLOURS for place, name in enumerate(dict.fromkeys(name for _, name, _ in shown))}
    points = [
        Point(round(WIDTH * right, 1), round(HEIGHT * (1 - up), 1), row, one, colours[name])
        for right, up, (row, name, one) in zip(position(x, along), position(y, stresses), shown, strict=True)
    ]
    across, upward = _ticks(ticks(x, language, 7), 0, WIDTH), _ticks(ticks(y, language, 7), HEIGHT, -HEIGHT)
    return Plot(by_life, points, across, upward, colours)
