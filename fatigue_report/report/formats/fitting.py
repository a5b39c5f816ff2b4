"""Sizes the figure of page 1 so that the whole answer stays on that page.

A room is the share of its full height that the figure takes, or None if the answer is too long for any figure.
"""

import math
from collections.abc import Callable

from fatigue_report.report.document import LEADING_HEIGHT, Renderer

SUMMARY_END, PAGE_END = "summary-end", "page-end"
# The least and the most room within which base.html sets page 1 in the same type, so that only the figure changes.
_RANGES = ((0.7, 1), (0.6, 0.69), (0.48, 0.59))
_FOOT = f'<p id="{PAGE_END}" style="position: absolute; bottom: 0"></p>'
_MM, _IN_HAND = 72 / 25.4, 3


def summary(html: str) -> str:
    """The markup up to the end of what belongs on page 1, with a mark at the foot of that page."""
    return "".join(html.partition(f'<p id="{SUMMARY_END}">')[:2]) + "</p>" + _FOOT


def largest_room(renderer: Renderer, spare: Callable[[str], float]) -> float | None:
    """`spare` says how many points a `summary` leaves of page 1, and less than zero if it overflows."""
    for least, most in _RANGES:
        if (left := spare(summary(renderer.markup("pdf", least)))) >= 0:
            gain = max(left - _IN_HAND, 0) / (LEADING_HEIGHT[renderer.words.parallel] * _MM)
            return min(most, round(least + math.floor(100 * min(gain, 1)) / 100, 2))
    return None
