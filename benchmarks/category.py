"""How often a required detail category conforms: `python -m benchmarks.category [RUNS]`.

The truth is the stress range that 95 % of joints outlive for 2·10⁶ cycles. A requirement just above it should conform
in 5 % of the tests at most.
"""

import sys
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.judging.category_verdict import judge_category
from fatigue_report.analysis.judging.guard import Guard
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.study import Conditions, Requirement, Series, Specimen

FOUR_LEVELS = np.repeat([260, 190, 135, 100], 4)


@dataclass(frozen=True)
class Joint:
    """Its median strength at 2·10⁶ cycles is 112 MPa. The scatter grows log-linearly from 260 MPa down to 100."""

    slope: float = 3
    limit: float = 0
    scatter: tuple[float, float] = (0.15, 0.15)

    def lg_life(self, stress, z):
        place = np.clip(np.log(260 / stress) / np.log(2.6), 0, 1)
        scatter = self.scatter[0] * (self.scatter[1] / self.scatter[0]) ** place
        return np.log10(2e6) - self.slope * np.log10((stress - self.limit) / (112 - self.limit)) + scatter * z

    @property
    def truth(self):
        return optimize.brentq(lambda at: self.lg_life(at, special.ndtri(0.05)) - np.log10(2e6), self.limit + 1, 300)


CASES = {
    "m = 3, 4 levels × 4": (Joint(), FOUR_LEVELS, np.inf),
    "m = 3, 3 levels × 2": (Joint(), np.repeat([200, 150, 110], 2), np.inf),
    "m = 3, 2 levels × 6": (Joint(), np.repeat([220, 110], 6), np.inf),
    "m = 3, 15 stresses from 135 to 350": (Joint(), np.geomspace(135, 350, 15), np.inf),
    "m = 3, stopped at 3·10⁶": (Joint(), FOUR_LEVELS, 3e6),
    "m = 2.3, 15 stresses from 135 to 350": (Joint(slope=2.3), np.geomspace(135, 350, 15), np.inf),
    "m = 5, from 70 to 130": (Joint(slope=5), np.repeat([130, 110, 90, 70], 4), np.inf),
    "bent, with a limit of 60 MPa": (Joint(slope=1.8, limit=60), np.repeat([260, 180, 110, 70], 4), np.inf),
    "s from 0.08 to 0.30": (Joint(scatter=(0.08, 0.3)), FOUR_LEVELS, np.inf),
    "s from 0.08 to 0.30, stopped at 5·10⁶": (Joint(scatter=(0.08, 0.3)), FOUR_LEVELS, 5e6),
}


def decisions(joint, stresses, base, shares, runs):
    """For each run, whether a requirement at each share of the truth conforms."""
    rng, found = np.random.default_rng(1), []
    wanted = [Requirement(kind="detail_category", stress=share * joint.truth, rule="lower_bound") for share in shares]
    for _ in range(runs):
        lives = 10 ** joint.lg_life(stresses, rng.normal(size=len(stresses)))
        specimens = [
            Specimen(id="", stress=stress, cycles=min(life, base), outcome="failure" if life < base else "runout")
            for stress, life in zip(stresses, lives, strict=True)
        ]
        series = Series(id="", specimens=specimens, conditions=Conditions(stress_measure="range"))
        guard = Guard(series, Lives.of(series), DirectEvidence.of(series), plateau=False)
        found.append([judge_category(one, guard).decision == "conforms" for one in wanted])
    return np.array(found)


def main(runs=300):
    print("| truth and plan | just above the truth | at 0.8 of it | at 0.7 |\n|---|---|---|---|")
    for name, case in CASES.items():
        shares = 100 * decisions(*case, (1.001, 0.8, 0.7), int(runs)).mean(axis=0)
        print(f"| {name} | {shares[0]:.1f} % | {shares[1]:.0f} % | {shares[2]:.0f} % |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
