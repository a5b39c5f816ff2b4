"""The endurance limit as a laboratory means it: the median strength at the test base."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit, Origin
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.life_model import Design, LifeModel
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.basis.tallies import LevelTally
from fatigue_report.analysis.judging.design_values import outside
from fatigue_report.analysis.judging.headline import Headline
from fatigue_report.analysis.judging.outcome_bound import outcome_bound
from fatigue_report.study import Series

# Tests that were stopped sooner, with no base stated, were not run for an endurance limit.
_LEAST_BASE = 1e6


@dataclass(frozen=True)
class LimitAtBase:
    value: float
    cycles: float | None
    """The base that the tests reached."""
    lower_bound: float | None
    """One-sided, of the median. It is the guarded one, which a verdict compares."""
    origin: Origin | Literal["levels"]
    """`levels` when no estimate lies within the tests, so that the value is `limit_by_levels`."""
    extrapolated: bool = False
    source: EnduranceLimit | None = field(default=None, metadata=HIDDEN)
    """The σR that it is, or that is the asymptote of its model."""

    @property
    def measured(self) -> bool:
        """By tests at constant amplitude."""
        return self.source is None or self.source.measured

    @property
    def same_as(self) -> EnduranceLimit | None:
        """The σR that has this very value, and whose own bounds therefore apply."""
        return self.source if self.source and self.source.value == self.value else None

    @property
    def interval(self) -> Interval | None:
        return self.same_as.interval if self.same_as else None


def limit_by_levels(evidence: DirectEvidence) -> float | None:
    """The highest level at which at least half of the specimens reached the base."""
    return _highest_surviving(evidence.tallies(evidence.base)) if evidence.outcomes(evidence.base)[1].any() else None


def _highest_surviving(tallies: Sequence[LevelTally]) -> float | None:
    return next((tally.stress for tally in tallies if tally.runouts >= tally.failures), None)


@dataclass(frozen=True)
class LimitSources:
    """The limit is the first of: the measured σR, the given or accelerated one, the headline's, that by the levels."""

    series: Series
    evidence: DirectEvidence
    measured: EnduranceLimit | None
    in_use: EnduranceLimit | None
    models: Mapping[str, ModelFit]

    def limit_at_base(self, headline: Headline | None, design: Design | None) -> LimitAtBase | None:
        measured = self._measured(self.measured) if self.measured else None
        if measured and not measured.extrapolated:
            return measured
        if (other := self.in_use) and not other.measured:
            return LimitAtBase(other.value, self.series.test_base, other.lower_bound, other.origin, source=other)
        base = self.evidence.base
        if base and (self.series.test_base or base >= _LEAST_BASE) and self.evidence.outcomes(base)[1].any():
            # A least-squares line that has left out run-outs among its failures does not serve.
            if (
                headline
                and design
                and (design.design_basis.method == "likelihood" or design.design_basis.bound == "exact")
            ):
                value = self._strength(design.life_model)
                if value and not outside(value, design.design_basis.stress_range):
                    return self._bounded(value, headline.model)
            if value := limit_by_levels(self.evidence):
                return self._bounded(value, "levels")
        return measured

    def _strength(self, model: LifeModel) -> float | None:
        base = self.evidence.base
        value = float(model.strength(np.log10([base]), 0.5)[0]) if base else 0
        return value if 0 < value < math.inf else None

    def _measured(self, limit: EnduranceLimit) -> LimitAtBase:
        fit = self.models.get(limit.origin)
        value = self._strength(fit.life_model) if fit else None
        if value is None or math.isclose(value, limit.value, rel_tol=1e-4):
            return self._bounded(limit.value, limit.origin, limit, extrapolated=limit.extrapolated)
        tested = (float(self.evidence.stress.min()), float(self.evidence.stress.max()))
        return self._bounded(value, limit.origin, limit, extrapolated=outside(value, tested))

    def _bounded(
        self,
        value: float,
        origin: Origin | Literal["levels"],
        source: EnduranceLimit | None = None,
        *,
        extrapolated: bool = False,
    ) -> LimitAtBase:
        base = self.evidence.base
        bound = outcome_bound(self.evidence.tallies(base), 0.5, self.series.options.confidence)
        own = source.lower_bound if source and source.value == value else value
        return LimitAtBase(value, base, min(bound, own) if bound and own else None, origin, extrapolated, source)
