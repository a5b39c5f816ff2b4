"""The papers' studies of method, run on a series' curves."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from fatigue_report.analysis.basis.equations import Curve, Exponential, Power, Weibull
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.fit import Fit, Point
from fatigue_report.analysis.studies import conversion
from fatigue_report.analysis.studies.base_advice import BaseAdvice, advise_test_base
from fatigue_report.analysis.studies.composite import Composite, composite_curve
from fatigue_report.analysis.studies.conjugate import Conjugate, Coordinates, choose_coordinates, compare_conjugate
from fatigue_report.analysis.studies.conversion import Conversion
from fatigue_report.analysis.studies.individual_limits import IndividualLimits, individual_limits
from fatigue_report.analysis.studies.prediction import Prediction, predict_curves
from fatigue_report.study import Series

Fits = Mapping[str, Mapping[str, Fit]]

# A knee beyond this life is a sign of a wrong limit or curve, and no guide to a test base.
_LG_LONGEST_KNEE = 9


@dataclass(frozen=True)
class Studies:
    conjugate: Conjugate | None = None
    coordinates: Coordinates | None = None
    individual_limits: Mapping[str, IndividualLimits] = field(default_factory=dict)
    composite: Composite | None = None
    composite_lives: tuple[Point, ...] | None = None
    """On the joined curve, by falling stress: at the spec's `at_stresses`, or near the limit and above the join."""
    conversions: Mapping[str, Mapping[str, Conversion]] = field(default_factory=dict)
    conversion_convergence: tuple[Conversion, ...] | None = None
    predicted: Mapping[str, Prediction] = field(default_factory=dict)
    test_base_advice: BaseAdvice | None = None


def run_studies(
    series: Series, fits: Fits, curves: Mapping[str, Curve], limit: float | None, findings: Findings
) -> Studies:
    """`curves` are those of the series' method, by model."""
    conjugate, coordinates = _conjugate(series, fits)
    if series.unit:
        # Correlations for steels, and conversions from σR + 1 MPa, hold only for stresses.
        limits = _individual_limits(series, curves, limit, findings) if limit else {}
        return Studies(conjugate, coordinates, limits)
    if limit is None:
        advice = advise_test_base(tensile_strength=series.tensile_strength) if series.tensile_strength else None
        return Studies(conjugate, coordinates, test_base_advice=advice)
    predicted = {}
    with findings.attempt("predictions"):
        predicted = predict_curves(limit)
    composite = _composite(curves, findings)
    conversions = _conversions(series, curves, limit, findings)
    integral = conversions.get("power_to_weibull", {}).get("integral")
    return Studies(
        conjugate,
        coordinates,
        _individual_limits(series, curves, limit, findings),
        composite,
        _composite_lives(composite, series.options.at_stresses, limit),
        conversions,
        conversion.convergence(curves["power"], integral) if integral else None,
        predicted,
        _advice(series, curves, predicted, limit, findings),
    )


def _conjugate(series: Series, fits: Fits) -> tuple[Conjugate | None, Coordinates | None]:
    power, exponential = fits.get("power", {}), fits.get("exponential", {})
    if "life_on_stress" not in power or "life_on_stress" not in exponential:
        return None, None
    return (
        compare_conjugate(power, series.options.at_cycles or (1e5, 1e6)),
        choose_coordinates(power["life_on_stress"], exponential["life_on_stress"]),
    )


def _individual_limits(
    series: Series, curves: Mapping[str, Curve], limit: float, findings: Findings
) -> dict[str, IndividualLimits]:
    limits = {}
    for name in ("weibull", "weibull_shifted"):
        if name in curves and (series.specimens or series.levels):
            with findings.attempt("shifted"):
                limits[name] = individual_limits(series.specimens, curves[name], limit)
    return limits


def _composite(curves: Mapping[str, Curve], findings: Findings) -> Composite | None:
    if "power" not in curves or "weibull" not in curves:
        return None
    composite = composite_curve(curves["power"], curves["weibull"])
    if not composite.crossings:
        findings.note("curves_do_not_cross", "composite")
    return composite


def _composite_lives(composite: Composite | None, stresses: Sequence[float], limit: float) -> tuple[Point, ...] | None:
    if composite is None or composite.join is None:
        return None
    reach = composite.join.stress - limit
    stresses = stresses or [float(f"{limit + share * reach:.3g}") for share in (0.25, 0.5, 1.5, 2)]
    return tuple(Point(stress, composite.life(stress)) for stress in sorted(set(stresses), reverse=True))


def _conversions(
    series: Series, curves: Mapping[str, Curve], limit: float, findings: Findings
) -> dict[str, dict[str, Conversion]]:
    upper = series.upper_stress or (curves["power"].strength(conversion.UPPER_CYCLES) if "power" in curves else None)
    conversions: dict[str, dict[str, Conversion]] = {}
    for source, target in permutations((Power(), Exponential(), Weibull(limit)), 2):
        if source.name not in curves:
            continue
        pair = f"{source.name}_to_{target.name}"
        for method in conversion.METHODS if pair == "power_to_weibull" else conversion.METHODS[:1]:
            with findings.attempt("conversions"):
                converted = conversion.convert(
                    curves[source.name],
                    target,
                    endurance_limit=limit,
                    upper_stress=upper,
                    method=method,
                    steps=series.options.conversion_steps,
                )
                conversions.setdefault(pair, {})[method] = converted
    return conversions


def _advice(
    series: Series, curves: Mapping[str, Curve], predicted: Mapping[str, Prediction], limit: float, findings: Findings
) -> BaseAdvice:
    found = [knee for name in ("power", "exponential") if name in curves and (knee := curves[name].lg_knee(limit))]
    # The linear correlation is left out: its knee is implausible at high limits.
    expected = [one.lg_knee for key, one in predicted.items() if key != "power_linear"]
    lg_knee = max(found or expected, default=None)
    if lg_knee is not None and series.test_base and lg_knee > math.log10(series.test_base):
        report, topic = (findings.warn, "curve") if found else (findings.note, "predictions")
        report("knee_beyond_base", topic, lg_knee=lg_knee, test_base=series.test_base)
    usable = lg_knee if lg_knee is not None and lg_knee <= _LG_LONGEST_KNEE else None
    return advise_test_base(tensile_strength=series.tensile_strength, lg_knee=usable)
