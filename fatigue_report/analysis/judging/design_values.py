"""Tables and traces of design values from any `LifeModel`."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from fatigue_report.analysis.basis.equations import Floats, cycles_from
from fatigue_report.analysis.basis.life_model import Design, DesignBasis, LifeModel, LifeRow, StrengthRow, Traces
from fatigue_report.analysis.lines.line import Line
from fatigue_report.study import LEVEL_TOLERANCE

_MOST_LEVELS = 30
_TRACE_POINTS = 100
_TRACE_MARGIN = 1.08
_ROUND_LIVES = tuple(digit * 10.0**power for power in range(13) for digit in (1, 2, 5))
_MOST_ROUND_LIVES = 7


def design_values(
    model: LifeModel,
    basis: DesignBasis,
    level_stresses: Sequence[float],
    *,
    at_stresses: Sequence[float] = (),
    at_cycles: Sequence[float] = (),
    endurance_limit: float | None = None,
) -> Design:
    """Lives at the tested levels and at `at_stresses`, and strengths at `at_cycles` or at round lives."""
    chosen = np.linspace(0, len(level_stresses) - 1, min(len(level_stresses), _MOST_LEVELS)).round().astype(int)
    return Design(
        basis,
        life_rows(model, basis, [level_stresses[index] for index in chosen], endurance_limit),
        life_rows(model, basis, at_stresses, endurance_limit),
        strength_rows(model, basis, at_cycles or _round_lives(model, basis), endurance_limit),
        model,
        partial(_traces, model, basis, endurance_limit),
    )


def outside(stress: float, stress_range: tuple[float, float]) -> bool:
    return not stress_range[0] / (1 + LEVEL_TOLERANCE) <= stress <= stress_range[1] * (1 + LEVEL_TOLERANCE)


def beyond_tests(cycles: float, basis: DesignBasis) -> bool:
    return basis.longest_cycles is not None and cycles > basis.longest_cycles * (1 + 1e-9)


def horizontal_branch(model: LifeModel, endurance_limit: float | None) -> float:
    """The stress at which a line is cut off by σR; 0 for a model that levels off by itself."""
    return (endurance_limit or 0) if isinstance(model, Line) and model.curve.model.has_knee else 0


def life_rows(
    model: LifeModel, basis: DesignBasis, stresses: Sequence[float], endurance_limit: float | None
) -> tuple[LifeRow, ...]:
    if not stresses:
        return ()
    at = np.array(stresses, dtype=float)
    columns = [model.quantile(at, 0.5), model.lower_bound(at, basis.survival)]
    columns += [model.quantile(at, probability) for probability in basis.failure_probabilities]
    rows = []
    for stress, lg_lives in zip(at.tolist(), np.transpose(columns).tolist(), strict=True):
        median, lower, *lives = map(cycles_from, lg_lives)
        extrapolated = (
            outside(stress, basis.stress_range)
            or stress < horizontal_branch(model, endurance_limit)
            or (math.isfinite(median) and beyond_tests(median, basis))
        )
        # A bound under one cycle says only that the data give none.
        rows.append(LifeRow(stress, median, lower if lower >= 1 else None, tuple(lives), extrapolated))
    return tuple(rows)


def strength_rows(
    model: LifeModel, basis: DesignBasis, lives: Sequence[float], endurance_limit: float | None
) -> tuple[StrengthRow, ...]:
    at, floor = np.log10(np.array(lives, dtype=float)), horizontal_branch(model, endurance_limit)
    columns = [model.strength(at, 0.5), model.lower_strength(at, basis.survival)]
    columns += [model.strength(at, probability) for probability in basis.failure_probabilities]
    rows = []
    for cycles, found in zip(lives, np.transpose(columns).tolist(), strict=True):
        if found[0] < floor:
            at_limit = tuple(floor if probability == 0.5 else None for probability in basis.failure_probabilities)
            rows.append(StrengthRow(cycles, floor, None, at_limit, beyond_tests(cycles, basis), at_limit=True))
            continue
        median, lower, *stresses = (stress if 0 < stress < 1e100 else None for stress in found)
        extrapolated = outside(found[0], basis.stress_range) or beyond_tests(cycles, basis)
        rows.append(StrengthRow(cycles, median, lower, tuple(stresses), extrapolated))
    return tuple(rows)


def _round_lives(model: LifeModel, basis: DesignBasis) -> list[float]:
    """1, 2 and 5 times the powers of ten that the tests span, or the powers alone where those are too many."""
    longest, shortest = map(cycles_from, model.quantile(np.array(basis.stress_range), 0.5).tolist())
    longest = basis.longest_cycles or longest
    shortest = min(shortest, longest)
    lives = [life for life in _ROUND_LIVES if shortest / 2 < life <= longest * (1 + 1e-9)]
    if len(lives) > _MOST_ROUND_LIVES:
        lives = [life for life in lives if life in _ROUND_LIVES[::3]]
    return lives or [shortest]


def _traces(model: LifeModel, basis: DesignBasis, endurance_limit: float | None) -> Traces:
    lowest, highest = basis.stress_range
    stress: Floats = np.geomspace(
        min(lowest, endurance_limit or lowest) / _TRACE_MARGIN, highest * _TRACE_MARGIN, _TRACE_POINTS
    )
    if not isinstance(model, Line) or model.curve.model.shift:
        # A curve that levels off needs points close above its asymptote to be drawn out to long lives.
        far = math.log10(basis.longest_cycles or 1e7) + np.array([-0.5, 0, 0.5, 1.5])
        near = [model.strength(far, probability) for probability in {0.5, *basis.failure_probabilities}]
        extra = np.concatenate([*near, model.lower_strength(far, basis.survival)])
        stress = np.union1d(stress, extra[(extra > stress[0] / 2) & (extra < stress[-1])])
    elif endurance_limit and endurance_limit < highest:
        stress = np.union1d(stress, [endurance_limit])
    return Traces(
        stress,
        model.quantile(stress, 0.5),
        tuple(model.quantile(stress, probability) for probability in basis.failure_probabilities),
        model.lower_bound(stress, basis.survival),
        model.band(stress),
    )
