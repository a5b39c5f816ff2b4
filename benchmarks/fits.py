"""Our three fits timed beside lifelines and pyLife on the same simulated tests.

Our times include the likelihood-ratio intervals of every parameter.
"""

import math
import statistics
import time
import warnings
from dataclasses import dataclass

import numpy as np

from benchmarks import simulated
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.limits.bilinear import Bilinear
from fatigue_report.analysis.limits.random_limit import RandomLimit
from fatigue_report.analysis.lines.likelihood import fit_likelihood

SEED = 1
REPEATS = 7


@dataclass(frozen=True)
class Comparison:
    """Median times in seconds. `target` is the least ratio that we aim for."""

    work: str
    peer: str
    ours: float
    theirs: float
    target: float


def _table(material, stress):
    import pandas as pd

    sample = material.test(stress, 1e7, np.random.default_rng(SEED))
    return pd.DataFrame({"load": sample.stress, "cycles": 10**sample.lg_cycles, "fracture": sample.failed})


def _thirty():
    return _table(simulated.BILINEAR, simulated.LIMIT_PLANS[30])


def _sample(table):
    return Sample.of(table.load, table.cycles, table.fracture)


def _side_by_side(ours, theirs, repeats):
    """Turn about, so that a busy machine slows both; the first call of each, with its imports, is not counted."""
    times = {ours: [], theirs: []}
    for _ in range(repeats + 1):
        for work, taken in times.items():
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times.values()]


def _max_like_full(table):
    from pylife.materialdata import woehler

    with warnings.catch_warnings(action="ignore"):
        return woehler.MaxLikeFull(table.copy().fatigue_data).analyze()


def censored_power(repeats=REPEATS):
    """Raises if the two programs' estimates differ by more than 0.1 %."""
    from lifelines import LogNormalAFTFitter

    table = _thirty()
    frame = table.assign(x=np.log(table.load))[["x", "cycles", "fracture"]]

    def ours():
        return fit_likelihood(_sample(table))

    def theirs():
        return LogNormalAFTFitter().fit(frame, "cycles", "fracture").params_

    fit, found = ours(), theirs()
    np.testing.assert_allclose(
        [fit.curve.slope, fit.curve.C * math.log(10), fit.s_lg_life * math.log(10)],
        [-found["mu_", "x"], found["mu_", "Intercept"], math.exp(found["sigma_", "Intercept"])],
        rtol=1e-3,
    )
    times = _side_by_side(ours, theirs, repeats)
    return Comparison("censored power fit, 30 specimens", "lifelines LogNormalAFTFitter", *times, target=20)


def bilinear(repeats=REPEATS):
    table = _thirty()
    times = _side_by_side(lambda: Bilinear.fit(_sample(table)), lambda: _max_like_full(table), repeats)
    return Comparison("bilinear fit, 30 specimens", "pyLife MaxLikeFull", *times, target=10)


def random_limit(repeats=REPEATS):
    table = _table(simulated.RANDOM_LIMIT, np.repeat([280, 295, 315, 345, 390], 25))
    times = _side_by_side(lambda: RandomLimit.fit(_sample(table)), lambda: _max_like_full(table), repeats)
    return Comparison("random-limit fit, 125 specimens", "pyLife MaxLikeFull", *times, target=1)


def compare_fits(repeats=REPEATS):
    return [compare(repeats) for compare in (censored_power, bilinear, random_limit)]
