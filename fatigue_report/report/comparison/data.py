"""The series' own data, arranged compactly for the appendix."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from fatigue_report.report.view import MOST_LISTED
from fatigue_report.study import PublishedCurve, Series, Specimen

_MOST_IN_ALL = 3000


def listed(series: Sequence[Series]) -> bool:
    """Whether the pages list every specimen; otherwise a file is attached."""
    counts = [len(one.specimens) + len(one.staircase) for one in series]
    return max(counts) <= MOST_LISTED and sum(counts) <= _MOST_IN_ALL


def by_stress(specimens: Iterable[Specimen]) -> list[tuple[float, list[Specimen]]]:
    """Those that count, by falling stress and rising life."""
    ordered = sorted((one for one in specimens if one.counts), key=lambda one: (-one.stress, one.cycles or 0))
    return [(stress, list(group)) for stress, group in groupby(ordered, key=lambda one: one.stress)]


def set_aside(series: Series) -> list[Specimen]:
    return [one for one in (*series.specimens, *series.staircase) if not one.counts][:MOST_LISTED]


def parameters(curve: PublishedCurve) -> list[tuple[str, float]]:
    names = ("m", "K", "A", "C", "r2", "centre_stress", "centre_cycles")
    return [(name, value) for name in names if (value := getattr(curve, name)) is not None]
