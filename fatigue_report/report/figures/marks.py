"""Draws a plot's lines, points and bands, and their samples in the legend."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.report.charts.chart import INK, Band, Layer, Line, Pen, Plot, Points
from fatigue_report.report.figures.canvas import Box, Canvas, text_width
from fatigue_report.report.figures.ticks import position

_ARROW = 10.0
_TAG_ROOM = 8.0
# Beyond this many points a plot keeps one in each small cell: the picture is the same, and the file stays light.
_MOST_POINTS = 1000


def _placed(plot: Plot, box: Box, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    return box.left + position(plot.x, x) * box.width, box.bottom + position(plot.y, y) * box.height


def _inside(box: Box, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    kept = (np.abs(x - box.left - box.width / 2) <= box.width / 2 + 0.01) & (
        np.abs(y - box.bottom - box.height / 2) <= box.height / 2 + 0.01
    )
    return x[kept], y[kept]


def _gathered(x: Floats, y: Floats, cell: float) -> tuple[Floats, Floats, list[int]]:
    """One point of each cell, and how many it stands for."""
    _, first, counts = np.unique(
        np.round(np.column_stack([x, y]) / cell), axis=0, return_index=True, return_counts=True
    )
    return x[first], y[first], counts.tolist()


def draw_bands(canvas: Canvas, plot: Plot, box: Box) -> None:
    for band in (layer for layer in plot.layers if isinstance(layer, Band)):
        (left, y), (right, _) = _placed(plot, box, band.left, band.y), _placed(plot, box, band.right, band.y)
        known = ~(np.isnan(left) | np.isnan(right))
        if known.any():
            canvas.area(
                np.append(left[known], right[known][::-1]), np.append(y[known], y[known][::-1]), band.colour, box
            )


def draw_data(canvas: Canvas, plot: Plot, box: Box) -> None:
    lines = [(layer, *_placed(plot, box, layer.x, layer.y)) for layer in plot.layers if isinstance(layer, Line)]
    # Broad lines first, so that narrow ones show where they run together.
    for line, x, y in sorted(lines, key=lambda placed: -placed[0].pen.width):
        _draw_line(canvas, line, x, y, box)
    occupied = [np.empty((0, 2))]
    for points in (layer for layer in plot.layers if isinstance(layer, Points)):
        x, y = _inside(box, *_placed(plot, box, points.x, points.y))
        _draw_points(canvas, points, x, y)
        occupied.append(np.column_stack(_gathered(x, y, 4)[:2]))
        occupied.append(occupied[-1] + (2 * _ARROW if points.arrows else 0, 0))
    if any(line.tag for line, _, _ in lines):
        _draw_tags(canvas, [(line.tag, _course(x, y, box)) for line, x, y in lines], np.vstack(occupied))


def _draw_line(canvas: Canvas, line: Line, x: Floats, y: Floats, box: Box) -> None:
    if line.tested is None:
        canvas.line(x, y, line.pen, box)
        return
    value, (low, high) = np.asarray(line.y, dtype=float), line.tested
    beyond = replace(line.pen, dash="dashed", width=0.7 * line.pen.width)
    for kept, pen in ((value <= low, beyond), (value >= high, beyond), ((value >= low) & (value <= high), line.pen)):
        if kept.sum() > 1:
            canvas.line(x[kept], y[kept], pen, box)


def _draw_points(canvas: Canvas, points: Points, x: Floats, y: Floats) -> None:
    crowded = len(x) > _MOST_POINTS
    if points.arrows or crowded:
        x, y, counts = _gathered(x, y, 4 if crowded else 2.5)
    if points.arrows and len(x) <= _MOST_POINTS // 5:
        dx, dy, head = (_ARROW, 0.0, ">") if points.arrows == "right" else (0.0, _ARROW, "^")
        gaps = np.full(len(x), math.nan)
        shafts = np.column_stack([x, x + dx, gaps]).ravel(), np.column_stack([y, y + dy, gaps]).ravel()
        canvas.line(*shafts, Pen(points.colour, 0.7))
        canvas.markers(x + dx, y + dy, head, 2.4, points.colour, filled=True)
        for across, up, count in zip(x, y, counts, strict=True):
            if count > 1:
                canvas.text(across + 4, up + 3.5, f"×{count}")
    size = 2.5 if crowded else points.size
    canvas.markers(x, y, points.marker, size, points.colour, filled=points.filled and not points.arrows)


def _course(x: Floats, y: Floats, box: Box) -> Floats:
    """Evenly spaced places on a line, clear of the frame."""
    known = ~(np.isnan(x) | np.isnan(y))
    if not known.any():
        return np.empty((0, 2))
    x, y = x[known], y[known]
    length = np.append(0, np.cumsum(np.hypot(np.diff(x), np.diff(y))))
    along = np.arange(0, length[-1], 4.0)
    inner = Box(box.left + _TAG_ROOM, box.bottom + _TAG_ROOM, box.width - 2 * _TAG_ROOM, box.height - 2 * _TAG_ROOM)
    return np.column_stack(_inside(inner, np.interp(along, length, x), np.interp(along, length, y)))


def _clearance(places: Floats, others: Floats, enough: float) -> Floats:
    distances = np.hypot(places[:, None, 0] - others[:, 0], places[:, None, 1] - others[:, 1])
    return np.asarray(distances.min(axis=1, initial=enough))


def _draw_tags(canvas: Canvas, courses: list[tuple[str | None, Floats]], occupied: Floats) -> None:
    """Each where it hides no point and no other tag, and where its line is farthest from the others."""
    for index, (tag, places) in enumerate(courses):
        if not tag or not len(places):
            continue
        others = np.vstack([np.empty((0, 2)), *(course for at, (_, course) in enumerate(courses) if at != index)])
        score = 10 * _clearance(places, occupied, 13) + _clearance(places, others, 16)
        across, up = places[np.argmax(score)]
        occupied = np.vstack([occupied, (across, up)])
        canvas.markers([across], [up], "o", max(10.5, text_width(tag) + 3.5), INK, filled=False)
        canvas.text(across, up - 3, tag, "center")


def draw_sample(canvas: Canvas, layer: Layer, box: Box) -> None:
    left, right, middle = box.left, box.left + box.width, box.bottom + box.height / 2
    if isinstance(layer, Band):
        top = box.bottom + box.height
        canvas.area([left, right, right, left], [box.bottom, box.bottom, top, top], layer.colour)
    elif isinstance(layer, Line):
        canvas.line([left, right], [middle, middle], layer.pen)
    else:
        x = (left + right - (_ARROW if layer.arrows else 0)) / 2
        sample = replace(layer, arrows="right") if layer.arrows else layer
        _draw_points(canvas, sample, np.array([x]), np.array([middle]))
