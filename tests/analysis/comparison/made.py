"""Small series for the tests of a comparison."""

import numpy as np

from fatigue_report.analysis.comparison.merging import merge
from fatigue_report.analysis.results import analyze_study
from fatigue_report.study import Conditions, PublishedCurve, Series, Specimen, Study
from tests.analysis.comparison.simulation import draw


def of_sample(name, sample, **keys):
    rows = zip(sample.stress, sample.lg_cycles, sample.failed, strict=True)
    specimens = [
        Specimen(id=str(number), stress=stress, cycles=10**life, outcome="failure" if failed else "runout")
        for number, (stress, life, failed) in enumerate(rows)
    ]
    return Series(id=name, specimens=specimens, **keys)


def drawn(name, seed, keys=None, **design):
    return of_sample(name, draw(np.random.default_rng(seed), **design), **keys or {})


def twins(first=None, second=None):
    """Two series that no test can tell apart: the same scatter about lines 2 % apart in life."""
    return drawn("a", 1, first), drawn("b", 1, second, shift=0.01)


def published(name, endurance_limit=None, model="power", **curve):
    return Series(id=name, endurance_limit=endurance_limit, curves=[PublishedCurve(model=model, **curve)])


def results_of(*series, reference=None):
    return analyze_study(merge([Study(stem="input", series=series)], reference))


def compared(*series, reference=None):
    return results_of(*series, reference=reference).comparison


def findings(comparison):
    return {finding.code: finding for finding in comparison.findings}


def stated(measure, ratio):
    return {"conditions": Conditions(stress_measure=measure, stress_ratio=ratio)}


def restress(series, change, **keys):
    """The same lives at other stresses."""
    specimens = tuple(one.model_copy(update={"stress": change(one.stress)}) for one in series.specimens)
    limit = series.endurance_limit and change(series.endurance_limit)
    return series.model_copy(update={"specimens": specimens, "endurance_limit": limit, **keys})
