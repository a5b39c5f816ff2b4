"""Whether numbers look like stresses and lives. These are tests of sense, and no part of the analysis."""

import math
import statistics
from collections.abc import Iterable, Sequence

# Fisher's ratio beyond which chance is no explanation, even among dozens of columns.
_PLAIN_F = 25


def correlation(pairs: Iterable[tuple[float, float]]) -> float:
    """Of the logarithms of the positive pairs; 0 where there is none."""
    logarithms = [(math.log(x), math.log(y)) for x, y in pairs if 0 < x < math.inf and 0 < y < math.inf]
    xs, ys = [x for x, _ in logarithms], [y for _, y in logarithms]
    return statistics.correlation(xs, ys) if len(set(xs)) > 1 and len(set(ys)) > 1 else 0


def significant_digits(number: float) -> int:
    return len(f"{number:.9e}".partition("e")[0].replace(".", "").rstrip("0"))


def _squares(points: Sequence[tuple[float, float]]) -> tuple[float, float, float]:
    """Sums of squares and products about the means."""
    x, y = (statistics.fmean(values) for values in zip(*points, strict=True))
    offsets = [(a - x, b - y) for a, b in points]
    return sum(a * a for a, _ in offsets), sum(a * b for a, b in offsets), sum(b * b for _, b in offsets)


def lie_apart(groups: Sequence[Sequence[tuple[float, float]]]) -> bool:
    """Whether parallel lines in the logarithms fit these groups of stresses and lives far better than one line does."""
    logarithms = [[(math.log(x), math.log(y)) for x, y in group] for group in groups]
    freedom = sum(map(len, groups)) - len(groups) - 1
    if len(groups) < 2 or freedom < 5:
        return False
    xx, xy, yy = (sum(terms) for terms in zip(*map(_squares, logarithms), strict=True))
    all_xx, all_xy, all_yy = _squares([point for group in logarithms for point in group])
    if not xx or not all_xx:
        return False
    within, whole = yy - xy**2 / xx, all_yy - all_xy**2 / all_xx
    ratio = (whole - within) / (len(groups) - 1) / (max(within, 1e-9) / freedom)
    return bool(whole > 2 * within and ratio > _PLAIN_F)
