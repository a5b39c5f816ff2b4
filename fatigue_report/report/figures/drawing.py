"""Lays a chart out and draws it: the plots in a grid, and the legend under them, clear of the data."""

import math
import re
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from fatigue_report.report.charts.chart import INK, Chart, Label, Layer, Line, Pen, Plot
from fatigue_report.report.figures import marks
from fatigue_report.report.figures.canvas import LINE_HEIGHT, Box, Canvas, ImageFormat, own_style, text_width, wrap
from fatigue_report.report.figures.ticks import Ticks, ticks
from fatigue_report.report.words import Words

_MM = 72 / 25.4
WIDTH = 172 * _MM
_NARROW = 100 * _MM
_RIGHT, _GAP, _SAMPLE = 12.0, 5.0, 27.0


@dataclass(frozen=True)
class _Side:
    """An axis with its words."""

    ticks: Ticks
    label: list[str]


@dataclass(frozen=True)
class _Frame:
    plot: Plot
    x: _Side
    y: _Side
    title: list[str]


def _wrapped(label: Label | None, words: Words, width: float, most_lines: int = 2) -> list[str]:
    """Both languages share a line where they fit."""
    lines = words.lines(label) if label else []
    if lines and text_width(" / ".join(lines)) <= width:
        lines = [" / ".join(lines)]
    return [part for line in lines for part in wrap(line, width, most_lines)]


def _upright(plot: Plot, before: Plot | None, words: Words, height: float) -> _Side:
    found = ticks(plot.y, words.language, max(int(height / 16), 3))
    if before and before.y == plot.y:
        return _Side(replace(found, labels=[]), [])
    return _Side(found, _wrapped(plot.y.label, words.of(plot.unit), height + 8))


def _margin(side: _Side) -> float:
    if not side.ticks.labels:
        return 0
    return len(side.label) * LINE_HEIGHT + max(map(text_width, side.ticks.labels)) + 2 * _GAP


def _frames(chart: Chart, words: Words, width: float) -> tuple[list[_Frame], list[float], float]:
    """The plots with their words, the margin at the left of each column, and the width of a frame."""
    plots, columns = chart.plots, chart.columns
    sides = [
        _upright(plot, plots[at - 1] if at % columns else None, words, chart.height * _MM)
        for at, plot in enumerate(plots)
    ]
    margins = [max(map(_margin, sides[place::columns]), default=0) for place in range(columns)]
    inner = (width - sum(margins)) / columns - _RIGHT
    most = max(int(inner / 36), 3)
    frames = [
        _Frame(
            plot,
            _Side(ticks(plot.x, words.language, most), _wrapped(plot.x.label, words.of(plot.unit), inner + _GAP)),
            side,
            _wrapped(plot.title, words.of(plot.unit), inner + _GAP),
        )
        for plot, side in zip(plots, sides, strict=True)
    ]
    return frames, margins, inner


def _legend(chart: Chart, words: Words, width: float) -> tuple[list[list[tuple[Layer, list[str]]]], list[float]]:
    """Rows of entries in as many columns as fit, and where each column starts."""
    entries: dict[tuple[str, ...], Layer] = {}
    for plot in chart.plots:
        for layer in (layer for layer in plot.layers if layer.label):
            tag = f"{layer.tag} – " if isinstance(layer, Line) and layer.tag else ""
            entries.setdefault(tuple(tag + line for line in words.of(plot.unit).lines(layer.label)), layer)
    if not entries:
        return [], []
    room = (width if chart.narrow else width / 2) - _SAMPLE - _GAP
    shared = all(text_width(" / ".join(lines)) <= room for lines in entries)
    texts = ([" / ".join(lines)] if shared else lines for lines in entries)
    cells = [
        (layer, [part for line in lines for part in wrap(line, room, 2)])
        for lines, layer in zip(texts, entries.values(), strict=True)
    ]
    needed = [max(map(text_width, lines), default=0) + _SAMPLE + _GAP for _, lines in cells]
    layouts = ([max(needed[place::count]) for place in range(count)] for count in range(min(len(cells), 5), 0, -1))
    widths = next(widths for widths in layouts if sum(widths) <= width + 0.01)
    spare = min((width - sum(widths)) / len(widths), 4 * _GAP)
    starts = list(accumulate((taken + spare for taken in widths), initial=0.0))
    return [cells[start : start + len(widths)] for start in range(0, len(cells), len(widths))], starts


