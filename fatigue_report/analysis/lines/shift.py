"""The shift A of the curve (σ − A)^m·N = 10^C: the one that maximises |r| over 0 ≤ A < the lowest failure stress."""

from dataclasses import dataclass, field

import numpy as np

from fatigue_report.analysis.basis.equations import Floats, Power
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Health
from fatigue_report.analysis.basis.roots import root
from fatigue_report.analysis.basis.sample import Sums
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.lines.least_squares import usable

# The search stops this fraction of the lowest stress short of it, where lg(σ − A) has no value.
_NEAREST = 1e-6
_GRID = 121
_MOST_AT_ONCE = 1_000_000
# A rise of the correlation below this is the rounding of floats.
_FLAT = 1e-10


@dataclass(frozen=True)
class Shift:
    A: float
    r: float
    """|r| at A."""
    fixed: bool
    health: Health
    profile: tuple[tuple[float, float], ...] = field(metadata=HIDDEN)
    """|r| against A, by rising A."""


def find_shift(sums: Sums, fixed: float | None = None) -> Shift:
    """The best shift, or the `fixed` one with its correlation."""
    sums = usable(sums, Power())
    lowest = float(sums.stress[0])

    def correlation(shift: float) -> float:
        return float(_correlations(sums, np.array([shift]))[0])

    # Even steps show the profile; steps that shrink towards the lowest stress find a peak that lies close under it.
    grid = lowest * np.union1d(np.linspace(0, 1, _GRID)[:-1], 1 - np.geomspace(_NEAREST, 0.01, 20))
    parts = np.array_split(grid, 1 + len(grid) * len(sums.stress) // _MOST_AT_ONCE)
    values = np.concatenate([_correlations(sums, part) for part in parts]).tolist()
    profile = tuple(zip(grid.tolist(), values, strict=True))
    if fixed is not None:
        if fixed >= lowest:
            raise Unsupported("shift_too_high", shift=fixed, stress=lowest)
        return Shift(fixed, correlation(fixed), True, Health(), profile)
    if sums.level_count < 3:
        raise Unsupported("shift_needs_three_levels")

    best = int(np.argmax(values))
    low, high = float(grid[max(best - 1, 0)]), float(grid[min(best + 1, len(grid) - 1)])
    if best in (0, len(grid) - 1) and not _rise(sums, low) > _FLAT > _rise(sums, high):
        return Shift(float(grid[best]), values[best], False, Health(on_bound=("A",)), profile)
    peak = root(lambda shift: _rise(sums, shift), low, high)
    return Shift(peak, correlation(peak), False, Health(), profile)


def _centred(sums: Sums, values: Floats) -> Floats:
    return np.asarray(values - (values @ sums.count)[..., None] / sums.size)


def _correlations(sums: Sums, shifts: Floats) -> Floats:
    x, y = _centred(sums, np.log10(sums.stress - shifts[:, None])), _centred(sums, sums.mean)
    return np.asarray(
        -(x * y) @ sums.count / np.sqrt((x * x) @ sums.count * ((y * y) @ sums.count + sums.squares.sum()))
    )


def _rise(sums: Sums, shift: float) -> float:
    """d ln|r|/dA, without its unit. As dx/dA is −w with w ∝ 1/(σ − A), this is Swx/Sxx − Swy/Sxy."""
    above = sums.stress - shift
    columns = _centred(sums, np.array([np.log10(above), sums.mean, above[0] / above]))
    (sxx, sxy, swx), (_, _, swy), _ = ((columns * sums.count) @ columns.T).tolist()
    return float(swx / sxx - swy / sxy)
