"""The guarded bound: the least lower bound of every shape and scatter that the data leave plausible."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.distributions import DISTRIBUTIONS, LOGNORMAL
from fatigue_report.analysis.basis.equations import cycles_from
from fatigue_report.analysis.judging.outcome_bound import outcome_bound
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.lines.likelihood import Points, weighted_points
from fatigue_report.analysis.lines.plausible_curves import PlausibleCurves
from fatigue_report.study import Series


@dataclass(frozen=True, eq=False)
class Guard:
    """Lowers a model's own bound to what the tests support without that model. Nothing is computed until asked for."""

    series: Series
    lives: Lives
    evidence: DirectEvidence
    plateau: bool
    """The run-outs lie on a plateau. They then count by their outcomes, and the curves describe the failures."""
    assumed_model: str | None = None
    """The model that the spec names, whose bound stands wherever the tests reach."""

    @property
    def points(self) -> Points:
        sample = self.lives.sample
        return weighted_points(sample.where(sample.failed) if self.plateau and sample.size else self.lives.data)

    def curves_of(self, points: Points) -> PlausibleCurves | None:
        law = DISTRIBUTIONS[self.series.options.life_distribution] if self.lives.sample.size else LOGNORMAL
        return PlausibleCurves.of(points, law)

    @cached_property
    def curves(self) -> PlausibleCurves | None:
        return self.curves_of(self.points)

    @cached_property
    def _endured(self) -> dict[float, float]:
        """The bound of the strength from the outcomes, at the base and at the longest test."""
        options, evidence = self.series.options, self.evidence
        if not evidence.base or not (self.plateau or self.series.staircase or self.series.tallies):
            return {}
        lives = {evidence.base, float(evidence.survived.max())}
        return {
            life: outcome_bound(evidence.tallies(life), options.survival, options.confidence) or 0 for life in lives
        }

    def life(self, stress: float, bound: float | None) -> float | None:
        """`bound` is the model's own lower bound of the life at that stress."""
        if bound is None:
            return None
        supported, options = math.inf, self.series.options
        if not self.assumed_model:
            supported = max((life for life, endured in self._endured.items() if endured >= stress), default=0)
            if self.curves:
                (lg_life,) = self.curves.lower_bound(np.array([stress]), options.survival, options.confidence)
                supported = max(supported, cycles_from(lg_life))
        guarded = min(bound, supported, self.evidence.life_covered(stress))
        return guarded if guarded >= 1 else None

    def strength(self, cycles: float, bound: float | None) -> float | None:
        """`bound` is the model's own lower bound of the strength at that life."""
        if bound is None:
            return None
        supported, options = math.inf, self.series.options
        if not self.assumed_model:
            supported = max((endured for life, endured in self._endured.items() if life >= cycles), default=0)
            if self.curves:
                on_curves = self.curves.lower_strength(math.log10(cycles), options.survival, options.confidence)
                supported = max(supported, on_curves or 0)
        return min(bound, supported, self.evidence.stress_covered(cycles)) or None
