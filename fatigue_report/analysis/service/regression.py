"""lg N as a linear function of any columns, with normal scatter and run-outs as right-censored lives.

With θ = (β/s, 1/s) the log-likelihood is concave, so Newton's method finds its one maximum.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.distributions import LN_ROOT_2PI, LOGNORMAL
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.sample import Flags, Sample, Sums
from fatigue_report.analysis.lines.likelihood import LEAST_SCATTER, weighted_points

_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Rows:
    """Specimens, each of weight 1, or the points that stand for level sums."""

    stress: Floats
    lg_cycles: Floats
    failed: Flags
    weight: Floats

    @classmethod
    def of(cls, data: Sample | Sums) -> "Rows":
        return cls(*weighted_points(data, 0))

    @classmethod
    def joined(cls, parts: Sequence["Rows"]) -> "Rows":
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    @property
    def failures(self) -> int:
        return round(float(self.weight @ self.failed))

    @property
    def runouts(self) -> int:
        return int(np.count_nonzero(~self.failed))


@dataclass(frozen=True, eq=False)
class Regressed:
    coefficients: Floats
    scatter: float
    """By maximum likelihood: without run-outs its divisor is n. It is never under `LEAST_SCATTER`."""
    log_likelihood: float


def regress(rows: Rows, columns: Sequence[Floats], offset: Floats | float = 0.0) -> Regressed:
    """lg N = offset + Σ βⱼ·columnⱼ. The failures alone must fix every β."""
    design, y = np.column_stack(columns) if columns else np.empty((len(rows.stress), 0)), rows.lg_cycles - offset
    root = np.sqrt(rows.weight * rows.failed)
    start = np.linalg.lstsq(design * root[:, None], y * root)[0].astype(float)
    residuals = y - design @ start
    # A run-out under the line says little about the scatter, however early it was stopped.
    telling = np.where(rows.failed | (residuals > 0), residuals, 0)
    unit = max(math.sqrt(float(rows.weight @ telling**2) / rows.failures), LEAST_SCATTER)
    if unit == LEAST_SCATTER or not rows.runouts:
        return Regressed(start, unit, -rows.failures * (0.5 + LN_ROOT_2PI + math.log(unit)))
    theta, value = _maximum(np.column_stack([-design, residuals / unit]), rows)
    scatter = unit / float(theta[-1])
    return Regressed(start + theta[:-1] * scatter, scatter, value - rows.failures * math.log(unit))


def _maximum(u: Floats, rows: Rows) -> tuple[Floats, float]:
    """Of Σ ln f(u·θ) + n·ln τ over the failures and Σ ln S(u·θ) over the run-outs, where τ is the last of θ."""

    def evaluate(theta: Floats) -> tuple[float, Floats, Floats]:
        value, first, second = LOGNORMAL.terms(u @ theta, rows.failed)
        gradient, information = (first * rows.weight) @ u, (u.T * (second * rows.weight)) @ u
        gradient[-1] += rows.failures / theta[-1]
        information[-1, -1] += rows.failures / theta[-1] ** 2
        return float(value @ rows.weight) + rows.failures * math.log(theta[-1]), gradient, information

    theta, length = np.append(np.zeros(u.shape[1] - 1), 1.0), 1.0
    value, gradient, information = evaluate(theta)
    for _ in range(_MOST_STEPS):
        step = np.linalg.lstsq(information, gradient)[0]
        if step @ gradient < 1e-13 * rows.failures:
            return theta, value
        trial = theta + length * step
        if trial[-1] > 0 and (found := evaluate(trial))[0] >= value - 1e-11 * rows.failures:
            theta, (value, gradient, information), length = trial, found, 1.0
        else:
            length /= 2
    raise Unsupported("not_converged", model="power")


def f_ratio(deviance: float, failures: int, freedom: tuple[int, int]) -> float:
    """The F of a likelihood ratio between nested fits. Without run-outs it is exact, and with them close."""
    return math.expm1(max(deviance, 0) / failures) * freedom[1] / freedom[0]


def profile_end(
    fit_at: Callable[[float], Regressed], best: float, far: float, failures: int, freedom: int, confidence: float
) -> float | None:
    """Where, on the way from a parameter's `best` value to `far`, the data reject it; None if they never do."""
    from scipy.optimize import brentq

    critical, most = float(special.fdtri(1, freedom, confidence)), fit_at(best).log_likelihood

    def excess(value: float) -> float:
        return f_ratio(2 * (most - fit_at(value).log_likelihood), failures, (1, freedom)) - critical

    return float(brentq(excess, best, far, xtol=1e-10)) if excess(far) > 0 else None
