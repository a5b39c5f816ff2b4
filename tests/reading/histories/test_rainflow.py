"""Counting, against the `rainflow` package."""

import numpy as np
import pytest
import rainflow
from pytest import approx

from fatigue_report.reading.histories.classes import MOST_CLASSES, carried
from fatigue_report.reading.histories.rainflow import count_cycles


def tally(ranges, means, counts):
    pairs, index = np.unique(np.round(np.column_stack([ranges, means]), 8), axis=0, return_inverse=True)
    return np.column_stack([pairs, np.bincount(index.ravel(), counts)])


def oracle(history):
    """From the largest peak to itself its half cycles pair up."""
    top = np.argmax(history)
    found = np.array(list(rainflow.extract_cycles([*history[top:], *history[: top + 1]])))
    return tally(*found[:, :3].T)


def swinging(envelope):
    return np.resize([1, -1], len(envelope)) * envelope


def envelope(rng, size, knots):
    return np.interp(np.arange(size), np.sort(rng.uniform(0, size, knots)), rng.uniform(1, 100, knots))


HISTORIES = {
    "noise": lambda rng, size: rng.normal(size=size),
    "ties": lambda rng, size: rng.integers(-3, 4, size).astype(float),
    "walk": lambda rng, size: np.cumsum(rng.normal(size=size)),
    "blocks": lambda rng, size: swinging(np.repeat(rng.integers(1, 9, size // 50), 50)),
    "nests": lambda rng, size: swinging(envelope(rng, size, 12)),
    "drifting nests": lambda rng, size: swinging(envelope(rng, size, 9)) + envelope(rng, size, 5) / 4,
    "nests with ties": lambda rng, size: np.round(swinging(envelope(rng, size, 12)), 1),
    "struck and dying away": lambda rng, size: swinging(
        np.outer(rng.uniform(1, 9, 5), 0.99 ** np.arange(size // 5)).ravel()
    ),
}


@pytest.mark.parametrize("kind", HISTORIES)
def test_the_counts_equal_those_of_the_rainflow_package(kind):
    rng = np.random.default_rng(1)
    for size in (*rng.integers(150, 1000, 12), *([70_001] if kind in ("ties", "nests") else [])):
        history = HISTORIES[kind](rng, size)
        cycles = count_cycles(history)
        np.testing.assert_allclose(
            tally(cycles.ranges, cycles.means, np.ones(len(cycles.peaks))), oracle(history), atol=1e-7
        )


def test_where_a_repeating_history_starts_does_not_matter():
    history = np.random.default_rng(2).normal(size=500)
    assert sorted(count_cycles(np.roll(history, 123)).ranges) == sorted(count_cycles(history).ranges)


def test_the_repeating_history_of_astm_e1049_has_the_ranges_3_4_7_and_9():
    assert sorted(count_cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2]).ranges) == [3, 4, 7, 9]


@pytest.mark.parametrize(
    "history, ranges", [([], []), ([5], []), ([5, 5, 5], []), ([0, 3], [3]), ([0, 1, 2, 2, 3], [3])]
)
def test_the_shortest_histories(history, ranges):
    assert count_cycles(history).ranges.tolist() == ranges


@pytest.mark.parametrize("keep_means", [False, True])
def test_classes_keep_the_count_the_largest_cycle_and_the_damage(keep_means):
    cycles = count_cycles(np.random.default_rng(3).normal(30, 80, 200_000))
    counted = carried(cycles, points=200_000, file=None, keep_means=keep_means)
    ranges, counts = np.array(counted.ranges), np.array(counted.counts)
    assert len(ranges) <= MOST_CLASSES < counts.sum() == len(cycles.ranges)
    assert ranges[0] == approx(cycles.ranges.max())
    for m in (3, 12):
        assert counts @ ranges**m == approx(np.sum(cycles.ranges**m), rel=3e-3 if keep_means else 1e-5)
    if keep_means:
        goodman = ranges / (1 - np.array(counted.means) / 900)
        assert counts @ goodman**5 == approx(np.sum((cycles.ranges / (1 - cycles.means / 900)) ** 5), rel=1e-3)
