"""Advice on the test base of a steel, from its tensile strength and its knee (Konoplev, Kononova et al., 2024)."""

import math
from dataclasses import dataclass
from typing import Literal

_USUAL = 1e7


@dataclass(frozen=True)
class BaseAdvice:
    cycles: float
    governed_by: Literal["usual", "tensile_strength", "knee"]
    up_to_cycles: float | None = None
    lg_knee: float | None = None


def advise_test_base(*, tensile_strength: float | None = None, lg_knee: float | None = None) -> BaseAdvice:
    """10⁷; 2·10⁷ from 942 MPa, 4·10⁷ above 1256, 1–3·10⁸ above 1727; and never short of the knee."""
    strength = tensile_strength or 0
    base = 1e8 if strength > 1727 else 4e7 if strength > 1256 else 2e7 if strength >= 942 else _USUAL
    if lg_knee is not None and lg_knee > math.log10(base):
        decade = 10.0 ** math.floor(lg_knee)
        return BaseAdvice(next(k * decade for k in (1, 2, 5, 10) if k * decade >= 10**lg_knee), "knee", None, lg_knee)
    return BaseAdvice(base, "usual" if base == _USUAL else "tensile_strength", 3e8 if base == 1e8 else None, lg_knee)
