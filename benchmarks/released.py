"""This checkout timed beside version 0.1.0, which git writes out for the run. Both use the same libraries."""

import io
import json
import subprocess
import sys
import zipfile

import numpy as np

from benchmarks.processes import ONE_PDF, ROOT, STEEL, compile_package, side_by_side, simulated_spec

COMMIT = "7a6a49d"
_RUN = "import sys; sys.path.insert(0, sys.argv.pop(1)); from fatigue_report.cli import run; run()"


def _commands(folder):
    """Ours, and that of 0.1.0."""
    if not (checkout := folder / COMMIT).exists():
        files = subprocess.run(["git", "archive", "--format=zip", COMMIT], cwd=ROOT, check=True, stdout=subprocess.PIPE)
        zipfile.ZipFile(io.BytesIO(files.stdout)).extractall(checkout)
        compile_package(checkout)
    return [[sys.executable, "-c", _RUN, root] for root in (ROOT, checkout)]


def _likelihoods(command):
    """Of every model of every series: the time may not be gained by fitting less, or worse."""
    results = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return {(one["id"], fit["model"]): fit["log_likelihood"] for one in results["series"] for fit in one["ranking"]}


def analyze(folder):
    sample, spec = (simulated_spec(folder, series, 12) for series in (5, 50))
    ours, theirs = (_likelihoods([*command, "analyze", sample]) for command in _commands(folder))
    np.testing.assert_allclose([ours[key] for key in theirs], list(theirs.values()), atol=1e-3)
    return side_by_side(*([*command, "analyze", spec] for command in _commands(folder)), repeats=1, warm_up=False)


def _builds(folder):
    """Of the example as 0.1.0 had it."""
    spec = folder / COMMIT / STEEL.relative_to(ROOT)
    return [[*command, "build", spec, "-o", folder / "built"] for command in _commands(folder)]


def default_build(folder):
    return side_by_side(*_builds(folder))


def protocol(folder):
    ours, theirs = _builds(folder)
    return side_by_side([*ours, *ONE_PDF, "--form", "protocol"], [*theirs, *ONE_PDF])
