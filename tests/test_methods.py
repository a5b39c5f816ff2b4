"""The public functions, each against a figure from its paper."""

import inspect

import pytest
from pytest import approx

import fatigue_report
from fatigue_report import methods
from tests.published import SIX, example


def columns(name):
    return zip(*((one.stress, one.cycles) for one in example(name).specimens), strict=True)


def test_the_public_names_are_these():
    assert set(dir(fatigue_report)) == {
        *("load", "analyze", "build", "compare", "Study", "Results", "__version__"),
        *("FatigueReportError", "InputError", "OperationError"),
    }
    assert all(inspect.getdoc(getattr(methods, name)) for name in methods.__all__)


def test_a_curve_is_fitted_by_either_regression():
    stress, cycles = columns(SIX[0])
    assert methods.fit_curve(stress, cycles, method="stress_on_life").curve.parameters["m"] == approx(18.08, abs=0.02)
    knees = methods.compare_regressions(stress, cycles, endurance_limit=250).knee_cycles
    assert knees["stress_on_life"].value == approx(10**6.40, rel=0.03)


def test_runouts_switch_the_default_to_likelihood():
    stress, cycles = columns(SIX[0])
    assert methods.fit_curve(stress, cycles).log_likelihood is None
    assert methods.fit_curve([*stress, 255], [*cycles, 1e7], [True] * 15 + [False]).count == 16


def test_level_sums_are_fitted():
    levels = [tuple(level.model_dump().values()) for level in example("steel-30khgsa").levels]
    assert methods.fit_level_sums(levels).curve.parameters == approx({"m": 9.518724, "C": 31.212376}, abs=1e-5)


def test_the_shifted_curve_and_the_individual_limits():
    stress, cycles = columns("steel-18kh2n4va")
    fit = methods.fit_curve(stress, cycles, model="weibull_shifted", method="stress_on_life", shift=125)
    assert fit.curve.parameters == approx({"m": 3.8, "A": 125, "C": 13.6}, abs=0.05)
    assert methods.individual_limits(stress, cycles, fit.curve, endurance_limit=200).sd == approx(12.7, abs=0.1)


def test_a_published_curve_is_converted_and_ramped():
    converted = methods.convert(
        methods.curve("power", m=16.26, C=45.28), "weibull", endurance_limit=250, upper_stress=300.07
    )
    assert converted.curve.parameters == approx({"m": 0.6190, "C": 6.4779}, abs=1.5e-4)
    weibull = methods.curve("weibull", m=2.1137, C=8.5872, endurance_limit=250)
    assert methods.fracture_stress(weibull, rate=1e-4, endurance_limit=250) == approx(292.82, abs=0.01)


def test_a_staircase_from_plain_lists():
    # Failures are the rarer outcome: one at 280 MPa and two at 300, so the mean is 280 + 20·(2/3 − 1/2).
    stress, failed = [260, 280, 300, 280, 300, 280, 260], [False, False, True, False, True, True, False]
    assert methods.dixon_mood(stress, failed).mean == approx(280 + 20 / 6)
    assert 260 < methods.fit_probit(stress, failed).mean < 300


@pytest.mark.parametrize(
    "call",
    [
        lambda: methods.curve("power", K=36, C=13),
        lambda: methods.fit_curve([300, 250], [1e5, 1e6], model="linear"),
        lambda: methods.fit_curve([300, 250], [1e5, 1e6], method="ols"),
        lambda: methods.fit_curve([300, 250], [1e5, -1]),
        lambda: methods.fit_curve([300, 250], [1e5, 1e6], ["failure", "runout"]),
        lambda: methods.prot([1e-4, -1e-4], [300, 280]),
        lambda: methods.equivalent_amplitude(180, 100, "goodman"),
        lambda: methods.fit_walker([300, 250], [1e5, 1e6], [0, 10], measure="maximum"),
        lambda: methods.fit_fixed_slope([300, 250], [1e5, 1e6], m=0),
        lambda: methods.count_cycles([1, float("nan")]),
        lambda: methods.spectrum_life([200], [10], methods.curve("exponential", K=36, C=13)),
        lambda: methods.locati([(250, 1e5)], m=-3, knee_cycles=1e6),
        lambda: methods.fracture_stress(methods.curve("power", m=9, C=28), rate=0, endurance_limit=250),
    ],
)
def test_a_wrong_argument_is_refused(call):
    with pytest.raises(ValueError, match=r"must|take"):
        call()


def test_a_history_is_counted_corrected_for_its_means_and_summed():
    cycles = methods.count_cycles([280, -80])
    amplitude = methods.equivalent_amplitude(cycles.ranges / 2, cycles.means, "goodman", tensile_strength=700)
    found = methods.spectrum_life(amplitude, 1, methods.curve("power", m=5, C=17))
    assert found.life_blocks["elementary"] == approx(1e17 / 210**5)
