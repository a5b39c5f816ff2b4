"""Curves of carbon and alloy steels from the endurance limit alone (Konoplev, Kononova et al., 2024)."""

import math
from dataclasses import dataclass, field

from fatigue_report.analysis.basis.equations import Curve, Exponential, Power, Weibull
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.serialise import INLINE

VALID_LIMITS = (50.0, 1000.0)


@dataclass(frozen=True)
class Prediction:
    curve: Curve = field(metadata=INLINE)
    lg_knee: float
    """For the Weibull curve, its conventional transition at σR + 1 MPa, where lg N = C."""


def predict_curves(endurance_limit: float) -> dict[str, Prediction]:
    """The curves by their keys: `power_linear`, `power`, `power_beta`, `exponential` and `weibull`."""
    limit, lg_limit = endurance_limit, math.log10(endurance_limit)
    if not VALID_LIMITS[0] <= limit <= VALID_LIMITS[1]:
        raise Unsupported("prediction_range", endurance_limit=limit, lowest=VALID_LIMITS[0], highest=VALID_LIMITS[1])
    m = 0.027 * limit + 1.4
    beta = 4 + 0.5 * max(2.5 - lg_limit, 0) ** 2
    k = 0.185 * limit + 15.2
    m_w = 1 / (5.254 * limit**0.01 - 5.038) - 1
    curves = {
        "power_linear": Curve(Power(), 0.0273 * limit + 1.367, 0.0823 * limit + 5.881),
        "power": Curve(Power(), m, 0.997 * (m + 1) * lg_limit + 4),
        "power_beta": Curve(Power(), m, 0.997 * (m + 1) * lg_limit + beta),
        "exponential": Curve(Exponential(), 1 / k, (2.11 * limit + 132.5) / k),
        # As the paper prints it and as its table 4 holds; a factor σR after 7.029 may have been lost in print.
        "weibull": Curve(Weibull(limit), m_w, (m_w + 1) * math.log10(7.029 + 3599) - math.log10(m_w + 1)),
    }
    return {key: Prediction(curve, curve.lg_knee(limit) or curve.C) for key, curve in curves.items()}


def knee_trends() -> dict[str, tuple[tuple[float, float], ...]]:
    """Each prediction's (σR, lg knee) over the range in which it is valid."""
    rows = [
        (float(limit), predict_curves(limit)) for limit in range(int(VALID_LIMITS[0]), int(VALID_LIMITS[1]) + 1, 10)
    ]
    return {key: tuple((limit, row[key].lg_knee) for limit, row in rows) for key in rows[0][1]}
