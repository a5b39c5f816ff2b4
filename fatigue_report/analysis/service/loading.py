"""A spectrum's cycles in the terms of a series' curve: its measure of stress and, under a rule, its stress ratio."""

from dataclasses import dataclass

import numpy as np

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.stress_cycle import MeanStressRule, measure_factor, rule_of
from fatigue_report.study import Series, Spectrum


@dataclass(frozen=True, eq=False)
class Loading:
    size: Floats
    """In the curve's measure, with no regard to the means."""
    cycles: Floats
    amplitude: Floats
    mean: Floats
    """NaN where it is not known, as for a block at the curve's own ratio."""
    per_amplitude: float
    ratio: float | None
    rule: MeanStressRule | None

    @classmethod
    def of(cls, spectrum: Spectrum, series: Series) -> "Loading":
        measure, ratio = series.conditions.stress_measure, series.conditions.stress_ratio
        if counted := spectrum.counted:
            amplitude, cycles = np.array(counted.ranges) / 2, np.array(counted.counts)
            size, mean = amplitude, np.array(counted.means or np.nan * amplitude)
        else:
            rows = [(block.stress, block.cycles, block.mean) for block in spectrum.blocks]
            size, cycles, mean = np.array(rows, dtype=float).T
            amplitude = size - np.nan_to_num(mean) if measure == "maximum" else size / (2 if measure == "range" else 1)
        has_mean = ~np.isnan(mean)
        rule = rule_of(series) if has_mean.any() else None
        factor = measure_factor("amplitude", measure, ratio)
        if counted or rule or (measure == "maximum" and has_mean.any()):
            if measure is None:
                raise Unsupported("spectrum_needs_measure")
            if factor is None or (rule and ratio is None):
                raise Unsupported("spectrum_needs_ratio")
            size = np.where(has_mean | bool(counted), amplitude * factor, size)
        return cls(size, cycles, amplitude, mean, factor or 1, ratio, rule)

    def stress(self, scale: float = 1.0) -> Floats:
        """What the curve is read at, when every stress of the spectrum is multiplied by `scale`."""
        if self.rule is None or self.ratio is None:
            return self.size * scale
        own = np.isnan(self.mean)
        equivalent = self.rule.equivalent(self.amplitude[~own] * scale, self.mean[~own] * scale)
        stress = self.size * scale
        stress[~own] = self.rule.amplitude_at(equivalent, self.ratio) * self.per_amplitude
        if not (np.isfinite(equivalent).all() and np.isfinite(stress).all()):
            raise Unsupported("mean_beyond_rule", rule=self.rule.name)
        return stress

    @property
    def peak(self) -> float:
        """The highest stress, as far as the means tell it."""
        return float(np.max(np.nan_to_num(self.mean) + self.amplitude))
