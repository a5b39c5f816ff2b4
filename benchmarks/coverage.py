"""How often a requirement just above the truth conforms: `python -m benchmarks.coverage [WORD…] [--runs N]`.

Each simulated test goes through the automatic analysis, which chooses its own model, under the default rule. Prints a
Markdown table, and exits with 1 if a case misses a target. The words choose the cases whose names hold one.
"""

import argparse
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import stats

from benchmarks import simulated
from benchmarks.simulated import Kinked, Material, Shaped
from fatigue_report.analysis.judging.examination import verdicts_of
from fatigue_report.study import Requirement, Series

MOST_FALSE_ACCEPTS = 0.08
LEAST_POWER = 0.7
# The default survival's complement, and how far above the truth a false requirement lies.
FAILING = 0.1
JUST_ABOVE = 1.001
BASE = 1e7


@dataclass(frozen=True)
class Case:
    truth: str
    plan: str
    draw: Callable
    """From a random generator to the fields of a series."""
    claims: Callable
    """To the requirements that are just false, and those that are amply true."""
    runs: int = 1000
    least_power: float = 0

    def rates(self, runs, seed):
        """The share of `conforms` for each false requirement, and for each true one."""
        (false, true), rng = self.claims(), np.random.default_rng(seed)
        tests = (Series(id="simulated", requirements=(*false, *true), **self.draw(rng)) for _ in range(runs))
        accepted = np.mean([[one.decision == "conforms" for one in verdicts_of(series)] for series in tests], axis=0)
        return accepted[: len(false)], accepted[len(false) :]


def _required(kind, stress, cycles=None):
    return Requirement(kind=kind, stress=stress, cycles=cycles, rule="lower_bound")


def _of_limit(limit, share):
    return [_required("endurance_limit", limit * JUST_ABOVE)], [_required("endurance_limit", limit * share)]


