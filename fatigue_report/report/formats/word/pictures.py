"""What each <img> of the markup becomes: a chart drawn anew as a sharp bitmap, an equation, or a photograph."""

import base64
import io
import re
from collections.abc import Callable
from functools import cache, partial

from PIL import Image

from fatigue_report.report import equations
from fatigue_report.report.charts.chart import Chart
from fatigue_report.report.figures import drawing
from fatigue_report.report.formats.images import plain_image
from fatigue_report.report.formats.word.blocks import Picture
from fatigue_report.report.formats.word.cascade import Node, points
from fatigue_report.report.words import Words

_DPI = 600
_DATA_URL = re.compile(r"data:image/(png|jpeg|svg\+xml);base64,")


def _size(svg: bytes) -> list[float]:
    sides = (re.search(rb'<svg[^>]* %b="([\d.]+)([a-z]*)"' % name, svg) for name in (b"width", b"height"))
    return [points((side[1] + (side[2] or b"px")).decode(), 0) if side else 1 for side in sides]


class Pictures:
    def __init__(self, language: str) -> None:
        self._language = language
        self._charts: dict[bytes, Callable[[], bytes]] = {}
        # Page 1 is set several times, and its logo with it.
        self._plain = cache(plain_image)

    def draw(self, chart: Chart, words: Words) -> bytes:
        """For the renderer. Word would set an SVG's text in a font of its own, so the chart is remembered."""
        svg = drawing.draw(chart, words)
        self._charts[svg] = partial(drawing.draw, chart, words, "png", dpi=_DPI)
        return svg

    def of(self, node: Node) -> Picture | None:
        """None for what only a user's template can hold: a drawing of its own, or an address, which is not fetched."""
        source, description = node.attributes.get("src", ""), node.attributes.get("alt", "")
        if not (kind := _DATA_URL.match(source)):
            return None
        data = base64.b64decode(source[kind.end() :])
        if kind[1] != "svg+xml":
            data = self._plain(data)
            width, height = Image.open(io.BytesIO(data)).size
            return Picture(points(f"{width}px", 0), points(f"{height}px", 0), description, lambda: data)
        across, down = _size(data)
        if data in self._charts:
            return Picture(across, down, description, self._charts[data])
        if description in equations.equation_texts().values():
            return Picture(across, down, latex=equations.in_language(description, self._language))
        return None
