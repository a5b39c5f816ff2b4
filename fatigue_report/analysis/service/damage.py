"""The linear damage sum D = Σ nᵢ/Nᵢ on a power curve, by three rules for the cycles below the endurance limit.

They do no damage (`original`), or follow the same slope m (`elementary`), or the slope 2m − 1 (`haibach`).
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Curve, Floats

RULES = ("original", "elementary", "haibach")
ByRule = Mapping[str, float]
Margins = tuple[tuple[float, ...], tuple[float, ...]]


@dataclass(frozen=True)
class KneeCurve:
    """A power line down to the limit. With no limit the line holds everywhere, and the rules are one."""

    line: Curve
    limit: float | None
    margins: Margins = ((0.0,), (0.0,))
    """At rising values of lg σ, how far the curve lies under the line, in lg N."""

    def sloping(self, stress: ArrayLike) -> Floats:
        return np.asarray(self.line.lg_life(stress) - np.interp(np.log10(stress), *self.margins))

    def lg_life(self, stress: ArrayLike, rule: str) -> Floats:
        """Infinite where the rule sees no damage."""
        size = np.asarray(stress, dtype=float)
        if self.limit is None:
            return self.sloping(size)
        # A cycle at the limit does damage, whatever the last digit of a float says.
        below = size < self.limit * (1 - 1e-12)
        # Under a slope of 1, Haibach's would be steeper than the curve's own.
        own = self.line.slope
        slope = {"original": math.inf, "elementary": own, "haibach": max(2 * own - 1, own)}[rule]
        gain = np.zeros(size.shape)
        gain[below] = slope * np.log10(self.limit / size[below])
        return self.sloping(np.maximum(size, self.limit)) + gain

    def damages(self, stress: Floats, cycles: Floats, rule: str) -> Floats:
        """Of each block. One of no stress does none."""
        found, loaded = np.zeros(len(stress)), stress > 0
        found[loaded] = cycles[loaded] * 10 ** -np.maximum(self.lg_life(stress[loaded], rule), -100)
        return found

    def damage(self, stress: Floats, cycles: Floats) -> dict[str, float]:
        return {rule: float(self.damages(stress, cycles, rule).sum()) for rule in RULES}


@dataclass(frozen=True)
class SpectrumLife:
    """The damage of one block, and the life at the assumed damage sum: math.inf where there is no damage."""

    damage: ByRule
    life_blocks: ByRule
    life_cycles: ByRule
    endurance_limit: float | None


def spectrum_life(curve: KneeCurve, stress: Floats, cycles: Floats, damage_sum: float) -> SpectrumLife:
    damage = curve.damage(stress, cycles)
    blocks = {rule: damage_sum / value if value else math.inf for rule, value in damage.items()}
    total = float(cycles.sum())
    return SpectrumLife(damage, blocks, {rule: value * total for rule, value in blocks.items()}, curve.limit)
