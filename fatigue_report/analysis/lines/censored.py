"""The likelihood of a straight line through failures and run-outs, for many parameter sets or samples at once.

With θ = (a, b, τ) and z = τ·y − a − b·x, ℓ = Σ failures [ln f(z) + ln τ] + Σ run-outs ln S(z). It is concave in θ
for both distributions, so Newton's method finds its one maximum and every likelihood region is convex.
"""

from dataclasses import dataclass

import numpy as np

from fatigue_report.analysis.basis.distributions import Distribution
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.sample import Flags

_MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class CensoredRows:
    """`u` holds (−1, −x, y) in its last axis. It and `failed` have a leading axis when there are many samples."""

    u: Floats
    failed: Flags
    weight: Floats
    distribution: Distribution

    @classmethod
    def of(cls, x: Floats, y: Floats, failed: Flags, weight: Floats, distribution: Distribution) -> "CensoredRows":
        return cls(np.stack(np.broadcast_arrays(-1.0, -x, y), axis=-1), failed, weight, distribution)

    def evaluate(self, theta: Floats) -> tuple[Floats, Floats, Floats]:
        """ℓ, its gradient and the observed information, at each row of `theta`."""
        value, first, second = self.distribution.terms((self.u @ theta[:, :, None])[..., 0], self.failed)
        failures, tau = self.failed @ self.weight, theta[:, 2]
        gradient = ((first * self.weight)[:, None, :] @ self.u)[:, 0]
        information = (np.swapaxes(self.u, -1, -2) * (second * self.weight)[:, None, :]) @ self.u
        gradient[:, 2] += failures / tau
        information[:, 2, 2] += failures / tau**2
        # A ridge at the size of rounding keeps one degenerate sample from making the whole batch singular.
        information += 1e-15 * np.trace(information, axis1=1, axis2=2)[:, None, None] * np.eye(3)
        return value @ self.weight + failures * np.log(tau), gradient, information


@dataclass(frozen=True, eq=False)
class Maxima:
    theta: Floats
    log_likelihood: Floats
    covariance: Floats
    converged: Flags


def maximise(rows: CensoredRows, start: Floats, *, holding: Floats | None = None, tolerance: float = 1e-15) -> Maxima:
    """Newton's method from each row of `start`, shortening a step that loses likelihood.

    The product of θ and `holding` keeps its value. The search ends when a step gains under `tolerance` a specimen.
    """
    theta, length = start, np.ones(len(start))
    value, gradient, information = rows.evaluate(theta)
    total = float(rows.weight.sum())
    for _ in range(_MOST_STEPS):
        covariance = _inverse(information)
        step = np.einsum("kij,kj->ki", covariance, gradient)
        if holding is not None:
            across = covariance @ holding
            step -= across * ((step @ holding) / (across @ holding))[:, None]
        converged = np.sum(step * gradient, axis=1) < tolerance * total
        if converged.all():
            break
        trial = theta + (length * _keeping_tau_positive(theta, step))[:, None] * step
        new_value, new_gradient, new_information = rows.evaluate(trial)
        better = new_value >= value - 1e-10 * total
        theta, gradient = (np.where(better[:, None], *pair) for pair in ((trial, theta), (new_gradient, gradient)))
        value = np.where(better, new_value, value)
        information = np.where(better[:, None, None], new_information, information)
        length = np.where(better, 1, length / 4)
    return Maxima(theta, value, covariance, converged)


def _inverse(matrices: Floats) -> Floats:
    """Of symmetric 3×3 matrices by their cofactors: for thousands at a time this is several times quicker."""
    (a, b, c), (_, d, e), (_, _, f) = matrices.transpose(1, 2, 0)
    first = np.array([d * f - e * e, c * e - b * f, b * e - c * d])
    cross = b * c - a * e
    cofactors = np.array([first, [first[1], a * f - c * c, cross], [first[2], cross, a * d - b * b]])
    determinant = np.maximum(a * first[0] + b * first[1] + c * first[2], 1e-16 * a * d * f)
    return np.asarray((cofactors / determinant).transpose(2, 0, 1))


def _keeping_tau_positive(theta: Floats, step: Floats) -> Floats:
    """The share of each step that takes τ down to a quarter of itself at most."""
    return np.asarray(1 / np.maximum(1, -step[:, 2] / (0.75 * theta[:, 2])))


def profile_maxima(rows: CensoredRows, best: Maxima, deviance: float | Floats, forms: Floats) -> list[float | None]:
    """The largest (k₀·a + k₁·b + k₂)/τ for each row k of `forms`, over 2(ℓmax − ℓ) ≤ `deviance`.

    That is one end of its likelihood-ratio interval, or None if the search failed. Each step goes to where the
    quadratic model of ℓ puts the end (after Venzon and Moolgavkar, 1988).
    """
    least = float(best.log_likelihood[0]) - deviance / 2
    theta = np.repeat(best.theta, len(forms), axis=0)
    move, length = np.zeros_like(theta), np.ones(len(forms))
    for _ in range(4 * _MOST_STEPS):
        value, gradient, information = rows.evaluate(theta)
        ratio = (np.sum(forms[:, :2] * theta[:, :2], axis=1) + forms[:, 2]) / theta[:, 2]
        ascent = np.column_stack([forms[:, :2], -ratio])
        to_centre, outward = np.linalg.solve(information, np.stack([gradient, ascent], axis=-1)).transpose(2, 0, 1)
        radius_squared = np.maximum(2 * (value - least) + np.sum(gradient * to_centre, axis=1), 0)
        step = to_centre + outward * np.sqrt(radius_squared / np.sum(ascent * outward, axis=1))[:, None]
        size = np.einsum("ki,kij,kj->k", step, information, step)
        found = (size < 1e-8) & (np.abs(value - least) < 1e-6)
        if found.all():
            break
        # Where a run-out starts to tell, the model overshoots: take half of that move back, and shorten the next.
        overshot = (value < least - 1)[:, None]
        turned = np.einsum("ki,kij,kj->k", step, information, move) < -size * length / 2
        length = np.where(turned, length / 2, np.minimum(1.5 * length, 1))
        trusted = np.minimum(length / np.maximum(1, np.sqrt(np.abs(size)) / 2), _keeping_tau_positive(theta, step))
        move = np.where(overshot, move / 2, trusted[:, None] * step)
        theta = np.where(overshot, theta - move, theta + move)
    return [end if ok else None for end, ok in zip(ratio.tolist(), found.tolist(), strict=True)]
