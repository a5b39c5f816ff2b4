"""How often the tests of difference reject on series drawn from one curve.

`python -m tests.analysis.comparison.simulation [REPEATS]` prints the table of docs/comparison.md.
"""

import sys
from collections import Counter

import numpy as np

from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.comparison.differences import line_tests, strength_test
from fatigue_report.analysis.comparison.evidence import Evidence, rows_of_sample

LEVELS = (320, 290, 260, 235)
KINDS = ("scatter", "slope", "position", "strength")
CASES = {
    "2 series of 12": [{}, {}],
    "5 series of 12": [{}] * 5,
    "2 of 12, a quarter run out": [{"base": 8e5}] * 2,
    "5 of 12, a quarter run out": [{"base": 8e5}] * 5,
    "2 of 8, a quarter run out": [{"base": 8e5, "each": 2}] * 2,
    "8 with s = 0.3 and 24 with s = 0.1": [{"each": 2, "scatter": 0.3}, {"each": 6, "scatter": 0.1}],
    "2 of 12, ranges that only touch": [{"levels": (350, 325, 300, 275)}, {"levels": (275, 255, 235, 215)}],
}


def draw(rng, *, levels=LEVELS, each=3, scatter=0.15, base=np.inf, shift=0.0, m=9):
    """Lives about lg N = 5.5 + shift − m·lg(σ/275), stopped at the base."""
    stress = np.repeat(np.array(levels, dtype=float), each)
    cycles = 10 ** (5.5 + shift - m * np.log10(stress / 275) + scatter * rng.normal(size=len(stress)))
    return Sample.of(stress, np.minimum(cycles, base), cycles < base)


def rejection_rates(designs, repeats, seed=1):
    """At the 5 % level. Strength is that of the first two series at 3·10⁵ cycles."""
    rng, rejected = np.random.default_rng(seed), Counter()
    for _ in range(repeats):
        series = [Evidence.of(rows_of_sample(draw(rng, **design))) for design in designs]
        tests = line_tests(series, 0.05) | {"strength": strength_test(*series[:2], 3e5, 0.05)}
        rejected.update(kind for kind in KINDS if tests[kind].differs)
    return {kind: rejected[kind] / repeats for kind in KINDS}


if __name__ == "__main__":
    for name, designs in CASES.items():
        rates = rejection_rates(designs, int(sys.argv[1]) if sys.argv[1:] else 4000)
        print(f"| {name} |", *(f"{100 * rate:.1f} |" for rate in rates.values()), flush=True)
