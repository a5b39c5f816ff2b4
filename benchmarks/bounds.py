"""How often a model's own 95 % bounds hold when it is true: `python -m benchmarks.bounds [PART…] [--runs N]`.

Prints Markdown tables. A run that gives no estimate is left out, and an open bound holds.
"""

import argparse
from dataclasses import replace

import numpy as np
from scipy import stats

from benchmarks import simulated
from benchmarks.simulated import LIMIT_PLANS, LINE_PLANS
from fatigue_report.analysis.basis.distributions import DISTRIBUTIONS
from fatigue_report.analysis.basis.equations import Power
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.limits.bilinear import Bilinear
from fatigue_report.analysis.limits.random_limit import RandomLimit
from fatigue_report.analysis.limits.staircase import analyze_staircase
from fatigue_report.analysis.lines.bootstrap_bounds import LikelihoodLine, likelihood_bounds
from fatigue_report.analysis.lines.exact_bounds import exact_bounds
from fatigue_report.analysis.lines.likelihood import censored_line
from fatigue_report.study import Series

SURVIVAL = 0.9
BASE = 1e7


def shares(trial, runs, seed):
    """The number of runs that gave an estimate, and the share of them in which each of the trial's claims held."""
    rng, held = np.random.default_rng(seed), []
    for _ in range(runs):
        try:
            held.append(trial(rng))
        except Unsupported:
            continue
    return len(held), np.mean(held, axis=0)


def _points(material, stress):
    """The lowest, the middle and the highest stress, and the true lives there."""
    at = np.array([stress[0], np.sqrt(stress[0] * stress[-1]), stress[-1]], dtype=float)
    return at, np.array([material.quantile(one, 1 - SURVIVAL) for one in at])


def line_trial(count, runout_share, distribution="lognormal"):
    material, stress = replace(simulated.LINE, weibull=distribution == "weibull"), LINE_PLANS[count]
    base, (at, truth) = material.base_for(stress, runout_share), _points(material, stress)
    everywhere = np.geomspace(30, 3000, 400)
    median = material.C - material.m * np.log10(everywhere)

    def trial(rng):
        sample = material.test(stress, base, rng)
        line = censored_line(sample, Power(), DISTRIBUTIONS[distribution])
        exact = not sample.runouts and distribution == "lognormal"
        bounds = exact_bounds(sample.sums(), Power()) if exact else likelihood_bounds(line)
        wald = LikelihoodLine(line.curve, line.scale, line.rows.distribution, line, None, 0.95)
        low, high = bounds.band(everywhere)
        return [
            *(bounds.lower_bound(at, SURVIVAL) <= truth),
            np.all((low <= median) & (median <= high)),
            wald.lower_bound(at, SURVIVAL)[1] <= truth[1],
        ]

    return trial


def limit_trial(model, count):
    fit, material = {
        "bilinear": (Bilinear.fit, simulated.BILINEAR),
        "random limit": (RandomLimit.fit, simulated.RANDOM_LIMIT),
    }[model]
    at, truth = _points(material, LIMIT_PLANS[count])

    def trial(rng):
        found = fit(material.test(LIMIT_PLANS[count], BASE, rng))
        curves, limit = found.life_model, found.limit()
        return [
            *(curves.lower_bound(at, SURVIVAL) <= truth),
            (limit.lower_bound or 0) <= material.endurance_limit,
            limit.interval.contains(material.endurance_limit),
        ]

    return trial


def staircase_trial(count, step_in_sd):
    mean, sd = 300, 12

    def trial(rng):
        step = step_in_sd * sd
        tests = simulated.staircase(mean, sd, start=mean + step * rng.uniform(-2, 2), step=step, count=count, rng=rng)
        result = analyze_staircase(Series(id="simulated", staircase=tests), Findings())
        if result.probit is None:
            raise Unsupported("no_estimate")
        probit = result.probit
        return [
            (probit.lower_bound or 0) <= mean,
            probit.intervals["mean"].contains(mean),
            (probit.lower_tolerance or 0) <= stats.norm.ppf(1 - SURVIVAL, mean, sd),
            probit.lower_bound is None,
        ]

    return trial


_STRESSES = ["lowest stress", "middle", "highest"]
# By part: the trial, its cases, the columns and the usual number of runs.
PARTS = {
    "lines": (
        line_trial,
        [(count, share, "lognormal") for count in LINE_PLANS for share in (0, 0.1, 0.2, 0.3)]
        + [(count, 0.2, "weibull") for count in LINE_PLANS],
        ["specimens", "share of run-outs", "life", "runs", *_STRESSES, "band", "Wald, middle"],
        1500,
    ),
    "limits": (
        limit_trial,
        [("bilinear", 12), ("bilinear", 30), ("random limit", 30)],
        ["model", "specimens", "runs", *_STRESSES, "σR bound", "σR interval"],
        200,
    ),
    "staircase": (
        staircase_trial,
        [(count, step) for count in (12, 30) for step in (0.5, 1, 2)],
        ["specimens", "step/sd", "runs", "bound of the mean", "interval", "tolerance bound", "bound is open"],
        1000,
    ),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--runs", type=int, help="for each case; the default depends on the part")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for part in arguments.parts or PARTS:
        trial, cases, columns, runs = PARTS[part]
        print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
        for number, case in enumerate(cases):
            count, held = shares(trial(*case), arguments.runs or runs, (arguments.seed, number))
            cells = [*map(str, case), str(count), *(f"{100 * share:.1f}" for share in held)]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
