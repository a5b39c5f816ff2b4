"""The accelerated tests of a series: what page 1 quotes, and which estimates of the limit may be printed."""

import math
from dataclasses import dataclass
from functools import cached_property

from fatigue_report.analysis.accelerated.locati import Locati
from fatigue_report.analysis.accelerated.prot import Prot
from fatigue_report.analysis.accelerated.ramp import RampPrediction, RampResult
from fatigue_report.language.messages import Message
from fatigue_report.report.view import SeriesView
from fatigue_report.study import LocatiTest

# Estimates this close differ by less than a machine can set its load.
_AGREEING = 0.01


@dataclass(frozen=True)
class Estimate:
    """Of the endurance limit, by one method."""

    method: Message
    count: int
    value: float
    sd: float | None = None


@dataclass(frozen=True)
class Outlier:
    """A specimen whose fracture stress differs from the computed one unlike the others'."""

    stress: float
    rate: float


@dataclass(frozen=True)
class AcceleratedView:
    view: SeriesView

    @property
    def measured(self) -> list[RampResult]:
        return [ramp for ramp in self.view.results.ramps if ramp.measured]

    @property
    def fractures(self) -> int:
        return sum(len(ramp.measured) for ramp in self.measured)

    @property
    def computed(self) -> list[RampResult]:
        return [ramp for ramp in self.view.results.ramps if ramp.models]

    @property
    def predictions(self) -> list[RampPrediction]:
        return [one for ramp in self.computed for one in ramp.models.values()]

    @property
    def leading_ramp(self) -> tuple[RampResult, str] | None:
        """The one that page 1 quotes, and its model: the first that was measured, or else the first.

        None if the limit came from these tests, which would then only agree with themselves.
        """
        limit, headline = self.view.results.endurance_limit, self.view.headline
        if not self.computed or (limit and limit.origin in ("prot", "ramp")):
            return None
        ramp = min(self.computed, key=lambda ramp: not ramp.measured)
        return ramp, headline.model if headline and headline.model in ramp.models else next(iter(ramp.models))

    @property
    def tested_for_limit(self) -> bool:
        """By Prot's or Locati's method, whose estimates are then results of the tests."""
        return bool(self.prot_line or self.locati_tests)

    @property
    def prot_line(self) -> Prot | None:
        found = self.view.results.accelerated_limits
        if not found or not found.prot:
            return None
        best = found.best()
        return min(found.prot.values(), key=lambda line: abs(line.endurance_limit - (best.value if best else 0)))

    @cached_property
    def _all_estimates(self) -> list[Estimate]:
        found = self.view.results.accelerated_limits
        if not found:
            return []
        estimates = [
            Estimate(Message("accelerated.prot", {"exponent": line.exponent}), line.count, line.endurance_limit)
            for line in found.prot.values()
        ]
        by_specimen = [(Message("accelerated.locati"), found.locati_limits)]
        by_specimen += [
            (Message("accelerated.from_curve", {"model": name}), one) for name, one in found.from_curve.items()
        ]
        return estimates + [Estimate(method, len(one.values), one.mean, one.sd) for method, one in by_specimen if one]

    def _refuted(self, limit: float) -> bool:
        return self.view.witnesses.contradict(limit, math.inf, 0.5)

    @cached_property
    def estimates(self) -> list[Estimate]:
        """Without those at or under which most specimens broke at constant amplitude."""
        return [one for one in self._all_estimates if not self._refuted(one.value)]

    @property
    def refuted(self) -> list[Message]:
        return [one.method for one in self._all_estimates if one not in self.estimates]

    @property
    def other_estimates(self) -> list[Estimate]:
        """Those that differ from the limit on page 1, if that is one of them."""
        limit = self.view.stated_limit
        if not limit or not limit.accelerated:
            return []
        return [one for one in self.estimates if not math.isclose(one.value, limit.value, rel_tol=_AGREEING)]

    @property
    def limits_from_fractures(self) -> dict[str, tuple[float, ...]]:
        """By model, where there are enough to draw."""
        found = self.view.results.accelerated_limits
        by_model = found.from_curve.items() if found else ()
        return {model: one.values for model, one in by_model if len(one.values) > 2 and not self._refuted(one.mean)}

    @property
    def locati_tests(self) -> list[tuple[int, LocatiTest, Locati]]:
        found = self.view.results.accelerated_limits
        pairs = zip(self.view.input.locati, (found and found.locati) or (), strict=False)
        return [(number, test, result) for number, (test, result) in enumerate(pairs, 1) if result]

    @property
    def outliers(self) -> list[Outlier]:
        found = []
        for model, screen in self.view.results.ramp_errors.items():
            for ramp in (ramp for ramp in self.measured if model in ramp.models):
                for stress, error in zip(ramp.measured, ramp.models[model].errors_percent or (), strict=False):
                    tests = ((screen.signed, error), (screen.absolute, abs(error)))
                    if any(test.outlier and test.value == value for test, value in tests):
                        found.append(Outlier(stress, ramp.rate))
        return list(dict.fromkeys(found))
