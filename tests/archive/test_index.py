"""index.html in Chromium, opened from the disk. A page of the test's own works it through frames."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import unquote

import pytest

import fatigue_report
from fatigue_report.archive import adding
from fatigue_report.report.formats.order import Order
from tests.verification.samples import stored, write_spec

HOSTILE = '"><img src=x onerror=alert(1)></td></table><script>x</script>'
FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--dump-dom"),
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on PATH")
    folder = tmp_path_factory.mktemp("index")
    archive, inputs = folder / "archive", folder / "inputs"
    first = write_spec(inputs, "FT-9", material="Сталь 40Х", date="2025-12-31", limit=95)
    adding.add(archive, fatigue_report.load(first), Order(("uk",), ("html",)))
    stored(archive, write_spec(inputs, "FT-10", material="Сталь 9", date="2026-02-01", limit=260.5))
    amends = 'amends = { number = "FT-9", reason = "A corrected limit" }'
    stored(archive, write_spec(inputs, "FT-100", material="Титан", date="2026-01-15", limit=120, report=amends))
    stored(archive, write_spec(inputs, HOSTILE, material=HOSTILE * 3, date="2024-01-01", limit=200))
    page = shutil.copy(Path(__file__).with_name("index_driver.html"), folder)
    command = [chromium, *FLAGS, f"--user-data-dir={folder / 'profile'}", Path(page).as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    return SimpleNamespace(archive=archive, **json.loads(html.unescape(re.search(r"<output>(.*)</output>", dom)[1])))


def test_the_catalogue_is_bilingual_and_starts_with_the_newest(browser):
    assert "Архів протоколів" in browser.heading
    assert "Archive of fatigue test reports" in browser.heading
    assert browser.start == ["FT-10", "FT-100", "FT-9", HOSTILE]


def test_each_column_sorts_both_ways_with_numbers_by_their_value(browser):
    rising = {
        "number": [HOSTILE, "FT-9", "FT-10", "FT-100"],
        "date": [HOSTILE, "FT-9", "FT-100", "FT-10"],
        "material": [HOSTILE, "FT-10", "FT-9", "FT-100"],
        "limit": ["FT-9", "FT-100", HOSTILE, "FT-10"],
    }
    assert browser.sorted == {name: [order, order[::-1]] for name, order in rising.items()}


def test_search_finds_by_material_number_date_and_limit(browser):
    assert browser.found == {
        "сталь 40x": ["FT-9"],
        "ft-100 титан": ["FT-100"],
        "2026-02": ["FT-10"],
        "31.12.2025": ["FT-9"],
        "260.5": ["FT-10"],
        "brass": [],
    }


def test_superseded_reports_can_be_hidden(browser):
    assert sorted(browser.current) == sorted(["FT-10", "FT-100", HOSTILE])


def test_without_javascript_every_row_is_read_and_no_dead_control_is_shown(browser):
    assert (browser.plain, browser.plain_tools) == (browser.start, False)


def test_users_text_stays_text_and_nothing_runs_off_a_phones_screen(browser):
    assert browser.foreign_elements == 0
    assert browser.phone_overflow == 0


def test_every_link_leads_to_a_file_of_the_archive(browser):
    files = [browser.archive / unquote(link) for link in browser.links if not link.startswith("#")]
    assert (len(files), all(file.is_file() for file in files)) == (9, True)
