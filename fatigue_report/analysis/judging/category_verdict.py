"""The verdict on a required detail category: the claim that 95 % of such joints lie above that category's curve.

The rules that award a category have 60–75 % confidence at best, and take the slope on trust. So under `lower_bound`
a requirement conforms only by the least of the characteristic strength and three tolerance bounds: with the fixed
slope, with the free one, and with every plausible shape and scatter where the tests come nearest to 2·10⁶ cycles.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Power
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.judging.conformity import Decision, Verdict
from fatigue_report.analysis.judging.guard import Guard
from fatigue_report.analysis.lines.exact_bounds import exact_bounds
from fatigue_report.analysis.service.detail_category import (
    REFERENCE_CYCLES,
    SURVIVAL,
    DetailCategory,
    category_curve,
    category_of,
)
from fatigue_report.analysis.service.regression import Rows
from fatigue_report.study import Requirement

_LG_REFERENCE = math.log10(REFERENCE_CYCLES)
# The tests speak for 2·10⁶ cycles if they come within this factor of it.
_REACH = 2
_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class CategoryVerdict(Verdict):
    """Its `estimate` is the characteristic strength, and its `lower_bound` that with the fixed slope."""

    @property
    def decisive_is(self) -> Literal["bound", "characteristic"]:  # type: ignore[override]
        return "bound" if "bound" in self.reason else "characteristic"

    @property
    def rule_key(self) -> str:
        return f"term.rule.category_{self.rule}"


def judge_category(requirement: Requirement, guard: Guard) -> Verdict:
    required, rule = requirement.stress, requirement.rule
    asked = (requirement.kind, rule, required, None, required)
    try:
        found = category_of(guard.series, guard.lives.sums)
    except Unsupported:
        return CategoryVerdict(*asked, None, None, None, "undecided", "no_estimate")
    estimate = found.characteristic[found.rule]
    lower = found.strength(found.line.margin(SURVIVAL, guard.series.options.confidence))
    guarded = _guarded(found, min(estimate, lower), guard)
    decision, reason, value = _decide(requirement, found, guarded, guard)
    shown = guarded if rule == "lower_bound" else None
    return CategoryVerdict(*asked, estimate, lower, value, decision, reason, shown, value)


def _decide(
    requirement: Requirement, found: DetailCategory, guarded: float | None, guard: Guard
) -> tuple[Decision, str, float | None]:
    required, estimate, line = requirement.stress, found.characteristic[found.rule], found.line
    # A few specimens lower the characteristic value by their fewness alone, which is no fault of the joint.
    likeliest = found.strength(float(special.ndtri(SURVIVAL)) * line.s_lg_life)
    if (estimate if requirement.rule == "estimate" else likeliest) < required:
        return "does_not_conform", "category_fails", estimate
    rows = Rows.of(guard.lives.data)
    if not rows.lg_cycles.min() - math.log10(_REACH) <= _LG_REFERENCE <= rows.lg_cycles.max() + math.log10(_REACH):
        return "undecided", "category_not_reached", None
    if line.free_slope is None:
        return "undecided", "category_slope_untested", None
    if _contradicted(rows, required, found):
        return "undecided", "contradicted", None
    if requirement.rule == "estimate" and line.free_slope.agrees:
        return "conforms", "category_meets", estimate
    if guarded is None:
        return "undecided", "no_bound", None
    if guarded < required:
        return "undecided", "category_bound_fails", guarded
    return "conforms", "bound_meets" if requirement.rule == "lower_bound" else "rough_bound_meets", guarded


def _guarded(found: DetailCategory, bound: float, guard: Guard) -> float | None:
    confidence, line = guard.series.options.confidence, found.line
    if line.free_slope is None or guard.curves is None:
        return None
    free = exact_bounds(guard.lives.sums, Power(), confidence=confidence)
    on_free_line = float(free.lower_strength(np.array([_LG_REFERENCE]), SURVIVAL)[0])
    # Between two levels nothing shows the shape, so the tested levels on either side speak for it.
    levels = guard.lives.sums.stress
    target = float(np.clip(bound / found.to_range, levels[0], levels[-1]))
    at = np.array([target] if guard.curves.shape_seen else [levels[0], levels[-1]])
    lg_lives = guard.curves.lower_bound(at, SURVIVAL, confidence)
    carried = float(np.min(at * 10 ** ((lg_lives - _LG_REFERENCE) / line.curve.slope)))
    return min(bound, on_free_line * found.to_range, carried * found.to_range) or None


def _contradicted(rows: Rows, required: float, found: DetailCategory) -> bool:
    """Whether significantly more than 5 % of the specimens failed under the required curve."""
    under = rows.stress * found.to_range < category_curve(required, found.line.curve.slope, rows.lg_cycles)
    short, reached = rows.weight @ (under & rows.failed), rows.weight @ ~under
    return bool(short and special.betainc(short, reached + 1, 1 - SURVIVAL) < _SIGNIFICANCE)
