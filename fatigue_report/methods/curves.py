"""Straight-line models: fitting them, and what is derived from them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, get_args

from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Curve, model_named, published_curve
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.lines.least_squares import fit_least_squares
from fatigue_report.analysis.lines.likelihood import fit_likelihood
from fatigue_report.analysis.lines.shift import find_shift
from fatigue_report.analysis.studies import conjugate, conversion
from fatigue_report.analysis.studies import individual_limits as _individual
from fatigue_report.methods.arguments import one_of, sample_of
from fatigue_report.study import CurveModel, LevelSums, PublishedCurve, Regression, Specimen

_FitMethod = Regression | Literal["likelihood"]


def curve(
    model: CurveModel,
    *,
    C: float,
    m: float | None = None,
    K: float | None = None,
    A: float | None = None,
    endurance_limit: float | None = None,
) -> Curve:
    """A curve from its parameters. It has `life(stress)`, `strength(cycles)` and `parameters`."""
    needed = {"exponential": (False, True, False), "weibull_shifted": (True, False, True)}.get(
        model, (True, False, False)
    )
    if tuple(value is not None for value in (m, K, A)) != needed:
        raise ValueError("power and weibull take m, exponential takes K, and weibull_shifted takes m and A")
    return published_curve(PublishedCurve(model=model, C=C, m=m, K=K, A=A), endurance_limit)


def _fit(
    data: Sample | Sums,
    model: CurveModel,
    method: _FitMethod,
    limit: float | None,
    shift: float | None,
    confidence: float,
) -> Fit:
    one_of("model", model, get_args(CurveModel))
    one_of("method", method, (*get_args(Regression), "likelihood"))
    sums = data.sums() if isinstance(data, Sample) else data
    found = find_shift(sums, shift) if model == "weibull_shifted" else None
    line = model_named(model, endurance_limit=limit, shift=found.A if found else None)
    if method == "likelihood":
        fit = fit_likelihood(data, line, endurance_limit=limit, confidence=confidence)
    else:
        fit = fit_least_squares(sums, line, method, endurance_limit=limit, confidence=confidence)
    return replace(fit, health=found.health) if found and not found.health.sound else fit


def fit_curve(
    stress: ArrayLike,
    cycles: ArrayLike,
    failed: ArrayLike | None = None,
    *,
    model: CurveModel = "power",
    method: _FitMethod | None = None,
    endurance_limit: float | None = None,
    shift: float | None = None,
    confidence: float = 0.95,
) -> Fit:
    """A straight-line model. `failed` is False for a run-out, which least squares leaves out.

    The method defaults to `likelihood` with run-outs and `life_on_stress` without. `shift` fixes the A of
    `weibull_shifted`, which otherwise maximises the correlation.
    """
    sample = sample_of(stress, cycles, failed)
    method = method or ("likelihood" if sample.runouts else "life_on_stress")
    return _fit(sample, model, method, endurance_limit, shift, confidence)


def fit_level_sums(
    levels: Sequence[tuple[float, int, float, float]],
    *,
    model: CurveModel = "power",
    method: _FitMethod = "life_on_stress",
    endurance_limit: float | None = None,
    shift: float | None = None,
    confidence: float = 0.95,
) -> Fit:
    """As `fit_curve`, from each level's (stress, count, Σ lg N, Σ lg² N)."""
    rows = (
        LevelSums(stress=stress, count=count, sum_lg_cycles=total, sum_lg_cycles_squared=squares)
        for stress, count, total, squares in levels
    )
    return _fit(Sums.of_levels(rows), model, method, endurance_limit, shift, confidence)


def compare_regressions(
    stress: ArrayLike,
    cycles: ArrayLike,
    *,
    endurance_limit: float | None = None,
    at_cycles: Sequence[float] = (1e5, 1e6),
) -> conjugate.Conjugate:
    """The crossing of the failures' conjugate power lines, and how their knees and strengths differ."""
    fits = {
        line: fit_curve(stress, cycles, method=line, endurance_limit=endurance_limit) for line in get_args(Regression)
    }
    return conjugate.compare_conjugate(fits, at_cycles)


def individual_limits(
    stress: Sequence[float], cycles: Sequence[float], curve: Curve, *, endurance_limit: float
) -> _individual.IndividualLimits:
    """Each failed specimen's own endurance limit, from a `weibull` or a `weibull_shifted` curve."""
    failures = [Specimen(id="", stress=one, cycles=life) for one, life in zip(stress, cycles, strict=True)]
    return _individual.individual_limits(failures, curve, endurance_limit)


def convert(
    curve: Curve,
    to: Literal["power", "exponential", "weibull"],
    *,
    endurance_limit: float,
    upper_stress: float | None = None,
    method: conversion.ConversionMethod = "integral",
    steps: int = 1000,
) -> conversion.Conversion:
    """Another model's parameters over σR + 1 ≤ σ ≤ `upper_stress`, by default the curve's stress at 10⁵ cycles."""
    one_of("to", to, ("power", "exponential", "weibull"))
    target = model_named(to, endurance_limit=endurance_limit)
    return conversion.convert(
        curve, target, endurance_limit=endurance_limit, upper_stress=upper_stress, method=method, steps=steps
    )
