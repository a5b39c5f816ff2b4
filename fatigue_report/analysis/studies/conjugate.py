"""How far the conjugate lines differ, by their knees and by the fatigue strength at given lives."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fatigue_report.analysis.basis.equations import cycles_from
from fatigue_report.analysis.basis.fit import Fit, Point

_LINES = ("life_on_stress", "stress_on_life", "level_means")


@dataclass(frozen=True)
class Difference:
    """A line's value, and by how much it exceeds that of the life-on-stress line."""

    value: float
    difference: float
    difference_percent: float


@dataclass(frozen=True)
class StrengthByLine:
    cycles: float
    stress: Mapping[str, Difference]


@dataclass(frozen=True)
class Conjugate:
    crossing: Point
    knee_cycles: Mapping[str, Difference]
    strengths: tuple[StrengthByLine, ...]


@dataclass(frozen=True)
class Coordinates:
    """The scatter in lg N about the life-on-stress line in log-log and in semi-log coordinates."""

    log_log: float
    semi_log: float
    preferred: str


def _differences(values: Mapping[str, float]) -> dict[str, Difference]:
    if not all(1e-100 < value < 1e100 for value in values.values()):
        return {}
    base = values.get("life_on_stress", math.nan)
    return {line: Difference(value, value - base, 100 * (value / base - 1)) for line, value in values.items()}


def compare_conjugate(fits: Mapping[str, Fit], at_cycles: Sequence[float]) -> Conjugate:
    """`fits` are one model's least-squares fits by method; `life_on_stress` must be among them."""
    lines = {line: fits[line] for line in _LINES if line in fits}
    centre = lines["life_on_stress"].centre
    if centre is None:
        raise ValueError("conjugate lines are least-squares fits")
    knees = {line: cycles_from(fit.lg_knee) for line, fit in lines.items() if fit.lg_knee is not None}
    strengths = (
        StrengthByLine(cycles, _differences({line: fit.curve.strength(cycles) for line, fit in lines.items()}))
        for cycles in at_cycles
    )
    return Conjugate(centre, _differences(knees), tuple(row for row in strengths if row.stress))


def choose_coordinates(power: Fit, exponential: Fit) -> Coordinates | None:
    if power.s_lg_life is None or exponential.s_lg_life is None:
        return None
    preferred = "semi_log" if exponential.s_lg_life < power.s_lg_life * (1 - 1e-9) else "log_log"
    return Coordinates(power.s_lg_life, exponential.s_lg_life, preferred)
