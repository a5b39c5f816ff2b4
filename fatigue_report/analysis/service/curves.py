"""The median and the design curve that a series offers to its spectra: a power line, with a knee at the limit."""

import math
from dataclasses import replace

import numpy as np

from fatigue_report.analysis.basis.equations import Power
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.basis.roots import root
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.lines.exact_bounds import exact_bounds
from fatigue_report.analysis.lines.line import Line
from fatigue_report.analysis.service.damage import KneeCurve, Margins
from fatigue_report.analysis.service.fixed_slope import FixedSlope
from fatigue_report.analysis.service.spectra import ServiceCurves
from fatigue_report.study import Options

# A bound's margin changes slowly. It is found at these distances in lg σ from the tests' centre, and interpolated.
_KNOTS = np.sinh(np.linspace(-5, 5, 101)) / 50


def fixed_curves(fixed: FixedSlope, options: Options, design: Design | None, limit: float | None) -> ServiceCurves:
    median, margin = KneeCurve(fixed.curve, limit), fixed.margin(options.survival, options.confidence)
    return ServiceCurves(median, _lowered(median, ((0.0,), (margin,)), design), fixed.stress_range, fixed=True)


def fitted_curves(
    fit: Fit, lives: Lives, options: Options, design: Design | None, limit: float | None
) -> ServiceCurves:
    median, margins = KneeCurve(fit.curve, limit), _margins(fit, lives, options, design)
    return ServiceCurves(median, _lowered(median, margins, design) if margins else None, fit.stress_range, fixed=False)


def _margins(fit: Fit, lives: Lives, options: Options, design: Design | None) -> Margins | None:
    """Those of the report's own bound if it is about a power line, and else those of the failures' line."""
    if fit.count is None or fit.stress_range is None:
        return None
    bounds = design.life_model if design else None
    if not (isinstance(bounds, Line) and bounds.curve.model == Power()):
        try:
            bounds = exact_bounds(lives.sums, Power(), confidence=options.confidence)
        except Unsupported:
            return None
    at = np.log10(fit.stress_range).mean() + _KNOTS
    median = fit.curve.lg_life(10**at)
    lower = np.minimum(bounds.lower_bound(10**at, options.survival), median)
    # Where the line is so poorly known that its bound turns back, a smaller cycle would do more damage.
    if not (np.isfinite(lower).all() and np.all(np.diff(lower) < 0)):
        return None
    return tuple(at.tolist()), tuple((median - lower).tolist())


def _lowered(median: KneeCurve, margins: Margins, design: Design | None) -> KneeCurve:
    """Its knee is at the median's life, or at the lower bound of the strength at the longest test if that is lower."""
    curve, limit = replace(median, margins=margins), median.limit
    if limit is None:
        return curve
    knee = float(median.sloping(limit))
    farthest = max(6, max(margins[1]) / median.line.slope + 1)
    lower = limit * 10 ** root(lambda down: float(curve.sloping(limit * 10**down)) - knee, -farthest, 0)
    if design and not isinstance(design.life_model, Line) and (longest := design.design_basis.longest_cycles):
        found = design.life_model.lower_strength(np.array([math.log10(longest)]), design.design_basis.survival)
        lower = min(lower, float(found[0]))
    return replace(curve, limit=lower or None)
