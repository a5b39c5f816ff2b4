"""One model's parameters from another's, over σR + 1 ≤ σ ≤ σb (Shumylo, Hryhoriev and Konoplev, 2024).

Every method draws a straight line, in the target model's x, through the source curve's y = lg N.
The result approximates a curve and not the specimens, so it carries its range and its largest error.
"""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fatigue_report.analysis.basis.equations import Curve, Floats, Model, Weibull, cycles_from
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.serialise import INLINE
from fatigue_report.analysis.lines.least_squares import Moments

ConversionMethod = Literal["integral", "discrete", "equal_area", "knee"]
METHODS: tuple[ConversionMethod, ...] = ("integral", "discrete", "equal_area", "knee")

# The border of low-cycle fatigue, which sets σb when the spec does not.
UPPER_CYCLES = 1e5
_CONVERGENCE_STEPS = (10, 20, 50, 100, 1000, 3700)


@dataclass(frozen=True)
class Conversion:
    curve: Curve = field(metadata=INLINE)
    stress_range: tuple[float, float]
    max_error_percent: float
    """100·(N converted/N source − 1) where the two lives differ by the largest factor."""
    max_error_stress: float
    r2: float | None = None
    steps: int | None = None


def _quadrature(low: float, high: float) -> tuple[Floats, Floats]:
    """Gauss–Legendre nodes and weights, in panels that shrink towards `low`, where lg(σ − σR) bends sharply."""
    nodes, weights = np.polynomial.legendre.leggauss(16)
    edges = low + (high - low) * np.concatenate([[0], np.geomspace(2.0**-24, 1, 25)])
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def convert_over(
    source: Curve,
    target: Model,
    stress_range: tuple[float, float],
    method: ConversionMethod = "integral",
    steps: int = 1000,
) -> Conversion:
    """The conversion over any range of stress that lies above both models' shifts."""
    low, high = (float(target.x(stress)) for stress in stress_range)

    def y(x: Floats | float) -> Floats:
        return source.lg_life(target.stress(x))

    x, weight = (
        (np.linspace(low, high, steps + 1), np.ones(steps + 1)) if method == "discrete" else _quadrature(low, high)
    )
    moments, r2 = Moments.of(x, y(x), weight), None
    if method in ("integral", "discrete"):
        slope, through, r2 = -moments.sxy / moments.sxx, (moments.x_mean, moments.y_mean), moments.r2
    else:
        # Both pass through the upper point: one with the source's area under it, one from the source's knee.
        through = (high, float(y(high)))
        at_low = 2 * moments.y_mean - through[1] if method == "equal_area" else float(source.lg_life(target.shift))
        slope = (at_low - through[1]) / (high - low)
    if not 0 < slope < math.inf:
        raise OverflowError
    curve = Curve(target, slope, through[1] + slope * through[0])
    stress = target.stress(np.linspace(low, high, 4001))
    error = curve.lg_life(stress) - source.lg_life(stress)
    worst = int(np.argmax(np.abs(error)))
    if error[worst] > 100:
        raise OverflowError
    percent = 100 * (cycles_from(error[worst]) - 1)
    return Conversion(curve, stress_range, percent, float(stress[worst]), r2, steps if method == "discrete" else None)


def convert(
    source: Curve,
    target: Model,
    *,
    endurance_limit: float,
    upper_stress: float | None = None,
    method: ConversionMethod = "integral",
    steps: int = 1000,
) -> Conversion:
    """`upper_stress` defaults to the source's stress at 10⁵ cycles. `equal_area` and `knee` need a Weibull target."""
    if method not in METHODS:
        raise ValueError(f"method must be one of {METHODS}")
    if method in ("equal_area", "knee") and not (isinstance(target, Weibull) and source.model.has_knee):
        raise ValueError(f"{method} converts a curve with a knee to the Weibull equation")
    upper = source.strength(UPPER_CYCLES) if upper_stress is None else upper_stress
    if not upper > (endurance_limit + 1) * (1 + 1e-9):
        raise Unsupported("upper_stress_too_low", upper_stress=upper, endurance_limit=endurance_limit)
    if upper > 1e12:
        raise OverflowError
    return convert_over(source, target, (endurance_limit + 1, upper), method, steps)


def convergence(source: Curve, integral: Conversion) -> tuple[Conversion, ...]:
    """The discrete conversion with ever more steps, which tends to the integral one."""
    target = integral.curve.model
    return tuple(convert_over(source, target, integral.stress_range, "discrete", n) for n in _CONVERGENCE_STEPS)
