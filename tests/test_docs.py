"""The manual's examples run, its links lead somewhere, and its figures are the program's."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests import validation_tables
from tests.published import INPUTS

ROOT = INPUTS.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUN = ["README.md", "tutorial.md", "quick-start.uk.md", "command-line.md", "python.md", "templates.md", "results.md"]


def blocks(page):
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if page.name in RUN], ids=lambda page: page.name)
def test_the_examples_run_in_their_order(page, cli, tmp_path, monkeypatch, request):
    """A block with a name after its language is a file to save; `sh` and `python` blocks are run."""
    shutil.copytree(INPUTS, tmp_path / "inputs")
    monkeypatch.chdir(tmp_path)
    ran = 0
    for language, name, text in blocks(page):
        if name:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, {})
            ran += 1
        elif language == "sh":
            for command in (line for line in text.splitlines() if line.startswith("fatigue-report ")):
                run = cli(*shlex.split(command, comments=True)[1:])
                if "Pango" in run.err:
                    request.getfixturevalue("pango")
                assert run.status == 0, (command, run.out, run.err)
                ran += 1
    assert ran


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8"))):
        if target.startswith("https:"):
            continue
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("table", validation_tables.TABLES)
def test_the_validation_tables_are_what_the_program_computes(table):
    assert table() in (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
