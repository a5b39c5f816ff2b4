import os
import subprocess
import sys
import time
from functools import partial

import pytest

from fatigue_report import progress, workers
from tests.published import INPUTS
from tests.verification.samples import snapshot

COMMAND = """
import sys
from fatigue_report import cli, workers
workers._LEAST_WORK = dict(fork=0, spawn=0)
method = sys.argv.pop(1)
workers._start_method = lambda: method
cli.run()
"""


def process_of(_):
    return os.getpid()


def test_a_library_caller_starts_no_process():
    assert set(workers.spread(process_of, range(4), seconds=1e6)) == {os.getpid()}


def test_little_work_stays_in_this_process():
    with workers.allowed(2):
        assert set(workers.spread(process_of, range(4), seconds=0.01)) == {os.getpid()}


@pytest.mark.parametrize("method", ["spawn", *["fork"] * (sys.platform == "linux")])
def test_workers_write_the_same_bytes_as_one_process(cli, tmp_path, method):
    arguments = ["build", INPUTS / "planning.toml", "--format", "html", "-o"]
    assert cli(*arguments, tmp_path / "alone").status == 0
    command = [sys.executable, "-c", COMMAND, method, *arguments, tmp_path / "spread", "--jobs", "2"]
    subprocess.run(command, check=True)
    assert snapshot(tmp_path / "spread") == snapshot(tmp_path / "alone")


class Cached:
    """As results are: using them adds to them."""

    def __reduce__(self):
        time.sleep(0.1)
        return dict, (dict(vars(self)),)


def use(shared, _):
    if isinstance(shared, Cached):
        shared.cache = "filled"
    return shared


def test_a_worker_gets_its_work_as_it_was_before_this_process_began_its_own():
    with workers.allowed(2):
        assert list(workers.spread(partial(use, Cached()), range(2), seconds=1e6))[1] == {}


def test_a_pdf_laid_out_by_a_helper_has_the_same_bytes(built, pango, tmp_path):
    arguments = ["build", built.spec, "-o", tmp_path, "--lang", "en", "--format", "pdf", "--jobs", "2"]
    subprocess.run([sys.executable, "-m", "fatigue_report", *arguments], check=True, capture_output=True)
    assert (tmp_path / built.pdf.name).read_bytes() == built.content


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_no_worker_outlives_a_killed_command():
    script = """if True:
        import os, time
        from fatigue_report import workers
        def work(first):
            time.sleep(600) if first else print(flush=True)
        with workers.allowed(2):
            list(workers.spread(work, [True, False], seconds=9))"""
    process = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE)
    process.stdout.readline()
    process.kill()
    # The pipe closes only when the worker has gone too.
    assert process.communicate(timeout=60)[0] == b""


def test_progress_reaches_only_the_listener_of_its_block():
    heard = []
    with progress.reported_to(lambda *step: heard.append(step)):
        assert list(progress.track("ab", "series", 2)) == ["a", "b"]
    list(progress.track("c", "files", 1))
    assert heard == [("series", 0, 2), ("series", 1, 2), ("series", 2, 2)]
