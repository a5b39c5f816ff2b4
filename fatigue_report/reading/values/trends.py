"""Whether numbers look like stresses and lives. These are tests of sense, and no part of the analysis."""

import math
import statistics
from collections.abc import Iterable


def correlation(pairs: Iterable[tuple[float, float]]) -> float:
    """Of the logarithms of the positive pairs; 0 where there is none."""
    logarithms = [(math.log(x), math.log(y)) for x, y in pairs if x > 0 and y > 0]
    xs, ys = [x for x, _ in logarithms], [y for _, y in logarithms]
    return statistics.correlation(xs, ys) if len(set(xs)) > 1 and len(set(ys)) > 1 else 0


def significant_digits(number: float) -> int:
    return len(f"{number:.9e}".partition("e")[0].replace(".", "").rstrip("0"))
