"""One cycle of stress: the exact conversions between its measures, and the rules that allow for its mean.

σa = σmax·(1 − R)/2 and σm = σmax·(1 + R)/2. A rule gives the amplitude that would do the same damage at R = −1.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.study import MeanStressRuleName, Series, StressMeasure


def _per_amplitude(measure: StressMeasure, ratio: float | None) -> float | None:
    if measure != "maximum":
        return 2.0 if measure == "range" else 1.0
    if ratio is None or ratio == 1:
        return None
    # Above R = 1 the whole cycle is in compression, and its "maximum" is the size of the deeper peak.
    return 2 / (1 - (ratio if ratio < 1 else 1 / ratio))


def measure_factor(measure: StressMeasure | None, to: StressMeasure | None, ratio: float | None) -> float | None:
    """The factor from `measure` to `to`; None unless both are known, and R too where it is needed."""
    if measure is None or to is None:
        return None
    if measure == to:
        return 1.0
    given, wanted = _per_amplitude(measure, ratio), _per_amplitude(to, ratio)
    return wanted / given if given and wanted else None


def mean_per_amplitude(ratio: float) -> float:
    """σm/σa. R = 1 is a steady stress, which has no amplitude."""
    if ratio == 1:
        raise Unsupported("steady_stress")
    return (1 + ratio) / (1 - ratio)


@dataclass(frozen=True)
class MeanStressRule:
    """`parameter` is σu for `goodman` and `gerber`, γ for `walker` and ψ for `linear`; `swt` has none.

    | goodman | σa/(1 − σm/σu)    | swt    | √(σmax·σa)        | linear | σa + ψ·σm |
    | gerber  | σa/(1 − (σm/σu)²) | walker | σmax^(1−γ)·σa^γ   |

    Goodman's and Gerber's rules describe tensile means, and give a compressive one no credit.
    """

    name: MeanStressRuleName
    parameter: float | None = None

    def __post_init__(self) -> None:
        if (self.parameter is None) != (self.name == "swt"):
            raise ValueError("goodman and gerber take the tensile strength, walker takes γ, linear ψ, and swt nothing")

    @property
    def _value(self) -> float:
        """Smith, Watson and Topper's rule is Walker's with γ = ½."""
        return 0.5 if self.parameter is None else self.parameter

    def equivalent(self, amplitude: ArrayLike, mean: ArrayLike) -> Floats:
        """The amplitude at R = −1: 0 for a cycle that the rule holds harmless, and inf where the mean reaches σu."""
        swing, middle = np.asarray(amplitude, dtype=float), np.asarray(mean, dtype=float)
        if self.name == "linear":
            return np.asarray(np.maximum(swing + self._value * middle, 0))
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.name in ("swt", "walker"):
                peak = swing + middle
                return np.where(peak > 0, np.abs(peak) ** (1 - self._value) * swing**self._value, 0.0)
            used = (np.maximum(middle, 0) / self._value) ** (1 if self.name == "goodman" else 2)
            return np.where(used < 1, swing / (1 - used), np.inf)

    def amplitude_at(self, equivalent: ArrayLike, ratio: float) -> Floats:
        """The inverse: the amplitude at `ratio` that matches one at R = −1; inf where the rule sees no damage."""
        reversed_, slant = np.asarray(equivalent, dtype=float), mean_per_amplitude(ratio)
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.name in ("goodman", "gerber"):
                used = max(slant, 0) / self._value
                if self.name == "goodman":
                    return np.asarray(1 / (1 / reversed_ + used))
                return np.asarray(2 / (1 / reversed_ + np.hypot(1 / reversed_, 2 * used)))
            return np.asarray(reversed_ / self.equivalent(1.0, slant))

    def convert(self, amplitude: ArrayLike, ratio: float, to: float) -> Floats:
        """An amplitude at one ratio, as the amplitude of equal life at another."""
        swing = np.asarray(amplitude, dtype=float)
        return (
            swing if ratio == to else self.amplitude_at(self.equivalent(swing, swing * mean_per_amplitude(ratio)), to)
        )


def rule_of(series: Series) -> MeanStressRule | None:
    """The one that the spec names for the series, with its tensile strength where the rule needs that."""
    if (named := series.options.mean_stress) is None:
        return None
    if named.rule not in ("goodman", "gerber"):
        return MeanStressRule(named.rule, named.gamma or named.psi)
    if series.tensile_strength is None or series.unit:
        raise Unsupported("rule_needs_tensile_strength", rule=named.rule)
    return MeanStressRule(named.rule, series.tensile_strength)
