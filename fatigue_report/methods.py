"""Each method on its own, for plain numbers: stresses in MPa, lives in cycles, rates in MPa per cycle.

A result's attributes are named as its keys in the results file. A method that the data cannot support raises
`Unsupported`, whose `code` is that of the finding that a report would print.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.accelerated.locati import locati
from fatigue_report.analysis.accelerated.prot import prot
from fatigue_report.analysis.accelerated.ramp import damage_sum, fracture_stress, limit_from_fracture
from fatigue_report.analysis.basis.equations import Curve, model_named, published_curve
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.basis.smirnov import smirnov
from fatigue_report.analysis.basis.tallies import LevelTally, tally_levels
from fatigue_report.analysis.limits import bilinear, random_limit
from fatigue_report.analysis.limits import dixon_mood as _dixon_mood
from fatigue_report.analysis.limits import probit as _probit
from fatigue_report.analysis.lines.least_squares import fit_least_squares
from fatigue_report.analysis.lines.likelihood import fit_likelihood
from fatigue_report.analysis.lines.shift import find_shift
from fatigue_report.analysis.studies import conjugate, conversion
from fatigue_report.analysis.studies import individual_limits as _individual
from fatigue_report.analysis.studies.base_advice import advise_test_base
from fatigue_report.analysis.studies.composite import composite_curve
from fatigue_report.analysis.studies.prediction import predict_curves
from fatigue_report.study import CurveModel, LevelSums, PublishedCurve, Regression, Specimen, Tally

__all__ = [
    "Unsupported",
    "advise_test_base",
    "compare_regressions",
    "composite_curve",
    "convert",
    "curve",
    "damage_sum",
    "dixon_mood",
    "fit_bilinear",
    "fit_curve",
    "fit_level_sums",
    "fit_probit",
    "fit_random_limit",
    "fracture_stress",
    "individual_limits",
    "limit_from_fracture",
    "locati",
    "predict_curves",
    "prot",
    "smirnov",
]

_FitMethod = Regression | Literal["likelihood"]


def _one_of(name: str, value: str, known: tuple[str, ...]) -> None:
    if value not in known:
        raise ValueError(f"{name} must be one of {', '.join(known)}, not {value!r}")


def _sample(stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike | None) -> Sample:
    # NumPy would take any word, "runout" too, for True.
    if failed is not None and not set(np.ravel(failed).tolist()) <= {True, False}:
        raise ValueError("failed must hold True or False for each specimen")
    return Sample.of(stress, cycles, failed)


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
    _one_of("model", model, get_args(CurveModel))
    _one_of("method", method, (*get_args(Regression), "likelihood"))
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
    sample = _sample(stress, cycles, failed)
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
    _one_of("to", to, ("power", "exponential", "weibull"))
    target = model_named(to, endurance_limit=endurance_limit)
    return conversion.convert(
        curve, target, endurance_limit=endurance_limit, upper_stress=upper_stress, method=method, steps=steps
    )


def fit_bilinear(
    stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike, *, confidence: float = 0.95
) -> bilinear.Bilinear:
    """A power curve with a horizontal branch, by maximum likelihood."""
    return bilinear.Bilinear.fit(_sample(stress, cycles, failed), confidence=confidence)


def fit_random_limit(
    stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike, *, confidence: float = 0.95
) -> random_limit.RandomLimit:
    """The Weibull equation in which each specimen has its own limit (Pascual and Meeker, 1999)."""
    return random_limit.RandomLimit.fit(_sample(stress, cycles, failed), confidence=confidence)


def _tallies(stress: Sequence[float], failed: Sequence[bool]) -> tuple[LevelTally, ...]:
    rows = (
        Tally(stress=one, failures=int(broke), runouts=1 - int(broke))
        for one, broke in zip(stress, failed, strict=True)
    )
    return tally_levels((row.stress, row.failures, row.runouts) for row in rows)


def dixon_mood(stress: Sequence[float], failed: Sequence[bool]) -> _dixon_mood.DixonMood:
    """The mean and the deviation of the endurance limit from a staircase test with even steps."""
    return _dixon_mood.dixon_mood(_tallies(stress, failed))


def fit_probit(
    stress: Sequence[float], failed: Sequence[bool], *, confidence: float = 0.95, survival: float = 0.9
) -> _probit.Probit:
    """The same by maximum likelihood, for any steps and any order."""
    return _probit.fit_probit(_tallies(stress, failed), confidence=confidence, survival=survival)
