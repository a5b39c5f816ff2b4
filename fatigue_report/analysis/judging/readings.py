"""Lives and strengths read off a curve with no scatter, such as a given one, and the spec's keys that went unused."""

from dataclasses import dataclass

from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.life_model import LifeRow, StrengthRow
from fatigue_report.analysis.judging.ceiling import strength_ceiling
from fatigue_report.analysis.judging.design_values import outside
from fatigue_report.study import Options, Series


@dataclass(frozen=True)
class Readings:
    """Medians alone, under the keys that design values have."""

    lives: tuple[LifeRow, ...]
    strengths: tuple[StrengthRow, ...]


def read_curve(fit: Fit, series: Series, endurance_limit: float | None) -> Readings | None:
    options, ceiling = series.options, strength_ceiling(series)
    curve, floor = fit.curve, (endurance_limit or 0) if fit.curve.model.has_knee else 0

    def untested(stress: float) -> bool:
        return fit.stress_range is not None and outside(stress, fit.stress_range)

    def strength(cycles: float) -> StrengthRow:
        stress = min(curve.strength(cycles), ceiling)
        if stress < floor:
            return StrengthRow(cycles, floor, None, (), extrapolated=False, at_limit=True)
        return StrengthRow(cycles, stress if 0 < stress < 1e100 else None, None, (), untested(stress))

    lives = tuple(LifeRow(at, curve.life(at), None, (), at < floor or untested(at)) for at in options.at_stresses)
    return Readings(lives, tuple(map(strength, options.at_cycles))) if lives or options.at_cycles else None


def review_unused_keys(
    series: Series, findings: Findings, *, curve: bool, design: bool, shifted: bool, converted: bool
) -> None:
    """Each flag says whether the results hold what some keys of the spec apply to."""
    needs = {
        "curve": (curve, ("model", "method", "at_stresses", "at_cycles")),
        "scatter": (design, ("failure_probabilities", "life_distribution", "random_limit")),
        "failures": (shifted, ("shift",)),
        "conversion": (converted, ("upper_stress", "conversion_steps")),
    }
    for need, (met, keys) in needs.items():
        if not met and (unused := [key for key in keys if _is_set(series, key)]):
            findings.warn("keys_unused", "curve", keys=tuple(unused), need=need)


def _is_set(series: Series, key: str) -> bool:
    owner = series.options if key in Options.model_fields else series
    return getattr(owner, key) not in (type(owner).model_fields[key].default, False)
