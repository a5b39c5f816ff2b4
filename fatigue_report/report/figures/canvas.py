"""A sheet to draw on, measured in points from its lower left corner.

It uses matplotlib's artists without its axes and its layout engines, which would take most of a report's time.
SVG does without a Figure too, since importing that class brings in all of the axes.
"""

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.ft2font import FT2Font
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, Polygon
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import ArrayLike, NDArray

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.report.assets import FONT_FAMILY
from fatigue_report.report.charts.chart import INK, Pen
from fatigue_report.resources import TEMPLATES

FONT_SIZE = 9.0
LINE_HEIGHT = 11.0
_EDGE = 0.8
_DASHES = {"solid": "-", "dashed": (0, (4, 2.5)), "dotted": (0, (1, 1.8)), "dashdot": (0, (7, 2, 1.2, 2))}
_SETTINGS: dict[Any, Any] = {
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"},
    "svg.fonttype": "none",
    "svg.hashsalt": "fatigue-report",
    "lines.scale_dashes": False,
    # Which points it would drop can hang on the last digit.
    "path.simplify": False,
}

ImageFormat = Literal["svg", "png"]


@dataclass(frozen=True)
class Box:
    left: float
    bottom: float
    width: float
    height: float

    def holds(self, places: Floats, margin: Sequence[float] = (0, 0)) -> NDArray[np.bool_]:
        half = np.array([self.width, self.height]) / 2
        return np.asarray((np.abs(places - (self.left, self.bottom) - half) <= half - margin).all(axis=1))


@cache
def _font() -> FT2Font:
    path = TEMPLATES / "fonts" / "ReportSerif-Regular.ttf"
    font_manager.fontManager.addfont(path)
    return FT2Font(str(path))


@cache
def _advance(sign: str) -> float:
    font = _font()
    if not font.get_char_index(ord(sign)):
        return FONT_SIZE
    font.set_size(FONT_SIZE, 72)
    return float(font.load_char(ord(sign)).linearHoriAdvance) / 65536


def text_width(text: str) -> float:
    return sum(map(_advance, text))


def wrap(text: str, width: float, most_lines: int = 3) -> list[str]:
    """Breaks at spaces where it can, and ends in an ellipsis where the text is too long."""
    lines: list[str] = []
    rest = " ".join(text[:1000].replace("\n", " ").replace("\t", " ").split(" ")).strip()
    while rest and len(lines) < most_lines:
        fitting = max(int(np.searchsorted(np.cumsum([_advance(sign) for sign in rest]), width, side="right")), 1)
        cut = (
            len(rest) if fitting >= len(rest) else space if (space := rest.rfind(" ", 0, fitting + 1)) > 0 else fitting
        )
        lines.append(rest[:cut])
        rest = rest[cut:].lstrip()
    return [*lines[:-1], lines[-1][:-1] + "…"] if rest else lines


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        _font()
        self._width, self._height = width, height
        self._points = Affine2D()
        self._artists: list[Artist] = []

    def _add(self, artist: Artist, clip: Box | None = None) -> None:
        artist.set_transform(self._points)
        artist.set_zorder(1)
        self._artists.append(artist)
        if clip:
            artist.set_clip_box(TransformedBbox(Bbox.from_bounds(*vars(clip).values()), self._points))

    def line(self, x: ArrayLike, y: ArrayLike, pen: Pen, clip: Box | None = None) -> None:
        """NaN lifts the pen."""
        style: Any = _DASHES[pen.dash]
        self._add(Line2D(x, y, color=pen.colour, linewidth=pen.width, linestyle=style, solid_capstyle="butt"), clip)

    def markers(self, x: ArrayLike, y: ArrayLike, marker: str, size: float, colour: str, *, filled: bool) -> None:
        if marker == "o" and filled:
            # Dots of a round pen make one path, which a PDF takes many times faster than a marker for each.
            across, up = (np.asarray(x)[:, None] + (-0.02, 0.02, np.nan)).ravel(), np.repeat(y, 3)
            self._add(Line2D(across, up, color=colour, linewidth=size + _EDGE, solid_capstyle="round", snap=False))
            return
        face = colour if filled else "white"
        self._add(Line2D(x, y, linestyle="", marker=marker, markersize=size, mec=colour, mfc=face, mew=_EDGE))

    def area(self, x: ArrayLike, y: ArrayLike, colour: str, clip: Box | None = None) -> None:
        self._add(Polygon(np.column_stack([x, y]), facecolor=colour, linewidth=0), clip)

    def badge(self, x: float, y: float, half_width: float, radius: float, *, outlined: bool) -> None:
        """A white ground for a text, with round ends."""
        corner, style = (x - half_width, y - radius), f"round,pad=0,rounding_size={radius}"
        self._add(FancyBboxPatch(corner, 2 * half_width, 2 * radius, style, fc="white", ec=INK, lw=0.7 * outlined))

    def text(
        self, x: float, y: float, text: str, align: str = "left", *, upright: bool = False, colour: str = INK
    ) -> None:
        """`y` is the baseline. The text is never read as mathematics."""
        options: dict[str, Any] = {"ha": align, "va": "baseline", "rotation": 90 * upright, "rotation_mode": "anchor"}
        family = [FONT_FAMILY, "DejaVu Serif"]
        self._add(
            Text(x, y, text, color=colour, family=family, size=FONT_SIZE, parse_math=False, usetex=False, **options)
        )

    def lines_of_text(self, x: float, top: float, lines: Sequence[str], align: str = "left") -> None:
        for number, line in enumerate(lines):
            self.text(x, top - FONT_SIZE - number * LINE_HEIGHT + 1, line, align)

    def save(self, kind: ImageFormat, dpi: int) -> bytes:
        return self._svg() if kind == "svg" else self._png(dpi)

    def _svg(self) -> bytes:
        file = io.StringIO()
        renderer = RendererSVG(
            self._width, self._height, file, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
        for artist in self._artists:
            if isinstance(artist, Text):
                # The reader's program aligns the text, so it need not be measured here.
                (x, y), style, font = artist.get_position(), renderer.new_gc(), artist.get_fontproperties()
                style.set_foreground(artist.get_color())
                renderer.draw_text(
                    style, x, self._height - y, artist.get_text(), font, artist.get_rotation(), mtext=artist
                )
            else:
                artist.draw(renderer)
        renderer.finalize()
        return file.getvalue().encode()

    def _png(self, dpi: int) -> bytes:
        from matplotlib.figure import Figure

        figure, file = Figure(figsize=(self._width / 72, self._height / 72), dpi=dpi), io.BytesIO()
        self._points.clear().scale(dpi / 72)
        for artist in self._artists:
            figure.add_artist(artist)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            figure.savefig(file, format="png", metadata={"Software": None})
        return file.getvalue()


def own_style() -> Any:
    """A context in which the user's matplotlibrc has no say."""
    return matplotlib.rc_context({key: value for key, value in _SETTINGS.items() if matplotlib.rcParams[key] != value})
