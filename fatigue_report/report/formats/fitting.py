"""Sets page 1 in the loosest type that keeps the whole answer on it, and gives its figure the height that is left."""

import math
from collections.abc import Callable

from fatigue_report.report.document import LEADING_HEIGHT, Renderer, Room

SUMMARY_END, PAGE_END = "summary-end", "page-end"
# The lowest figure at each tightness, for one language and for two.
_LEAST_SHARES = {False: (0.6, 0.55, 0.48), True: (0.7, 0.6, 0.48)}
_OVERFLOWING = Room(0.75, 2)
_FOOT = f'<p id="{PAGE_END}" style="position: absolute; bottom: 0"></p>'
_MM, _IN_HAND = 72 / 25.4, 3


def summary(html: str) -> str:
    """The markup up to the end of what belongs on page 1, with a mark at the foot of that page."""
    return "".join(html.partition(f'<p id="{SUMMARY_END}">')[:2]) + "</p>" + _FOOT


def largest_room(renderer: Renderer, spare: Callable[[str], float]) -> Room:
    """`spare` says how many points a `summary` leaves of page 1, and less than zero if it overflows."""
    for tightness, least in enumerate(_LEAST_SHARES[renderer.words.parallel]):
        if (left := spare(summary(renderer.markup("pdf", Room(least, tightness))))) >= 0:
            gain = max(left - _IN_HAND, 0) / (LEADING_HEIGHT[renderer.words.parallel] * _MM)
            return Room(min(round(least + math.floor(100 * min(gain, 1)) / 100, 2), 1), tightness)
    return _OVERFLOWING


def noted(text: str | None) -> Room | None:
    """From a PDF's note of it, if that is one that could have been chosen."""
    rooms = (Room(share / 100, tightness) for share in range(48, 101) for tightness in range(3))
    return next((room for room in rooms if str(room) == text), None)
