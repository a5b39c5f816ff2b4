"""The parts of a figure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from fatigue_report.language.messages import Message
from fatigue_report.study import Text

Label = Message | Text

INK, BLUE, ORANGE, GREEN, RED, SKY, PINK, GREY = (
    "#1a1a1a",
    "#0b5394",
    "#e69f00",
    "#009e73",
    "#c8500a",
    "#56b4e9",
    "#cc79a7",
    "#707070",
)


@dataclass(frozen=True)
class Pen:
    colour: str = BLUE
    width: float = 1.5
    dash: Literal["solid", "dashed", "dotted", "dashdot"] = "solid"


# Okabe and Ito's hues. The pens differ in lightness and width too, so that they can be told apart in grey.
PENS = (Pen(BLUE, 1.7), Pen(ORANGE, 2.4), Pen(INK, 0.8), Pen(GREEN, 1.3), Pen(PINK, 1.9), Pen(RED, 1.0), Pen(SKY, 2.4))
FAINT = "#b4bcc6"
# Up to as many curves as there are of these, a chart of several series gives each a pen and a tag.
SERIES_PENS = (*PENS, Pen(GREY, 1.7), Pen("#7b3294", 1.0), Pen("#8c510a", 2.0))
MARKERS = ("o", "s", "^", "D", "v", "P", "X")


@dataclass(frozen=True)
class Axis:
    """On the `cycles` scale values are lg N; on the `probability` scale, normal scores."""

    label: Label
    low: float
    high: float
    scale: Literal["linear", "log", "cycles", "probability", "whole"] = "linear"
    ticks: tuple[float, ...] | None = None
    unit: str | None = None
    """Of a load that is not a stress in MPa. All the words of the plot, and its legend, follow it."""


@dataclass(frozen=True, eq=False)
class Line:
    """An infinite x runs off the edge. `tag` is a short mark, printed on the line and in the legend.

    With `tested`, a range of y, it is solid there as far as x = `until`, and dashed beyond.
    """

    x: ArrayLike
    y: ArrayLike
    pen: Pen = PENS[0]
    label: Label | None = None
    tag: str | None = None
    tested: tuple[float, float] | None = None
    until: float = math.inf


@dataclass(frozen=True, eq=False)
class Points:
    """`arrows` marks run-outs: open markers with an arrow, and a count where they coincide."""

    x: ArrayLike
    y: ArrayLike
    label: Label | None = None
    marker: str = "o"
    colour: str = INK
    filled: bool = True
    arrows: Literal["right", "up"] | None = None
    size: float = 4.2


@dataclass(frozen=True, eq=False)
class Band:
    """The area between two curves x(y)."""

    left: ArrayLike
    right: ArrayLike
    y: ArrayLike
    label: Label | None = None
    colour: str = "#d3e2f2"


Layer = Line | Points | Band


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    title: Label | None = None

    @property
    def unit(self) -> str | None:
        return self.y.unit or self.x.unit


@dataclass(frozen=True, eq=False)
class Chart:
    """Plots in a grid, over one legend. `height` is that of each plot's frame, in mm.

    Neighbours with the same y axis share its numbers and its title.
    """

    plots: Sequence[Plot]
    height: float = 58
    columns: int = 1
    narrow: bool = False

    def for_phone(self) -> "Chart":
        """To be laid out again in a narrow width, so that its words keep a size that can be read."""
        return Chart(self.plots, min(self.height, 64), 2 if self.columns > 3 else 1, narrow=True)


def label(key: str, /, **values: object) -> Message:
    return Message(f"chart.{key}", values)


def padded(values: Sequence[float], margin: float = 0.08) -> tuple[float, float]:
    """An axis range that holds the values with room to spare."""
    low, high = min(values), max(values)
    room = margin * (high - low) or margin * abs(high) or 1
    return low - room, high + room
