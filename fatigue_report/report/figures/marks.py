"""Draws a plot's lines, points and bands, and their samples in the legend."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.report.charts.chart import INK, Band, Layer, Line, Pen, Plot, Points
from fatigue_report.report.figures.canvas import Box, Canvas, text_width
from fatigue_report.report.figures.placing import COUNT_HEIGHT, TAG_RADIUS, Room
from fatigue_report.report.figures.ticks import position

_ARROW = 10.0
# Run-outs closer together than this are drawn as one, with their count.
_TOGETHER = 3.3
# Beyond this many points a plot keeps one in each small cell: the picture is the same, and the file stays light.
_MOST_POINTS = 1000
_MOST_ARROWS = 200
_CELL = 4.0
# Smaller markers belong to a miniature, which has no room for counts.
_COUNTED_SIZE = 3.0


def _placed(plot: Plot, box: Box, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    return box.left + position(plot.x, x) * box.width, box.bottom + position(plot.y, y) * box.height


def _thinned(places: Floats) -> Floats:
    return np.asarray(places[np.unique(np.round(places / _CELL), axis=0, return_index=True)[1]])


def _gathered(places: Floats) -> tuple[Floats, list[int]]:
    """Each place that no earlier one covers, and how many it stands for."""
    kept, counts = [], []
    while len(places):
        near = np.hypot(*(places - places[0]).T) < _TOGETHER
        kept.append(places[0])
        counts.append(int(near.sum()))
        places = places[~near]
    return np.reshape(kept, (-1, 2)), counts


def _stacks(places: Floats, counts: list[int]) -> list[tuple[Floats, int]]:
    """Places above one another, too close for a count by each, and how many run-outs they stand for in all."""
    stacks: list[list[int]] = []
    for at in sorted(range(len(counts)), key=lambda at: places[at, 1]):
        near = (one for one in stacks if (np.abs(places[at] - places[one[-1]]) < (_TOGETHER, COUNT_HEIGHT)).all())
        if stack := next(near, None):
            stack.append(at)
        else:
            stacks.append([at])
    return [(places[stack], sum(counts[at] for at in stack)) for stack in sorted(stacks)]


def _draw_bracket(canvas: Canvas, points: Points, stack: Floats) -> tuple[float, float, float]:
    """At the right of the arrows. Gives the x of its back, and the y of its ends."""
    tips = stack + _arrow(points)
    back, low, high = tips[:, 0].max() + 4.5, stack[:, 1].min() - 2.5, tips[:, 1].max() + 2.5
    canvas.line([back - 2, back, back, back - 2], [low, low, high, high], Pen(points.colour, 0.6))
    return back, low, high


def _arrow(points: Points) -> Floats:
    length = _ARROW if points.size >= _COUNTED_SIZE else 0.6 * _ARROW
    return np.array([length, 0.0] if points.arrows == "right" else [0.0, length])


def draw_bands(canvas: Canvas, plot: Plot, box: Box) -> None:
    for band in (layer for layer in plot.layers if isinstance(layer, Band)):
        (left, y), (right, _) = _placed(plot, box, band.left, band.y), _placed(plot, box, band.right, band.y)
        known = ~(np.isnan(left) | np.isnan(right))
        if known.any():
            across = np.clip(np.append(left[known], right[known][::-1]), box.left - box.width, box.left + 2 * box.width)
            canvas.area(across, np.append(y[known], y[known][::-1]), band.colour, box)


def draw_data(canvas: Canvas, plot: Plot, box: Box) -> None:
    lines = [layer for layer in plot.layers if isinstance(layer, Line)]
    # Broad lines first, so that narrow ones show where they run together.
    for line in sorted(lines, key=lambda line: -line.pen.width):
        _draw_line(canvas, plot, box, line)
    marks, counted = [np.empty((0, 2))], []
    for points in (layer for layer in plot.layers if isinstance(layer, Points)):
        places = np.column_stack(_placed(plot, box, points.x, points.y))
        places, counts = _draw_points(canvas, points, places[box.holds(places, (-0.01, -0.01))])
        marks += [places + share * _arrow(points) for share in ((0, 0.5, 1) if points.arrows else (0,))]
        counted += [(points, stack, count) for stack, count in _stacks(places, counts) if count > len(stack)]
    if not counted and not any(line.tag for line in lines):
        return
    room = Room(box, [_placed(plot, box, line.x, line.y) for line in lines], np.vstack(marks))
    for points, stack, count in counted:
        text = f"×{count}"
        if len(stack) == 1:
            across, up = room.count(text, stack[0], stack[0] + _arrow(points))
        else:
            across, up = room.beside(text, *_draw_bracket(canvas, points, stack))
        canvas.badge(across, up, text_width(text) / 2 + 0.5, COUNT_HEIGHT / 2, outlined=False)
        canvas.text(across, up - 3, text, "center", colour=points.colour)
    for tag in room.tags([line.tag for line in lines]):
        if tag.anchor is not None:
            canvas.line([tag.anchor[0], tag.centre[0]], [tag.anchor[1], tag.centre[1]], Pen(INK, 0.5))
            canvas.markers(tag.anchor[:1], tag.anchor[1:], "o", 1.2, INK, filled=True)
        across, up = tag.centre
        canvas.badge(across, up, tag.half_width, TAG_RADIUS, outlined=True)
        canvas.text(across, up - 3, tag.text, "center")


def _draw_line(canvas: Canvas, plot: Plot, box: Box, line: Line) -> None:
    """A line that goes beyond its tests is dashed all along, and drawn solid over that where they are."""
    x, y = _placed(plot, box, line.x, line.y)
    if line.tested is None:
        canvas.line(x, y, line.pen, box)
        return
    canvas.line(x, y, replace(line.pen, dash="dashed", width=0.7 * line.pen.width), box)
    (right,), (low, high) = _placed(plot, box, line.until, line.tested)
    low, high = max(low - line.pen.width, box.bottom), min(high + line.pen.width, box.bottom + box.height)
    if low < high and right > box.left:
        canvas.line(x, y, line.pen, Box(box.left, low, min(right - box.left, box.width), high - low))


def _draw_points(canvas: Canvas, points: Points, places: Floats) -> tuple[Floats, list[int]]:
    """Gives the places that were drawn, and the counts that are to stand by them."""
    size, counts = points.size, list[int]()
    if len(places) > _MOST_POINTS:
        places, size = _thinned(places), min(size, 2.5)
    elif points.arrows:
        places, counts = _gathered(places)
    arrows = points.arrows and len(places) <= _MOST_ARROWS
    if arrows:
        tips = places + _arrow(points)
        shafts = np.stack([places, tips, np.full_like(places, math.nan)], axis=1).reshape(-1, 2)
        canvas.line(shafts[:, 0], shafts[:, 1], Pen(points.colour, 0.7))
        head = ">" if points.arrows == "right" else "^"
        canvas.markers(tips[:, 0], tips[:, 1], head, min(0.6 * size, 2.4), points.colour, filled=True)
    filled = points.filled and not points.arrows
    canvas.markers(places[:, 0], places[:, 1], points.marker, size, points.colour, filled=filled)
    return places, counts if arrows and size >= _COUNTED_SIZE else []


def draw_sample(canvas: Canvas, layer: Layer, box: Box) -> None:
    left, right, middle = box.left, box.left + box.width, box.bottom + box.height / 2
    if isinstance(layer, Band):
        top = box.bottom + box.height
        canvas.area([left, right, right, left], [box.bottom, box.bottom, top, top], layer.colour)
    elif isinstance(layer, Line):
        canvas.line([left, right], [middle, middle], layer.pen)
    else:
        x = (left + right - (_ARROW if layer.arrows else 0)) / 2
        _draw_points(canvas, replace(layer, arrows="right") if layer.arrows else layer, np.array([[x, middle]]))