def curve(truth, material, levels, each, *, base=math.inf, least_power=0):
    """Lives are required at the levels and between them; with a base, also the strength and the limit there."""
    levels = np.array(sorted(levels), dtype=float)
    at = levels if len(levels) > 6 else np.union1d(levels, np.sqrt(levels[1:] * levels[:-1]))
    at = at if len(at) > 3 else np.geomspace(levels[0], levels[-1], 5)

    @cache
    def claims():
        lives = [(stress, 10 ** min(material.quantile(stress, FAILING), 30)) for stress in at.tolist()]
        lives = [(stress, life) for stress, life in lives if life < base]
        false = [_required("life", stress, life * JUST_ABOVE) for stress, life in lives]
        stress, life = lives[len(lives) // 2]
        false.append(_required("strength", stress * JUST_ABOVE, life))
        if base < math.inf:
            median, low = (simulated.strength(material, base, p, (levels[0] * 0.7, levels[-1])) for p in (0.5, FAILING))
            false += [_required("endurance_limit", median * JUST_ABOVE), _required("strength", low * JUST_ABOVE, base)]
        ample = lives if least_power else [(stress, life)]
        return false, [_required("life", stress, life / 3) for stress, life in ample]

    def draw(rng):
        specimens = simulated.specimens(material.test(np.repeat(levels, each), base, rng))
        return {"specimens": specimens, "test_base": base if base < math.inf else None}

    plan = f"{len(levels)} × {each}" + (", run-outs" if base < math.inf else "")
    return Case(truth, plan, draw, claims, 1000 if base == math.inf else 300, least_power)


def staircase(count, step_in_sd, mean=300, sd=12):
    def claims():
        false, true = _of_limit(mean, 0.9)
        return [*false, _required("strength", stats.norm.ppf(FAILING, mean, sd) * JUST_ABOVE, BASE)], true

    def draw(rng):
        step = step_in_sd * sd
        tests = simulated.staircase(mean, sd, start=mean + step * rng.uniform(-2, 2), step=step, count=count, rng=rng)
        return {"staircase": tests, "test_base": BASE}

    return Case("staircase, sd 4 %", f"{count}, step {step_in_sd:g} sd", draw, claims)


def prot(m, C, levels=()):
    material = Material(m=m, C=C, s_lg_life=0.15, endurance_limit=250, s_lg_limit=0.005, curved=True)

    def draw(rng):
        lives = simulated.specimens(material.test(np.repeat(levels, 3), math.inf, rng)) if levels else ()
        return {"ramps": simulated.ramps(material, (2e-5, 1e-4, 5e-4), 4, rng), "specimens": lives}

    plan = "3 rates × 4" + (f", and {len(levels)} × 3" if levels else "")
    return Case(f"Prot, m = {m:g}", plan, draw, lambda: _of_limit(material.endurance_limit, 0.75))


def _line(stress):
    return 6.4 - 8 * np.log10(stress / 280)


LINE = Material(m=8, C=float(_line(1)), s_lg_life=0.15)
BENT = Shaped(lambda stress: 9.3 - 2 * np.log10(stress - 250), lambda _: 0.15)
WIDENING = Shaped(_line, lambda stress: 0.08 * (0.35 / 0.08) ** np.interp(-np.log(stress), -np.log([450, 280]), [0, 1]))
ARCHED = Shaped(lambda stress: _line(stress) - 12 * np.log10(stress / 280) ** 2, lambda _: 0.15)
WELD = Material(m=3, C=12.4, s_lg_life=0.25)
THREE, FOUR, FIVE, TWELVE = (450, 350, 280), (450, 380, 320, 280), (450, 400, 355, 315, 280), np.geomspace(280, 450, 12)

CASES = (
    curve("line", LINE, FOUR, 3, least_power=LEAST_POWER),
    curve("line", LINE, THREE, 5, least_power=LEAST_POWER),
    curve("bent", BENT, FOUR, 3),
    curve("bent", BENT, TWELVE, 1),
    curve("bent", BENT, THREE, 5),
    curve("bent", BENT, (450, 280), 6),
    curve("bent", BENT, FIVE, 6),
    curve("widening", WIDENING, FOUR, 3),
    curve("widening", WIDENING, THREE, 5),
    curve("arched", ARCHED, FOUR, 3),
    curve("Weibull lives", replace(LINE, weibull=True), FOUR, 3),
    curve("weld", WELD, (240, 190, 150, 120, 100), 2),
    curve("line", LINE, FOUR, 3, base=3e6, least_power=LEAST_POWER),
    curve("widening", WIDENING, FOUR, 3, base=2.5e6),
    curve("kinked", Kinked(160, 6, (6, 15), 0.02), (240, 195, 160, 135), 3, base=BASE),
    curve("bilinear", simulated.BILINEAR, (360, 320, 290, 275), 3, base=BASE),
    curve("random limit", simulated.RANDOM_LIMIT, (380, 340, 310, 290, 280), 3, base=BASE),
    staircase(12, 0.5),
    staircase(15, 1),
    staircase(30, 0.5),
    staircase(20, 2),
    prot(1.609, 7.822),
    prot(2.114, 8.588),
    prot(3, 10.2),
    prot(2.114, 8.588, (330, 300, 275)),
)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", metavar="WORD", help="part of a case's truth or plan; all cases by default")
    parser.add_argument("--runs", type=int, help="for each case; by default 1000, and 300 for a curve with run-outs")
    parser.add_argument("--seed", type=int, default=1)
    arguments, missed = parser.parse_args(), False
    print("| truth | plan | runs | false accepts, % | true accepts, % |\n|---|---|---|---|---|")
    for number, case in enumerate(CASES):
        if arguments.words and not any(word in f"{case.truth} {case.plan}" for word in arguments.words):
            continue
        runs = arguments.runs or case.runs
        false, true = case.rates(runs, (arguments.seed, number))
        miss = false.max() > MOST_FALSE_ACCEPTS or true.min() < case.least_power
        power = "–".join(dict.fromkeys(f"{100 * share:.0f}" for share in (true.min(), true.max())))
        print(
            f"| {case.truth} | {case.plan} | {runs} | {100 * false.max():.1f} | {power} |",
            "MISSED" * bool(miss),
            flush=True,
        )
        missed |= miss
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
