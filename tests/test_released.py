"""What was stored with a released format still opens. The stored files are the expected values."""

import json
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.published import INPUTS

RELEASED = Path(__file__).parent / "released"
# Zipped, so that no editor or checkout changes a byte of them.
ARCHIVES = sorted(RELEASED.glob("*/archive.zip"))


def each(name, paths):
    assert paths
    return pytest.mark.parametrize(name, paths, ids=lambda path: f"{path.relative_to(RELEASED).parts[0]}-{path.name}")


def unpacked(packed, folder):
    with ZipFile(packed) as archive:
        archive.extractall(folder / "archive")
    return folder / "archive"


def found(folder, pattern):
    paths = sorted(folder.glob(pattern))
    assert paths
    return paths


def assert_kept(stored, now, key="results"):
    """Later releases may add keys and findings, but keep every value."""
    if isinstance(stored, dict):
        for name in stored.keys() - {"findings"}:
            assert name in now, f"{key}.{name}"
            assert_kept(stored[name], now[name], f"{key}.{name}")
    elif isinstance(stored, list):
        assert len(now) == len(stored), key
        for index, pair in enumerate(zip(stored, now, strict=True)):
            assert_kept(*pair, f"{key}[{index}]")
    else:
        assert now == (pytest.approx(stored, rel=1e-5, abs=1e-8) if isinstance(stored, float) else stored), key


def assert_gives(cli, spec, results):
    done = cli("analyze", spec)
    assert done.status == 0, done.err
    assert_kept(json.loads(results.read_bytes()), json.loads(done.out))


@each("results", sorted(RELEASED.glob("*/specs/*.results.json")))
def test_a_stored_spec_gives_its_stored_results(cli, results):
    assert_gives(cli, results.with_name(results.name.replace(".results.json", ".toml")), results)


@each("packed", ARCHIVES)
def test_the_inputs_of_a_stored_record_give_its_results(cli, tmp_path, packed):
    for record in found(unpacked(packed, tmp_path), "records/*"):
        (spec,) = [path for path in record.glob("inputs/*.toml") if b"[[series]]" in path.read_bytes()]
        assert_gives(cli, spec, record / "results.json")


@each("packed", ARCHIVES)
@pytest.mark.parametrize("kind", ["html", "pdf"])
def test_a_stored_report_verifies_and_gives_back_its_data(cli, tmp_path, packed, kind):
    for report in found(unpacked(packed, tmp_path), f"records/*/*.{kind}"):
        done = cli("verify", report)
        assert done.status == 0, done.out + done.err
        assert cli("extract", report, "-o", tmp_path / report.name).status == 0
        (spec,) = found(tmp_path / report.name, "*.toml")
        assert_gives(cli, spec, report.with_name("results.json"))


@each("packed", ARCHIVES)
def test_a_stored_archive_is_whole_and_takes_a_new_record(cli, tmp_path, packed):
    archive = unpacked(packed, tmp_path)
    stored = [json.loads(path.read_bytes())["summary"]["number"] for path in found(archive, "records/*/manifest.json")]
    assert cli("archive", "verify", archive).status == 0
    added = cli("archive", "add", archive, INPUTS / "steel-45-type-1.toml", "--lang", "en", "--format", "html")
    assert added.status == 0, added.err
    assert cli("archive", "verify", archive).status == 0
    listed = cli("archive", "list", archive, "--csv").out
    assert all(number in listed for number in [*stored, "EXAMPLE-45-1"])
