"""The value that a requirement is about, with its bounds, from whichever result of the series measures it."""

import math
from dataclasses import dataclass, replace

from fatigue_report.analysis.basis.direct_evidence import SIGNIFICANCE, DirectEvidence
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.judging.ceiling import strength_ceiling
from fatigue_report.analysis.judging.design_values import (
    beyond_tests,
    horizontal_branch,
    life_rows,
    outside,
    strength_rows,
)
from fatigue_report.analysis.judging.guard import Guard
from fatigue_report.analysis.judging.limit_at_base import LimitAtBase
from fatigue_report.analysis.limits.staircase import Staircase
from fatigue_report.study import LEVEL_TOLERANCE, Requirement, Series


@dataclass(frozen=True)
class Claim:
    """What every requirement comes to: that the share `survival` outlives `cycles` at `stress`."""

    stress: float
    cycles: float | None
    """None for an endurance limit whose base is not known."""
    survival: float
    risk: float
    """The outcomes alone prove it if they would be as good with this probability at most."""


@dataclass(frozen=True)
class Value:
    """In cycles for a life, and otherwise a stress."""

    estimate: float | None = None
    lower_bound: float | None = None
    guarded_bound: float | None = None
    extrapolated: bool = False
    given: bool = False
    """It rests on a value or a curve that the spec gives."""
    measured: bool = True
    """By these tests at constant amplitude."""
    on_curve: bool = False
    """It is read off a curve that was fitted to all the lives."""
    rough: bool = False
    """The estimate may well be too high, so only its bound can meet a requirement."""
    in_doubt: bool = False
    """It is an endurance limit that the tests contradict."""
    assumed_model: str | None = None


@dataclass(frozen=True)
class Grounds:
    """All that a verdict may rest on."""

    guard: Guard
    design: Design | None
    fit: Fit | None
    """The headline curve, which serves only where there is no design."""
    limit: EnduranceLimit | None
    """The σR that cuts a straight line off."""
    at_base: LimitAtBase | None
    limit_in_doubt: bool
    staircase: Staircase | None

    @property
    def series(self) -> Series:
        return self.guard.series

    @property
    def evidence(self) -> DirectEvidence:
        return self.guard.evidence

    def claim(self, requirement: Requirement) -> Claim:
        options, by_bound = self.series.options, requirement.rule == "lower_bound"
        stress, risk = requirement.stress, 1 - options.confidence if by_bound else SIGNIFICANCE
        if requirement.kind == "endurance_limit":
            return Claim(stress, self.series.test_base or self.evidence.base, 0.5, risk)
        if requirement.kind == "detail_category":
            return Claim(stress, 2e6, 0.95, risk)
        return Claim(stress, requirement.cycles, options.survival if by_bound else 0.5, risk)

    def value(self, requirement: Requirement) -> Value:
        stress, cycles, guarded = requirement.stress, requirement.cycles, requirement.rule == "lower_bound"
        if requirement.kind == "endurance_limit":
            return self._limit(stress)
        if cycles is None:
            raise ValueError("a required life or strength needs its cycles")
        if requirement.kind == "life":
            value = self._life(self.design, stress, cycles) if self.design else self._of_curve(stress, None)
            return replace(value, guarded_bound=self.guard.life(stress, value.lower_bound)) if guarded else value
        value, ceiling = self._strength(stress, cycles), strength_ceiling(self.series)
        estimate, bound = (one and min(one, ceiling) for one in (value.estimate, value.lower_bound))
        guard = self.guard if value.on_curve else replace(self.guard, assumed_model=None)
        guarded_bound = guard.strength(cycles, bound) if guarded else None
        return replace(value, estimate=estimate, lower_bound=bound, guarded_bound=guarded_bound)

    def _limit(self, stress: float) -> Value:
        if (limit := self.at_base) is None:
            return Value()
        by_levels = limit.origin == "levels"
        return Value(
            limit.value,
            limit.same_as.lower_bound if limit.same_as else limit.lower_bound,
            limit.lower_bound,
            # Above the level that half survived, nothing is known until the next failure.
            limit.extrapolated or (by_levels and limit.value < stress < self.evidence.lowest_failure),
            given=limit.origin == "given",
            measured=limit.measured,
            rough=by_levels or bool(limit.source and limit.source.rough),
            in_doubt=self.limit_in_doubt,
            assumed_model=limit.origin if limit.origin == self.guard.assumed_model else None,
        )

    def _at_limit(self, limit: EnduranceLimit, bound: float | None = None, *, extrapolated: bool = False) -> Value:
        """A strength that is σR. That limit's own bound is of its median, and not at the wanted survival."""
        return Value(
            limit.value,
            bound,
            extrapolated=extrapolated or limit.extrapolated,
            given=not limit.estimated,
            measured=limit.measured,
            rough=limit.rough,
            in_doubt=self.limit_in_doubt,
        )

    def _life(self, design: Design, stress: float, cycles: float) -> Value:
        model, basis, limit = design.life_model, design.design_basis, self.limit.value if self.limit else None
        (row,) = life_rows(model, basis, [stress], limit)
        # At σR itself half of the specimens never fail, which a sloping line does not describe.
        off_line = stress <= horizontal_branch(model, limit) * (1 + LEVEL_TOLERANCE)
        untested = outside(stress, basis.stress_range) or beyond_tests(min(cycles, row.median_cycles), basis)
        return self._on_curve(row.median_cycles, row.lower_cycles, off_line or untested)

    def _strength(self, stress: float, cycles: float) -> Value:
        limit, base = self.limit, self.series.test_base
        if base and math.isclose(cycles, base) and self.staircase and limit and limit.origin == "staircase":
            # The strength at its base is just what a staircase measures.
            return self._at_limit(limit, self.staircase.probit.lower_tolerance if self.staircase.probit else None)
        if self.design is None:
            return self._of_curve(stress, cycles)
        basis = self.design.design_basis
        (row,) = strength_rows(self.design.life_model, basis, [cycles], limit.value if limit else None)
        if row.at_limit and limit:
            return self._at_limit(limit, extrapolated=row.extrapolated)
        # At a tested stress the question is that of the life there, wherever the median strength lies.
        untested = outside(stress, basis.stress_range) or beyond_tests(cycles, basis)
        return self._on_curve(row.median_stress, row.lower_stress, row.extrapolated and untested)

    def _on_curve(self, estimate: float | None, bound: float | None, extrapolated: bool) -> Value:
        return Value(estimate, bound, None, extrapolated, on_curve=True, assumed_model=self.guard.assumed_model)

    def _of_curve(self, stress: float, cycles: float | None) -> Value:
        """The life at `stress`, or the strength at `cycles` if they are given, from a curve without scatter."""
        if (fit := self.fit) is None:
            return Value()
        floor, published = self.limit.value if self.limit else 0, fit.count is None
        if cycles is not None:
            stress = fit.curve.strength(cycles)
            if self.limit and stress < floor:
                value = self._at_limit(self.limit)
                return replace(value, given=True, measured=False) if published else value
        extrapolated = stress < floor or (fit.stress_range is not None and outside(stress, fit.stress_range))
        estimate = fit.curve.life(stress) if cycles is None else stress
        return Value(estimate or None, extrapolated=extrapolated, given=published, measured=not published)
