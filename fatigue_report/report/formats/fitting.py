"""Sizes the figure of page 1 so that the whole answer stays on that page."""

from collections.abc import Callable

from fatigue_report.report.document import Renderer

SUMMARY_END = "summary-end"
ROOMS = (1, 0.88, 0.75, 0.6, 0.48)
"""The shares of its full height that the figure may take."""


def summary(html: str) -> str:
    """The markup up to the end of what belongs on page 1."""
    return "".join(html.partition(f'<p id="{SUMMARY_END}">')[:2])


def largest_room(renderer: Renderer, fits: Callable[[str], bool], rooms: tuple[float, ...] = ROOMS) -> float | None:
    """`fits` is asked of the summary's markup. None if the answer is too long for any figure."""
    return next((room for room in rooms if fits(summary(renderer.markup("pdf", room)))), None)
