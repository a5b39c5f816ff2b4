"""Real processes that are killed, run out of room, or race each other."""

import itertools
import multiprocessing
import os
import shutil
import signal
import sys
from types import SimpleNamespace

import pytest

import fatigue_report
from fatigue_report.archive import adding
from fatigue_report.archive.audit import audit
from fatigue_report.errors import OperationError
from tests.verification.samples import NO_PAGES, snapshot, stored, write_spec

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
FORKED = multiprocessing.get_context("fork")
TOUCHES = {"open", "os.mkdir", "os.rename", "os.remove", "os.rmdir", "fcntl.flock"}


def in_processes(*works):
    """Their exit codes: 1 for a refusal, and minus the signal for a kill."""

    def run(work):
        try:
            work()
        except OperationError:
            os._exit(1)
        except BaseException:
            os._exit(99)
        os._exit(0)

    processes = [FORKED.Process(target=run, args=(work,)) for work in works]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    return [process.exitcode for process in processes]


def killed_at(moment, archive, study):
    """Adds, and dies just before its `moment`-th operation on a file of the archive."""

    def work():
        count = itertools.count()

        def hook(event, arguments):
            inside = isinstance(arguments[0], int) or str(archive) in str(arguments[0]) if event in TOUCHES else False
            if inside and next(count) == moment:
                os.kill(os.getpid(), signal.SIGKILL)

        sys.addaudithook(hook)
        adding.add(archive, study, NO_PAGES)

    return work


@pytest.fixture
def scene(tmp_path):
    """An archive of one record, and a study to add to it."""
    archive = tmp_path / "archive"
    record = stored(archive, write_spec(tmp_path / "first"))
    study = fatigue_report.load(write_spec(tmp_path / "second", "FT-2"))
    return SimpleNamespace(archive=archive, record=record, files=snapshot(record), study=study)


def test_a_kill_at_any_moment_leaves_whole_records_and_no_stuck_lock(scene, tmp_path):
    counts = []
    for moment in itertools.count():
        archive = shutil.copytree(scene.archive, tmp_path / f"killed-{moment}")
        if in_processes(killed_at(moment, archive, scene.study)) != [-signal.SIGKILL]:
            break
        found = audit(archive)
        counts.append(found.records)
        assert found.faults == []
        assert snapshot(archive / "records" / scene.record.name) == scene.files
        assert adding.add(archive, scene.study, NO_PAGES).new == (found.records == 1)
        assert vars(audit(archive)) == {"records": 2, "faults": [], "unlisted": []}
    assert (counts.count(1) > 15, counts.count(2) > 4) == (True, True)


def test_a_kill_while_the_archive_is_being_created_does_not_spoil_the_folder(scene, tmp_path):
    for moment in range(0, 18, 2):
        archive = tmp_path / f"new-{moment}"
        assert in_processes(killed_at(moment, archive, scene.study)) == [-signal.SIGKILL]
        assert adding.add(archive, scene.study, NO_PAGES).new
        assert vars(audit(archive)) == {"records": 1, "faults": [], "unlisted": []}


@pytest.mark.parametrize(("reaction", "code"), [(signal.SIG_IGN, 1), (signal.SIG_DFL, -signal.SIGXFSZ)])
def test_no_room_for_a_file_leaves_the_archive_as_it_was(scene, reaction, code):
    """The kernel cuts a file off in the middle, and then refuses the write or kills the writer."""
    before = snapshot(scene.archive)
    for room in (0, 100, 5000):

        def work(room=room):
            signal.signal(signal.SIGXFSZ, reaction)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
            adding.add(scene.archive, scene.study, NO_PAGES)

        assert in_processes(work) == [code]
        assert {name: data for name, data in snapshot(scene.archive).items() if ".staging" not in name} == before
    assert adding.add(scene.archive, scene.study, NO_PAGES).new
    assert not (scene.archive / ".staging").exists()


def test_no_room_for_the_index_stores_no_record(scene, tmp_path):
    for number in range(8):
        stored(scene.archive, write_spec(tmp_path / "more", str(number), material="Steel " * 300))
    before = snapshot(scene.archive)
    room = len(before["index.html"])
    assert max(map(len, scene.files.values())) < room

    def work():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        adding.add(scene.archive, scene.study, NO_PAGES)

    assert in_processes(work) == [1]
    assert snapshot(scene.archive) == before


def racing(archive, specs):
    start = FORKED.Barrier(len(specs))

    def work_on(study):
        return lambda: (start.wait(), adding.add(archive, study, NO_PAGES))

    return in_processes(*(work_on(fatigue_report.load(spec)) for spec in specs))


def test_additions_at_once_to_a_new_archive_are_all_stored_and_listed(tmp_path):
    specs = [write_spec(tmp_path / str(number), f"FT-{number % 6}") for number in range(8)]
    assert racing(tmp_path / "archive", specs) == [0] * 8
    assert vars(audit(tmp_path / "archive")) == {"records": 6, "faults": [], "unlisted": []}


def test_of_several_that_race_for_one_number_exactly_one_is_stored(tmp_path):
    specs = [write_spec(tmp_path / str(limit), limit=limit) for limit in range(240, 246)]
    assert sorted(racing(tmp_path / "archive", specs)) == [0, 1, 1, 1, 1, 1]
    assert vars(audit(tmp_path / "archive")) == {"records": 1, "faults": [], "unlisted": []}
