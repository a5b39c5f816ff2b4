from pathlib import Path

import pytest

from fatigue_report import OperationError
from fatigue_report.files import write_files
from tests.verification.samples import snapshot

EARLIER = {"a.html": b"earlier a", "c.xlsx": b"earlier c", "d.json": b"earlier d"}
NEW = {"a.html": b"a", "b.pdf": b"b", "c.xlsx": b"c", "d.json": b"d"}


def refusing(monkeypatch, error, refuses):
    """As Windows does for a file that another program holds open."""
    replace, calls = Path.replace, []

    def held(source, target):
        calls.append(target.name)
        if refuses(calls):
            raise error
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)


@pytest.mark.parametrize("name", NEW)
def test_a_file_held_open_leaves_the_folder_as_it_was(tmp_path, monkeypatch, name):
    write_files(tmp_path, EARLIER)
    refusing(monkeypatch, PermissionError(13, "Access is denied"), lambda calls: calls[-1] == name)
    with pytest.raises(OperationError, match=f"{name}.*No earlier file was changed"):
        write_files(tmp_path, NEW)
    assert snapshot(tmp_path) == EARLIER


def test_an_interruption_between_two_files_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    write_files(tmp_path, EARLIER)
    refusing(monkeypatch, KeyboardInterrupt, lambda calls: len(calls) == 3)
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, NEW)
    assert snapshot(tmp_path) == EARLIER


def test_what_cannot_be_put_back_is_kept_and_named(tmp_path, monkeypatch):
    write_files(tmp_path, EARLIER)
    refusing(monkeypatch, PermissionError(13, "Access is denied"), lambda calls: len(calls) > 1)
    with pytest.raises(OperationError, match="new files beside earlier ones") as caught:
        write_files(tmp_path, NEW)
    assert Path(caught.value.problems[1].values["copy"]).read_bytes() == b"earlier a"
