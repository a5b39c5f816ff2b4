"""No strength, and no bound of one, exceeds the tensile strength, however far a curve is extended."""

import math
from dataclasses import replace

from fatigue_report.analysis.basis.life_model import Design, StrengthRow
from fatigue_report.analysis.judging.input_checks import tested_stresses
from fatigue_report.study import Series


def strength_ceiling(series: Series) -> float:
    """The stress, in the series' measure, at which a cycle's peak is the tensile strength.

    A specimen that was tested above it has disproved it, and that is a warning.
    """
    if series.tensile_strength is None or series.unit:
        return math.inf
    measure, ratio = series.conditions.stress_measure, series.conditions.stress_ratio
    span = 1 - ratio if ratio is not None and -1 < ratio < 1 else 2
    share = span if measure == "range" else span / 2 if measure == "amplitude" else 1
    return max([series.tensile_strength * share, *tested_stresses(series)])


def under_ceiling(design: Design, ceiling: float) -> Design:
    def capped(row: StrengthRow) -> StrengthRow:
        median, lower, *others = (
            one and min(one, ceiling) for one in (row.median_stress, row.lower_stress, *row.stresses)
        )
        return replace(row, median_stress=median, lower_stress=lower, stresses=tuple(others))

    return replace(design, strengths=tuple(map(capped, design.strengths)))
