"""Studies across series: knees against the endurance limit, and the errors of tests under rising load.

After Konoplev, Kononova et al. (2024) and Konoplev, Hryhoriev et al. (2025). No point is dropped.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.accelerated.estimates import RAMP_MODELS, ErrorScreen, screen_errors
from fatigue_report.analysis.basis.equations import Curve, published_curve
from fatigue_report.analysis.comparison.common_form import CommonCurve, turn
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.analysis.studies.prediction import VALID_LIMITS, predict_curves

_FEWEST = 3
# Endurance limits closer together than this show no trend.
_LEAST_SPREAD = 1.1


@dataclass(frozen=True)
class Correlation:
    r: float
    p: float
    significant: bool


@dataclass(frozen=True)
class Knee:
    """`lg_knee` is C for the Weibull equation. `predicted` is what the correlation for steels gives at this limit."""

    series: str
    endurance_limit: float
    lg_knee: float
    predicted: float | None


@dataclass(frozen=True)
class KneeTrend:
    model: str
    direction: str
    points: tuple[Knee, ...]
    correlation: Correlation | None
    mean_excess: float | None
    """Of lg knee over the predicted one."""


@dataclass(frozen=True)
class RampError:
    series: str
    method: str
    rate: float
    endurance_limit: float
    measured: float
    computed: float
    error_percent: float
    damage_sum: float | None
    r2: float | None


@dataclass(frozen=True)
class RampTrend:
    points: tuple[RampError, ...]
    largest: RampError
    smirnov: ErrorScreen
    signed: Mapping[str, Correlation]
    """Of the error with `endurance_limit`, `r2` and `damage_sum`."""
    absolute: Mapping[str, Correlation]


def correlation(pairs: Sequence[tuple[float, float]], significance: float) -> Correlation | None:
    """Pearson's r, with the two-sided p of t = r·√((n − 2)/(1 − r²))."""
    if len(pairs) < _FEWEST or np.ptp(pairs, axis=0).min() < 1e-9:
        return None
    r = float(np.corrcoef(np.transpose(pairs))[0, 1])
    p = float(special.betainc((len(pairs) - 2) / 2, 0.5, max(1 - r**2, 0)))
    return Correlation(r, p, p < significance)


def _curves(results: SeriesResults, common: CommonCurve, limit: float) -> Iterator[tuple[str, str, Curve]]:
    """By model and direction: the series' own fits, or else what was published."""
    if common.origin != "fitted":
        for published in results.input.curves:
            curve = published_curve(published, limit)
            yield published.model, published.method or "unknown", curve
            if turned := turn(curve, published):
                yield published.model, "life_on_stress", turned
        return
    yield "power", "life_on_stress", common.curve
    own = "likelihood" if common.fitting == "likelihood" else "life_on_stress"
    for model in RAMP_MODELS:
        for direction, method in (("life_on_stress", own), ("stress_on_life", "stress_on_life")):
            if fit := results.fits.get(model, {}).get(method):
                yield model, direction, fit.curve


def knee_trends(series: Sequence[tuple[SeriesResults, CommonCurve]], significance: float) -> tuple[KneeTrend, ...]:
    found: dict[tuple[str, str], dict[str, Knee]] = defaultdict(dict)
    for results, common in series:
        observed = results.endurance_limit and results.limit_at_base and not results.limit_at_base.extrapolated
        if observed and (limit := common.horizontal_branch):
            predicted = predict_curves(limit) if VALID_LIMITS[0] <= limit <= VALID_LIMITS[1] else {}
            for model, direction, curve in _curves(results, common, limit):
                knee = curve.C if model == "weibull" else curve.lg_knee(limit)
                if model in RAMP_MODELS and knee is not None and math.isfinite(knee):
                    expected = predicted[model].lg_knee if predicted else None
                    found[model, direction].setdefault(results.id, Knee(results.id, limit, knee, expected))
    trends = []
    for model, direction in sorted(found, key=lambda key: (RAMP_MODELS.index(key[0]), key[1])):
        points = tuple(found[model, direction].values())
        limits = [one.endurance_limit for one in points]
        if len(points) >= _FEWEST and max(limits) >= _LEAST_SPREAD * min(limits):
            excess = [one.lg_knee - one.predicted for one in points if one.predicted is not None]
            r = correlation([(one.endurance_limit, one.lg_knee) for one in points], significance)
            trends.append(KneeTrend(model, direction, points, r, float(np.mean(excess)) if excess else None))
    return tuple(trends)


def _errors(results: SeriesResults, model: str) -> Iterator[RampError]:
    limit, method = results.endurance_limit, results.method
    # A limit that was found from these same fractures would leave no error to speak of.
    if limit is None or method is None or limit.origin in ("prot", "ramp"):
        return
    for ramp in results.ramps:
        one = ramp.models.get(model)
        if one and ramp.measured_mean and one.error_percent is not None:
            values = (ramp.measured_mean, one.fracture_stress, one.error_percent, one.damage_sum)
            yield RampError(results.id, method, ramp.rate, limit.value, *values, results.fits[model][method].r2)


def _correlations(points: Sequence[RampError], errors: list[float], significance: float) -> dict[str, Correlation]:
    found = {}
    for name in ("endurance_limit", "r2", "damage_sum"):
        pairs = [(getattr(one, name), error) for one, error in zip(points, errors, strict=True)]
        if r := correlation([pair for pair in pairs if pair[0] is not None], significance):
            found[name] = r
    return found


def ramp_trends(series: Sequence[SeriesResults], significance: float) -> dict[str, RampTrend]:
    """By model, a point for each series and rate, from the curves of each series' own method."""
    trends = {}
    for model in RAMP_MODELS:
        points = tuple(point for results in series for point in _errors(results, model))
        if len(points) >= _FEWEST and len({point.series for point in points}) > 1:
            errors = [point.error_percent for point in points]
            trends[model] = RampTrend(
                points,
                max(points, key=lambda point: abs(point.error_percent)),
                screen_errors(errors),
                _correlations(points, errors, significance),
                _correlations(points, [abs(error) for error in errors], significance),
            )
    return trends
