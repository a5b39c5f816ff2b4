import numpy as np
import pytest
from scipy import stats

from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.lines.likelihood import weighted_points
from fatigue_report.analysis.lines.plausible_curves import PlausibleCurves
from fatigue_report.study import LevelSums

STRESS = np.repeat([280.0, 320, 380, 450], 4)
# Skewed to long lives, so that no Weibull law is plausible.
SCORES = np.tile([-0.7, -0.6, -0.3, 1.6], 4)


def curves(stress, lg_cycles, failed=None):
    return PlausibleCurves.of(weighted_points(Sample.of(stress, 10 ** np.asarray(lg_cycles), failed)))


def bound(found, *stress):
    return found.lower_bound(np.array(stress, dtype=float), 0.9, 0.95)


def weighted_bound(lg_cycles, at, degree, ratio):
    """The textbook tolerance bound of weighted least squares."""
    spread, spread_at = (ratio ** (np.log(450 / stress) / np.log(450 / 280)) for stress in (STRESS, at))
    x, x_at = (
        np.vander(np.log(STRESS / 350), degree + 1) / spread[:, None],
        np.vander([np.log(at / 350)], degree + 1)[0],
    )
    coefficients, (squares,), *_ = np.linalg.lstsq(x, lg_cycles / spread)
    freedom, root = len(STRESS) - degree - 1, np.sqrt(x_at @ np.linalg.inv(x.T @ x) @ x_at)
    factor = root * stats.nct.ppf(0.95, freedom, stats.norm.ppf(0.9) * spread_at / root)
    return x_at @ coefficients - np.sqrt(squares / freedom) * factor


def test_a_bend_is_bounded_by_the_parabola():
    lg_cycles = 9.3 - 2 * np.log10(STRESS - 240) + 0.1 * SCORES
    assert bound(curves(STRESS, lg_cycles), 350)[0] == pytest.approx(weighted_bound(lg_cycles, 350, 2, 1), abs=1e-7)


def test_a_scatter_that_widens_is_bounded_by_weighted_least_squares():
    lg_cycles = 6.4 - 8 * np.log10(STRESS / 280) + 0.03 * SCORES * 8 ** (np.log(450 / STRESS) / np.log(450 / 280))
    assert bound(curves(STRESS, lg_cycles), 280)[0] == pytest.approx(weighted_bound(lg_cycles, 280, 2, 6), abs=1e-7)


def test_between_two_levels_only_the_higher_ones_bound_holds():
    found = curves(np.repeat([280, 450], 4), np.repeat([6.4, 4.7], 4) + 0.1 * SCORES[:8])
    at_lower, between, at_higher, above = bound(found, 280, 300, 450, 470)
    assert (between, above) == (at_higher, -np.inf)
    assert at_lower > 5.7
    assert found.lower_strength(5.5, 0.9, 0.95) == pytest.approx(280, rel=0.004)


def test_a_runout_stopped_at_once_changes_nothing_and_a_long_one_is_not_taken_for_a_failure():
    lg_cycles, failed = 6.4 - 8 * np.log10(STRESS / 280) + 0.1 * SCORES, [True] * 16 + [False]
    early = curves([*STRESS, 320], [*lg_cycles, 1], failed)
    assert bound(early, 300, 400) == pytest.approx(bound(curves(STRESS, lg_cycles), 300, 400))
    censored, broken = (curves([*STRESS, 320], [*lg_cycles, 5.8], flags) for flags in (failed, None))
    assert bound(censored, 320) > bound(broken, 320)


def test_sums_per_level_give_the_bound_of_their_specimens():
    lg_cycles = 6.4 - 8 * np.log10(STRESS / 280) + 0.1 * SCORES
    levels = [
        LevelSums(stress=stress, count=4, sum_lg_cycles=lives.sum(), sum_lg_cycles_squared=lives @ lives)
        for stress, lives in zip(STRESS[::4], lg_cycles.reshape(4, 4), strict=True)
    ]
    grouped = PlausibleCurves.of(weighted_points(Sums.of_levels(levels)))
    assert bound(grouped, 300, 400) == pytest.approx(bound(curves(STRESS, lg_cycles), 300, 400))


@pytest.mark.parametrize("seed", range(5))
def test_the_strength_is_where_the_bound_of_life_meets_the_life(seed):
    lg_cycles = 6.4 - 8 * np.log10(STRESS / 280) + np.random.default_rng(seed).normal(0, 0.15, 16)
    found = curves(STRESS, np.minimum(lg_cycles, 6.4), lg_cycles < 6.4)
    assert bound(found, found.lower_strength(5.1, 0.9, 0.95))[0] == pytest.approx(5.1, abs=1e-4)


def test_a_very_large_sample_has_its_bound_at_the_true_quantile():
    rng = np.random.default_rng(1)
    stress = rng.uniform(280, 450, 20_000)
    found = curves(stress, 6.4 - 8 * np.log10(stress / 280) + rng.normal(0, 0.15, len(stress)))
    assert bound(found, 350)[0] == pytest.approx(stats.norm.ppf(0.1, 6.4 - 8 * np.log10(350 / 280), 0.15), abs=0.012)