def _grid(canvas: Canvas, box: Box, across: list[float], up: list[float], pen: Pen) -> None:
    """As one line, which is many times cheaper than a line for each."""
    strokes = [((at, 0.0), (at, 1.0), (math.nan, math.nan)) for at in across]
    strokes += [((0.0, at), (1.0, at), (math.nan, math.nan)) for at in up]
    if strokes:
        x, y = np.array(strokes).reshape(-1, 2).T
        canvas.line(box.left + x * box.width, box.bottom + y * box.height, pen)


def _draw_frame(canvas: Canvas, frame: _Frame, box: Box, margin: float) -> None:
    marks.draw_bands(canvas, frame.plot, box)
    _grid(canvas, box, frame.x.ticks.minor, frame.y.ticks.minor, Pen("#e2e2e2", 0.35))
    _grid(canvas, box, frame.x.ticks.major, frame.y.ticks.major, Pen("#c2c2c2", 0.45))
    marks.draw_data(canvas, frame.plot, box)
    _grid(canvas, box, [0, 1], [0, 1], Pen(INK, 0.7))
    for at, text in zip(frame.x.ticks.major, frame.x.ticks.labels, strict=True):
        canvas.text(box.left + at * box.width, box.bottom - LINE_HEIGHT - 1, text, "center")
    for at, text in zip(frame.y.ticks.major, frame.y.ticks.labels, strict=False):
        canvas.text(box.left - 4, box.bottom + at * box.height - 3, text, "right")
    middle = box.left + box.width / 2
    canvas.lines_of_text(middle, box.bottom + box.height + len(frame.title) * LINE_HEIGHT + 3, frame.title, "center")
    canvas.lines_of_text(middle, box.bottom - LINE_HEIGHT - _GAP, frame.x.label, "center")
    for number, line in enumerate(frame.y.label):
        x = box.left - margin + (number + 0.8) * LINE_HEIGHT
        canvas.text(x, box.bottom + box.height / 2, line, "center", upright=True)


def draw(chart: Chart, words: Words, kind: ImageFormat = "svg", dpi: int = 300) -> bytes:
    width = _NARROW if chart.narrow else WIDTH
    frames, margins, inner = _frames(chart, words, width)
    height = chart.height * _MM
    above = max(len(frame.title) for frame in frames) * LINE_HEIGHT + _GAP
    below = (max(len(frame.x.label) for frame in frames) + 1) * LINE_HEIGHT + 2 * _GAP
    indent = _GAP if chart.narrow else margins[0]
    legend, starts = _legend(chart, words, width - indent)
    legend_heights = [max(len(lines) for _, lines in row) * LINE_HEIGHT + 2 for row in legend]
    row_height, top = above + height + below, sum(legend_heights)
    total = top + row_height * math.ceil(len(frames) / chart.columns)
    with own_style():
        canvas = Canvas(width, total)
        for index, frame in enumerate(frames):
            row, place = divmod(index, chart.columns)
            left = sum(margins[: place + 1]) + place * (inner + _RIGHT)
            _draw_frame(canvas, frame, Box(left, total - (row + 1) * row_height + below, inner, height), margins[place])
        for entries, taken in zip(legend, legend_heights, strict=True):
            for place, (layer, lines) in enumerate(entries):
                sample = Box(indent + starts[place], top - 9, _SAMPLE - _GAP, 8)
                marks.draw_sample(canvas, layer, sample)
                canvas.lines_of_text(sample.left + _SAMPLE, top, lines)
            top -= taken
        return canvas.save(kind, dpi)


def inline(svg: str, prefix: str, *, narrow: bool = False) -> str:
    """An SVG file's drawing, fit to stand in a page beside others: no prologue, no global style, ids of its own.

    A narrow one is hidden until a style sheet shows it in place of the wide one.
    """
    opening = '<svg class="narrow" style="display: none"' if narrow else '<svg class="wide"'
    svg = re.sub(r"<style.*?</style>", "", opening + svg.partition("<svg")[2], count=1, flags=re.DOTALL)
    return re.sub(r"<[^>]*>", lambda tag: re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", tag[0]), svg)
