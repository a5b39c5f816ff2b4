"""The project works from its distributions, away from the checkout."""

import os
import subprocess
import sys
import zipfile

from tests import pages
from tests.published import INPUTS

ROOT = INPUTS.parent


def run(*arguments, **options):
    done = subprocess.run([str(part) for part in arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_init_and_build_work_from_a_wheel_made_from_the_sdist(tmp_path, request):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    templates = {path.relative_to(ROOT).as_posix() for path in (ROOT / "templates").rglob("*") if path.is_file()}
    assert {f"fatigue_report/{name}" for name in templates} <= set(zipfile.ZipFile(wheel).namelist())

    # The libraries are this environment's; the project is the wheel's, which comes first on the path.
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", tmp_path / "site", wheel)
    away = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path / "site")}}
    found = run(sys.executable, "-c", "from fatigue_report.resources import TEMPLATES; print(TEMPLATES)", **away)
    assert found.strip() == str(tmp_path / "site" / "fatigue_report" / "templates")
    run(sys.executable, "-m", "fatigue_report", "init", "work", **away)
    request.getfixturevalue("pango")
    run(sys.executable, "-m", "fatigue_report", "build", "work/report.toml", "--lang", "uk", "--format", "pdf", **away)
    assert "Протокол випробувань" in pages.pdf_pages(tmp_path / "report.uk.pdf")[0]
