import numpy as np
import pytest

from fatigue_report.analysis.basis.stress_cycle import MeanStressRule, mean_per_amplitude, measure_factor

RULES = [
    MeanStressRule("goodman", 700),
    MeanStressRule("gerber", 700),
    MeanStressRule("swt"),
    MeanStressRule("walker", 0.65),
    MeanStressRule("linear", 0.3),
]


def test_a_cycle_from_20_to_200_converts_between_its_measures():
    sizes = {"amplitude": 90, "range": 180, "maximum": 200}
    for measure, size in sizes.items():
        for to, expected in sizes.items():
            assert size * measure_factor(measure, to, 0.1) == pytest.approx(expected)


def test_a_cycle_in_compression_is_known_by_its_deeper_peak():
    assert 200 * measure_factor("maximum", "range", -200 / -20) == pytest.approx(180)


@pytest.mark.parametrize("measure, ratio", [("maximum", None), ("maximum", 1), (None, -1)])
def test_a_measure_that_does_not_fix_the_cycle_is_not_converted(measure, ratio):
    assert measure_factor(measure, "range", ratio) is None


def test_the_rules_give_the_values_of_fatpack_and_fatpy():
    found = [float(rule.equivalent(180, 100)) for rule in RULES]
    assert found == pytest.approx([210, 183.75, 224.499, 210.103, 210], abs=1e-3)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_a_conversion_to_another_ratio_keeps_the_equivalent_amplitude(rule):
    rng = np.random.default_rng(1)
    for ratio, to in rng.uniform(-3, 0.6, (50, 2)):
        amplitude = rng.uniform(20, 150, 5)
        moved = rule.convert(amplitude, ratio, to)
        before = rule.equivalent(amplitude, amplitude * mean_per_amplitude(ratio))
        assert rule.equivalent(moved, moved * mean_per_amplitude(to)) == pytest.approx(before)


def test_a_mean_at_the_tensile_strength_leaves_no_amplitude_and_compression_does_no_damage():
    assert MeanStressRule("goodman", 700).equivalent(10, 700) == np.inf
    assert MeanStressRule("goodman", 700).equivalent(10, -300) == 10
    assert MeanStressRule("swt").equivalent(10, -300) == 0
