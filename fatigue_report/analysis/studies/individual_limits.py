"""Each specimen's own endurance limit from a Weibull curve: σRi = σ − (10^C/N)^(1/m) + σR − A.

The limits are built around the given σR, so they measure its scatter and do not confirm it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.study import Specimen


@dataclass(frozen=True)
class IndividualLimits:
    values: tuple[float | None, ...]
    """In the specimens' order; None for one that did not fail, does not count, or lies at or below the shift."""
    errors_percent: tuple[float | None, ...]
    mean: float
    sd: float
    mean_error_percent: float


def individual_limits(specimens: Sequence[Specimen], curve: Curve, endurance_limit: float) -> IndividualLimits:
    if curve.model.name not in ("weibull", "weibull_shifted"):
        raise ValueError("individual limits need a Weibull curve")
    used = {
        index: (one.stress, one.cycles)
        for index, one in enumerate(specimens)
        if one.counts and one.outcome == "failure" and one.cycles and one.stress > curve.model.shift
    }
    if len(used) < 2:
        raise Unsupported("needs_specimens")
    stress, cycles = np.array(list(used.values())).T
    limits = stress - curve.stress_at(np.log10(cycles)) + endurance_limit
    if not np.all(np.abs(limits) < 1e100):
        raise OverflowError
    by_index = dict(zip(used, limits.tolist(), strict=True))
    values = tuple(by_index.get(index) for index in range(len(specimens)))
    ordered = np.sort(limits)
    mean = float(ordered.mean())

    def error(value: float) -> float:
        return 100 * (value - endurance_limit) / endurance_limit

    errors = tuple(None if value is None else error(value) for value in values)
    return IndividualLimits(values, errors, mean, float(ordered.std(ddof=1)), error(mean))
