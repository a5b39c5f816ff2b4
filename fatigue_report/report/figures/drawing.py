"""Lays a chart out and draws it: the plots in a grid, and the legend under them, clear of the data."""

import math
import re
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from fatigue_report.report.charts.chart import INK, Chart, Label, Layer, Line, Pen, Plot
from fatigue_report.report.figures import marks
from fatigue_report.report.figures.canvas import LINE_HEIGHT, Box, Canvas, ImageFormat, own_style, text_width, wrap
from fatigue_report.report.figures.ticks import Ticks, ticks
from fatigue_report.report.words import Words

_MM = 72 / 25.4
WIDTH = 172 * _MM
_RIGHT, _GAP, _SAMPLE = 12.0, 5.0, 27.0


@dataclass(frozen=True)
class _Frame:
    """A plot with its words, and the room that they take around it."""

    plot: Plot
    x: Ticks
    y: Ticks
    title: list[str]
    x_label: list[str]
    y_label: list[str]

    @property
    def left(self) -> float:
        return len(self.y_label) * LINE_HEIGHT + max(map(text_width, self.y.labels), default=0) + 2 * _GAP

    @property
    def above(self) -> float:
        return len(self.title) * LINE_HEIGHT + _GAP

    @property
    def below(self) -> float:
        return (len(self.x_label) + 1) * LINE_HEIGHT + 2 * _GAP


def _wrapped(label: Label | None, words: Words, width: float, most_lines: int = 2) -> list[str]:
    """Both languages share a line where they fit."""
    lines = words.lines(label) if label else []
    if lines and text_width(" / ".join(lines)) <= width:
        lines = [" / ".join(lines)]
    return [part for line in lines for part in wrap(line, width, most_lines)]


def _frame(plot: Plot, words: Words, width: float, height: float) -> _Frame:
    return _Frame(
        plot,
        ticks(plot.x, words.language, int(width / 42)),
        ticks(plot.y, words.language, max(int(height / 16), 3)),
        _wrapped(plot.title, words, width - 45),
        _wrapped(plot.x.label, words, width - 45),
        _wrapped(plot.y.label, words, height + 8),
    )


def _legend(chart: Chart, words: Words, width: float) -> tuple[list[list[tuple[Layer, list[str]]]], list[float]]:
    """Rows of entries in as many columns as fit, and where each column starts."""
    entries: dict[tuple[str, ...], Layer] = {}
    for layer in (layer for plot in chart.plots for layer in plot.layers if layer.label):
        tag = f"{layer.tag} – " if isinstance(layer, Line) and layer.tag else ""
        entries.setdefault(tuple(tag + line for line in words.lines(layer.label)), layer)
    if not entries:
        return [], []
    room = width / 2 - _SAMPLE - _GAP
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
    _grid(canvas, box, frame.x.minor, frame.y.minor, Pen("#e2e2e2", 0.35))
    _grid(canvas, box, frame.x.major, frame.y.major, Pen("#c2c2c2", 0.45))
    marks.draw_data(canvas, frame.plot, box)
    _grid(canvas, box, [0, 1], [0, 1], Pen(INK, 0.7))
    for at, text in zip(frame.x.major, frame.x.labels, strict=True):
        canvas.text(box.left + at * box.width, box.bottom - LINE_HEIGHT - 1, text, "center")
    for at, text in zip(frame.y.major, frame.y.labels, strict=True):
        canvas.text(box.left - 4, box.bottom + at * box.height - 3, text, "right")
    middle = box.left + box.width / 2
    canvas.lines_of_text(middle, box.bottom + box.height + frame.above - 2, frame.title, "center")
    canvas.lines_of_text(middle, box.bottom - LINE_HEIGHT - _GAP, frame.x_label, "center")
    for number, line in enumerate(frame.y_label):
        x = box.left - margin + (number + 0.8) * LINE_HEIGHT
        canvas.text(x, box.bottom + box.height / 2, line, "center", upright=True)


def draw(chart: Chart, words: Words, kind: ImageFormat = "svg") -> bytes:
    cell, height = WIDTH / chart.columns, chart.height * _MM
    frames = [_frame(plot, words, cell, height) for plot in chart.plots]
    left, above, below = (max(getattr(frame, side) for frame in frames) for side in ("left", "above", "below"))
    legend, starts = _legend(chart, words, WIDTH - left)
    legend_heights = [max(len(lines) for _, lines in row) * LINE_HEIGHT + 2 for row in legend]
    row_height, top = above + height + below, sum(legend_heights)
    total = top + row_height * math.ceil(len(frames) / chart.columns)
    with own_style():
        canvas = Canvas(WIDTH, total)
        for index, frame in enumerate(frames):
            row, place = divmod(index, chart.columns)
            box = Box(place * cell + left, total - (row + 1) * row_height + below, cell - left - _RIGHT, height)
            _draw_frame(canvas, frame, box, left)
        for entries, taken in zip(legend, legend_heights, strict=True):
            for place, (layer, lines) in enumerate(entries):
                sample = Box(left + starts[place], top - 9, _SAMPLE - _GAP, 8)
                marks.draw_sample(canvas, layer, sample)
                canvas.lines_of_text(sample.left + _SAMPLE, top, lines)
            top -= taken
        return canvas.save(kind)


def inline(svg: str, prefix: str) -> str:
    """An SVG file's drawing, fit to stand in a page beside others: no prologue, no global style, ids of its own."""
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    return re.sub(r"<[^>]*>", lambda tag: re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", tag[0]), svg)
