"""Whole commands timed beside their yardsticks, turn about, so that a busy machine slows both alike."""

import compileall
import os
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import simulated

ROOT = Path(__file__).parent.parent
INPUTS = ROOT / "inputs"
STEEL = INPUTS / "steel-45-type-1.toml"
BIN = Path(sys.executable).parent
OURS = BIN / "fatigue-report"
ONE_PDF = ("--lang", "en", "--format", "pdf")
_PLANS = {12: np.repeat([270, 285, 300, 330, 360, 400], 2), 30: simulated.LIMIT_PLANS[30]}

_IMPORT_PEER = "from pylife.materialdata import woehler"
_ELEMENTARY = f"""{_IMPORT_PEER}
import sys, pandas
table = pandas.read_csv(sys.argv[1]).rename(columns={{"stress": "load"}}).assign(fracture=True)
print(woehler.Elementary(table[["load", "cycles", "fracture"]].fatigue_data).analyze())
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def compile_package(root):
    """As pip does when it installs, so that no run is charged for it."""
    compileall.compile_dir(root / "fatigue_report", quiet=1)


def _cost(command):
    start = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"{command} ended with status {process.returncode}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def side_by_side(first, second, repeats=5, warm_up=True):
    """The median cost of each command."""
    rounds = [(_cost(first), _cost(second)) for _ in range(repeats + warm_up)][warm_up:]
    return [
        Cost(statistics.median(one.seconds for one in costs), statistics.median(one.megabytes for one in costs))
        for costs in zip(*rounds, strict=True)
    ]


def analyze():
    return side_by_side([OURS, "analyze", STEEL], [sys.executable, "-c", _ELEMENTARY, STEEL.with_suffix(".csv")])


def help_text():
    return side_by_side([OURS, "--help"], [sys.executable, "-c", _IMPORT_PEER])


def build(folder):
    _cost([OURS, "build", STEEL, "-o", folder, "--lang", "en", "--format", "html"])
    alone = [BIN / "weasyprint", folder / f"{STEEL.stem}.en.html", folder / "alone.pdf"]
    return side_by_side([OURS, "build", STEEL, "-o", folder, *ONE_PDF], alone, repeats=7)


def batch(folder, count=40):
    shutil.copy(STEEL.with_suffix(".csv"), folder)
    specs = [shutil.copy(STEEL, folder / f"spec-{number}.toml") for number in range(count)]
    command = [OURS, "build", *specs, "-o", folder / "batch", *ONE_PDF, "--jobs"]
    return side_by_side([*command, 2], [*command, 1], repeats=1, warm_up=False)


def simulated_spec(folder, series, specimens):
    """Series of a material with an endurance limit, so that they have run-outs and every model is fitted."""
    rng, lines = np.random.default_rng(1), ["format = 1"]
    for number in range(series):
        sample = simulated.BILINEAR.test(np.resize(_PLANS.get(specimens, _PLANS[30]), specimens), 1e7, rng)
        rows = zip(sample.stress, 10**sample.lg_cycles, np.where(sample.failed, "failure", "runout"), strict=True)
        table = folder / f"{series}-{specimens}-{number}.csv"
        table.write_text("stress,cycles,outcome\n" + "".join(f"{a:g},{b:.0f},{c}\n" for a, b, c in rows))
        lines += ["[[series]]", f'specimens = "{table.name}"']
    (spec := folder / f"{series}-{specimens}.toml").write_text("\n".join(lines))
    return spec


def _growth(folder, larger, smaller, *options):
    builds = (
        [OURS, "build", simulated_spec(folder, *size), "-o", folder, *ONE_PDF, *options] for size in (larger, smaller)
    )
    return side_by_side(*builds, repeats=1, warm_up=False)


def more_specimens(folder):
    return _growth(folder, (1, 100_000), (1, 10_000))


def more_series(folder):
    return _growth(folder, (40, 30), (4, 30))


def long_protocol(folder):
    return _growth(folder, (500, 12), (50, 12), "--form", "protocol")
