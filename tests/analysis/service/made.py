"""Simulated series for the tests of this folder."""

import numpy as np

from fatigue_report.analysis.results import analyze_study
from fatigue_report.study import Series, Specimen, Study


def specimens(stress, cycles, base=np.inf):
    return [
        Specimen(id=str(number), stress=one, cycles=min(life, base), outcome="failure" if life < base else "runout")
        for number, (one, life) in enumerate(zip(stress, cycles, strict=True), 1)
    ]


def lives(stress, *, m, C, s, seed):
    return 10 ** (C - m * np.log10(stress) + s * np.random.default_rng(seed).normal(size=len(stress)))


def results_of(*tables):
    series = [Series(**{"id": str(number), **table}) for number, table in enumerate(tables)]
    return analyze_study(Study(stem="made", series=series)).to_dict()


def series_of(**table):
    return results_of(table)["series"][0]


def codes(results):
    return {finding["code"] for finding in results["findings"]}
