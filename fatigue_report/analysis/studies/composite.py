"""The composite curve: the power curve at high stress, the Weibull curve near the endurance limit.

The difference of their lg N has one extremum, at σ = m·σR/(m − m_W), so they cross twice, once or never.
The join is at the lowest crossing. Below it the Weibull curve gives the longer life and runs out to σR.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Curve, Floats, cycles_from
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Point
from fatigue_report.analysis.basis.roots import root
from fatigue_report.analysis.basis.serialise import HIDDEN


@dataclass(frozen=True)
class Composite:
    power: Curve = field(metadata=HIDDEN)
    weibull: Curve = field(metadata=HIDDEN)
    crossings: tuple[Point, ...]
    """By rising stress."""
    join: Point | None

    def lg_life(self, stress: ArrayLike) -> Floats:
        if self.join is None:
            raise Unsupported("curves_do_not_cross")
        return np.where(
            np.asarray(stress) >= self.join.stress, self.power.lg_life(stress), self.weibull.lg_life(stress)
        )

    def life(self, stress: float) -> float:
        """Cycles to failure on the joined curve; infinite at and below the endurance limit."""
        return cycles_from(float(self.lg_life(stress)))


def composite_curve(power: Curve, weibull: Curve) -> Composite:
    """Crossings are sought from just above σR up to the stress at which the power curve gives one cycle."""
    if (power.model.name, weibull.model.name) != ("power", "weibull"):
        raise ValueError("a composite curve joins a power curve and a Weibull curve")
    limit = weibull.model.shift

    def gap(x: float) -> float:
        return weibull.C - weibull.slope * x - float(power.lg_life(weibull.model.stress(x)))

    low, high = math.log10(limit) - 12, float(weibull.model.x(min(power.strength(1), 1e6 * limit)))
    edges = [low, high] if high > low else []
    if edges and power.slope > weibull.slope:
        extremum = math.log10(limit * weibull.slope / (power.slope - weibull.slope))
        if low < extremum < high:
            edges.insert(1, extremum)
    roots = [root(gap, a, b) for a, b in pairwise(edges) if gap(a) * gap(b) < 0]
    stresses = [float(weibull.model.stress(x)) for x in roots]
    crossings = tuple(Point(stress, power.life(stress)) for stress in stresses)
    return Composite(power, weibull, crossings, crossings[0] if crossings else None)
