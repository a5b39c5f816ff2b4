"""Rainflow counting timed beside pyLife's compiled four-point counter: `python -m benchmarks.counting`."""

import time
import tracemalloc

import numpy as np

from fatigue_report.reading.histories.rainflow import count_cycles

POINTS = 5_000_000
REPEATS = 3
TARGET = 2


def _swing(points):
    return np.resize([1.0, -1.0], points)


HISTORIES = {
    "white noise": lambda points, rng: rng.normal(size=points),
    "smooth noise": lambda points, rng: np.convolve(rng.normal(size=points), np.hanning(21), "same"),
    "constant amplitude": lambda points, rng: _swing(points),
    "beats of 2,000 points": lambda points, rng: _swing(points) * (1.1 + np.sin(np.arange(points) * np.pi / 1000.3)),
    "one nest of loops": lambda points, rng: _swing(points) * (1 + np.abs(np.linspace(-100, 100.1, points))),
}


def history(kind, points=POINTS):
    """It starts and ends at its largest peak, so that both programs count the same cycles."""
    values = HISTORIES[kind](points - 1, np.random.default_rng(1))
    values = np.roll(values, -values.argmax())
    return np.append(values, values[0])


def _pylife(values):
    from pylife.stress import rainflow

    return rainflow.FourPointDetector(recorder=rainflow.LoopValueRecorder()).process(values).recorder


def _seconds(work, values):
    """The least CPU time of several runs."""
    taken = []
    for _ in range(REPEATS):
        start = time.process_time()
        work(values)
        taken.append(time.process_time() - start)
    return min(taken)


def _megabytes(values):
    tracemalloc.start()
    count_cycles(values)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def times(kind):
    """Ours and pyLife's. Raises if the ranges differ; pyLife leaves the largest cycle open."""
    values = history(kind)
    theirs = _pylife(values)
    ranges = np.sort(np.abs(np.subtract(theirs.values_to, theirs.values_from)))
    np.testing.assert_allclose(np.sort(count_cycles(values).ranges)[:-1], ranges)
    return _seconds(count_cycles, values), _seconds(_pylife, values)


def growth(kind):
    """How many times the time and the memory grow with ten times the points."""
    large, small = history(kind), history(kind, POINTS // 10)
    return _seconds(count_cycles, large) / _seconds(count_cycles, small), _megabytes(large) / _megabytes(small)


def main():
    print("| history | ours | pyLife | ratio | time at 10× the points | memory |\n|---|---|---|---|---|---|")
    for kind in HISTORIES:
        (ours, theirs), (slower, larger) = times(kind), growth(kind)
        print(
            f"| {kind} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} | {slower:.1f}× | {larger:.1f}× |",
            flush=True,
        )


if __name__ == "__main__":
    main()
