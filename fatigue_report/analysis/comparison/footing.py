"""Puts the series' stresses on one footing: one unit, one measure and, if that is asked for, one stress ratio.

A series that cannot be put on it is not ranked.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Curve, Floats, Power
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.serialise import HIDDEN, INLINE
from fatigue_report.analysis.basis.stress_cycle import MeanStressRule, measure_factor, rule_of
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.evidence import Evidence
from fatigue_report.analysis.comparison.limits import Limit
from fatigue_report.study import Series, StressMeasure

# Stress ratios no farther apart than this are one.
RATIO_TOLERANCE = 0.02

Reason = Literal["unit", "measure", "ratio", "no_rule", "tensile_strength", "beyond_rule"]


@dataclass(frozen=True)
class Footing:
    """A measure of None is not stated, and a ratio of None is each series' own."""

    unit: str | None
    stress_measure: StressMeasure | None
    stress_ratio: float | None


@dataclass(frozen=True)
class RatioChange:
    from_ratio: float
    rule: str
    parameter: float | None
    to_ratio: float = field(metadata=HIDDEN)
    by: MeanStressRule = field(metadata=HIDDEN)


@dataclass(frozen=True)
class Restated:
    """How a series' stresses are converted: multiplied by `before`, taken to the ratio, multiplied by `after`."""

    from_measure: StressMeasure
    change: RatioChange | None = field(metadata=INLINE)
    before: float = field(metadata=HIDDEN)
    after: float = field(default=1, metadata=HIDDEN)

    def stress(self, own: ArrayLike) -> Floats:
        stress, change = self.before * np.asarray(own, dtype=float), self.change
        return self.after * (change.by.convert(stress, change.from_ratio, change.to_ratio) if change else stress)

    def value(self, own: float) -> float:
        return float(self.stress(own))

    def own(self, common: float) -> float:
        stress, change = common / self.after, self.change
        return float(change.by.convert(stress, change.to_ratio, change.from_ratio) if change else stress) / self.before

    def limit(self, own: Limit) -> Limit:
        def end(stress: float) -> float | None:
            return found if 0 < (found := self.value(stress)) < math.inf else None

        interval = own.interval and own.interval.mapped(end)
        return replace(own, value=self.value(own.value), interval=interval)

    def curve(self, own: CommonCurve, confidence: float) -> CommonCurve:
        """A constant factor moves the line. Goodman's and Gerber's rules bend it, so it is fitted again."""
        stress = own.curve.stress_at(np.linspace(*own.lg_lives, 21))
        x, y, factors = np.log10(self.stress(stress)), own.curve.lg_life(stress), self.stress(stress) / stress
        rows = own.rows and replace(own.rows, x=np.log10(self.stress(10**own.rows.x)))
        found = replace(own, rows=rows)
        if np.ptp(factors) < 1e-9:
            line = replace(own.curve, C=own.curve.C + own.curve.slope * math.log10(factors[0]))
        elif rows and own.shows_scatter:
            refit = Evidence.of(rows)
            line = refit.curve
            found = replace(found, s_lg_life=refit.scatter, m_interval=refit.slope_interval(confidence))
        else:
            slope, constant = np.polyfit(x, y, 1).tolist()
            line, found = Curve(Power(), -slope, constant), replace(found, m_interval=None)
        span = own.stress_range and (self.value(own.stress_range[0]), self.value(own.stress_range[1]))
        flat = own.horizontal_branch and self.value(own.horizontal_branch)
        return replace(found, curve=line, stress_range=span, horizontal_branch=flat, lg_knee=line.lg_knee(flat))


@dataclass(frozen=True)
class Standing:
    """The footing, the series that are converted to it, and those that cannot be."""

    footing: Footing
    restated: Mapping[str, Restated]
    apart: Mapping[str, Reason]

    def series(self, own: Series) -> Series:
        """With the conditions that its converted stresses stand for."""
        if (restated := self.restated.get(own.id)) is None:
            return own
        ratio = {"stress_ratio": self.footing.stress_ratio} if restated.change else {}
        conditions = own.conditions.model_copy(update={"stress_measure": self.footing.stress_measure, **ratio})
        return own.model_copy(update={"conditions": conditions})


