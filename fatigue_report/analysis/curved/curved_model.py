"""What the curved models share: a normal score z(σ, N), so that Φ(z) of the specimens fail by N at σ."""

import math
from abc import abstractmethod
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.distributions import LN10, log_density
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Health
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.limits.likelihood_region import Optimum, find_optimum
from fatigue_report.analysis.limits.region_curves import LifeLikelihood, RegionCurves

_FEWEST_FAILURES = 8
_FEWEST_LEVELS = 3


class Score(NamedTuple):
    """z and ln(dz/d lg N), each with its gradient in θ along the first axis."""

    z: Floats
    z_gradient: Floats
    log_rate: Floats
    rate_gradient: Floats


class CurvedLikelihood(LifeLikelihood):
    @abstractmethod
    def score(self, theta: Floats, x: Floats, y: Floats) -> Score: ...

    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        failed, score = self.sample.failed, self.score(theta, self.x, self.sample.lg_cycles)
        log_survival, by_z = _log_survival(score.z)
        value = np.where(failed, log_density(score.z) + score.log_rate - math.log(LN10), log_survival)
        return float(value.sum()), score.z_gradient @ np.where(failed, -score.z, by_z) + score.rate_gradient @ failed

    def log_survival(self, theta: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        score = self.score(theta, x, y)
        value, by_z = _log_survival(score.z)
        return value, score.z_gradient * by_z


def _log_survival(z: Floats) -> tuple[Floats, Floats]:
    """ln(1 − Φ(z)) and its derivative."""
    return special.log_ndtr(-z), -math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))


class CurvedFit(ModelFit):
    parameter_count = 5
    source = "curved"
    likelihood: ClassVar[type[CurvedLikelihood]]
    aic: float

    @classmethod
    @abstractmethod
    def of(cls, curves: RegionCurves) -> Self:
        """The result at the optimum."""

    @classmethod
    def common(cls, curves: RegionCurves, health: Health | None = None) -> dict[str, Any]:
        """The fields that every curved model has."""
        optimum = curves.optimum
        return {
            "log_likelihood": optimum.log_likelihood,
            "aic": 2 * cls.parameter_count - 2 * optimum.log_likelihood,
            "count": optimum.likelihood.count,
            "health": health or optimum.health,
            "life_model": curves,
        }

    @classmethod
    def optimum(cls, sample: Sample) -> tuple[CurvedLikelihood, Optimum]:
        sums = sample.sums()
        if sums.size < _FEWEST_FAILURES or sums.level_count < _FEWEST_LEVELS:
            raise Unsupported("limit_needs_failures", model=cls.name, failures=_FEWEST_FAILURES, levels=_FEWEST_LEVELS)
        likelihood = cls.likelihood(sample)
        optimum = find_optimum(likelihood, may_vanish=())
        if not optimum.health.converged:
            raise Unsupported("not_converged", model=cls.name)
        return likelihood, optimum

    @classmethod
    def fit(cls, sample: Sample, *, confidence: float = 0.95) -> Self:
        return cls.of(RegionCurves(*cls.optimum(sample), confidence))
