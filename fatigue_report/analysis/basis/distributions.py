"""The scatter of lg N about a curve, in standard form with its median at 0."""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.sample import Flags

LN10 = math.log(10)
LN_ROOT_2PI = 0.5 * math.log(2 * math.pi)


def log_density(z: Floats) -> Floats:
    """ln φ(z)"""
    return -0.5 * z * z - LN_ROOT_2PI


class Distribution(ABC):
    deviation: float
    """The standard deviation of the standard form."""

    @abstractmethod
    def quantile(self, probability: ArrayLike) -> Floats: ...

    @abstractmethod
    def normal_score(self, z: Floats) -> Floats:
        """Φ⁻¹ of the distribution function."""

    @abstractmethod
    def terms(self, z: Floats, failed: Flags) -> tuple[Floats, Floats, Floats]:
        """ln of a failure's density or of a run-out's survival, its derivative, and minus its second derivative."""


class Normal(Distribution):
    """lg N of a lognormal life."""

    deviation = 1.0

    def quantile(self, probability: ArrayLike) -> Floats:
        return np.asarray(special.ndtri(np.asarray(probability, dtype=float)))

    def normal_score(self, z: Floats) -> Floats:
        return z

    def terms(self, z: Floats, failed: Flags) -> tuple[Floats, Floats, Floats]:
        value, first, second = log_density(z), -z, np.ones_like(z)
        ran_out = np.broadcast_to(~failed, z.shape)
        beyond = z[ran_out]
        hazard = math.sqrt(2 / math.pi) / special.erfcx(beyond / math.sqrt(2))
        value[ran_out], first[ran_out] = special.log_ndtr(-beyond), -hazard
        second[ran_out] = np.clip(hazard * (hazard - beyond), 0, 1)
        return value, first, second


class SmallestExtreme(Distribution):
    """lg N of a Weibull-distributed life: survival is exp(−ln 2·e^z)."""

    deviation = math.pi / math.sqrt(6)
    _LN_LN2 = math.log(math.log(2))

    def _cumulative_hazard(self, z: Floats) -> Floats:
        return np.exp(np.clip(z + self._LN_LN2, -600, 200))

    def quantile(self, probability: ArrayLike) -> Floats:
        return np.asarray(np.log(-np.log1p(-np.asarray(probability, dtype=float))) - self._LN_LN2)

    def normal_score(self, z: Floats) -> Floats:
        return np.asarray(-special.ndtri_exp(-self._cumulative_hazard(z)))

    def terms(self, z: Floats, failed: Flags) -> tuple[Floats, Floats, Floats]:
        hazard = self._cumulative_hazard(z)
        return failed * (z + self._LN_LN2) - hazard, failed - hazard, hazard


LOGNORMAL = Normal()
DISTRIBUTIONS: dict[str, Distribution] = {"lognormal": LOGNORMAL, "weibull": SmallestExtreme()}