def _ratio(series: Series) -> float | None:
    stated = series.conditions.stress_ratio
    return -1 if stated is None and series.conditions.loading == "rotating_bending" else stated


def _restated(series: Series, own: Footing, footing: Footing, stresses: Sequence[float]) -> Restated | Reason | None:
    """None if it stands on the footing as it is."""
    measure, to, ratio, target = own.stress_measure, footing.stress_measure, own.stress_ratio, footing.stress_ratio
    if ratio is None:
        return "ratio"
    if target is None or abs(ratio - target) <= RATIO_TOLERANCE:
        factor = measure_factor(measure, to, ratio)
        return None if measure == to else Restated(measure, None, factor) if measure and factor else "ratio"
    # An amplitude may go without saying at R = −1, but a rule must know what it converts.
    if not measure or not series.conditions.stress_measure:
        return "measure"
    try:
        if (rule := rule_of(series)) is None:
            return "no_rule"
    except Unsupported:
        return "tensile_strength"
    before, after = measure_factor(measure, "amplitude", ratio), measure_factor("amplitude", to, target)
    if not before or not after or ratio == 1:
        return "beyond_rule"
    restated = Restated(measure, RatioChange(ratio, rule.name, rule.parameter, target, rule), before, after)
    converted = restated.stress(stresses)
    return restated if np.all(np.isfinite(converted) & (converted > 0)) else "beyond_rule"


def _own_footings(series: Sequence[Series]) -> dict[str, Footing]:
    """Where all that state their measure give amplitudes, so do the others."""
    stated: dict[str | None, set[StressMeasure | None]] = defaultdict(set)
    for one in series:
        stated[one.unit] |= {one.conditions.stress_measure} - {None}
    return {
        one.id: Footing(
            one.unit, "amplitude" if stated[one.unit] == {"amplitude"} else one.conditions.stress_measure, _ratio(one)
        )
        for one in series
    }


def stand(
    series: Sequence[Series], stresses: Mapping[str, Sequence[float]], reference: str | None, ratio: float | None
) -> Standing:
    """The footing is that of the reference; with none named, the one that takes the most series with results.

    Measures are mixed only among series whose ratios are known. `stresses` are those that a series would compare.
    """
    owns = _own_footings(series)

    def standing(footing: Footing, converting: bool) -> Standing:
        found: dict[str, Restated | Reason | None] = {}
        for one in series:
            own = owns[one.id]
            if own.unit != footing.unit:
                found[one.id] = "unit"
            elif (own.stress_measure is None) != (footing.stress_measure is None):
                found[one.id] = "measure"
            elif converting:
                found[one.id] = _restated(one, own, footing, stresses[one.id])
            elif own.stress_measure != footing.stress_measure:
                found[one.id] = "ratio"
        restated = {name: one for name, one in found.items() if isinstance(one, Restated)}
        return Standing(footing, restated, {name: one for name, one in found.items() if isinstance(one, str)})

    leading = [one for one in series if one.id == reference] or [one for one in series if stresses[one.id]] or series
    footings = dict.fromkeys(replace(owns[one.id], stress_ratio=ratio) for one in leading)
    ways = (True,) if ratio is not None else (False, True)
    standings = (standing(footing, converting) for footing in footings for converting in ways)
    return min(standings, key=lambda one: (reference in one.apart, sum(bool(stresses[name]) for name in one.apart)))


def review_standing(standing: Standing, findings: Findings) -> None:
    for reason in dict.fromkeys(standing.apart.values()):
        names = [name for name, one in standing.apart.items() if one == reason]
        findings.warn("not_ranked", "series", reason=reason, series=names)
