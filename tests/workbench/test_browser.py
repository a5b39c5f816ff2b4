"""In real Chromium, with clicks and typing alone."""

import filecmp
import shutil
import subprocess
import sys
import tomllib

import pytest

from fatigue_report.archive.audit import audit
from fatigue_report.report.compose import report_of
from fatigue_report.report.document import Renderer
from tests.pages import analysed
from tests.published import INPUTS
from tests.workbench import client
from tests.workbench.browser import FLAGS, LOG, PARTICULARS, box, choose_and_sign, drop, exclude, fill_in, press, served

playwright = pytest.importorskip("playwright.sync_api")
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on the PATH")
expect = playwright.expect
PATIENCE = 120_000


@pytest.fixture(scope="module")
def chromium():
    with playwright.sync_playwright() as driver:
        expect.set_options(timeout=PATIENCE)
        yield driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)


@pytest.fixture
def tabs(chromium):
    """Of a Ukrainian browser. Nothing may be fetched from anywhere but the workbench."""
    with chromium.new_context(locale="uk-UA", viewport={"width": 1280, "height": 800}) as context:
        context.set_default_timeout(PATIENCE)
        fetched = []
        context.on("request", lambda request: fetched.append(request.url))
        yield context
    assert [url for url in fetched if not url.startswith(("http://127.0.0.1:", "data:"))] == []


def issue(page):
    press(page.locator(".steps"), "Видання")
    press(page, "Видати протокол")
    expect(page.locator("#job progress")).to_be_visible()
    expect(page.get_by_text("Протокол видано й додано до архіву")).to_be_visible()


def test_from_a_dropped_log_to_a_protocol_its_amendment_and_their_comparison(tabs, tmp_path):
    folder, page, log, errors = tmp_path / "work", tabs.new_page(), LOG.encode("cp1251"), []
    page.on("pageerror", lambda error: errors.append(error))
    with served(folder) as (process, address):
        page.goto(address)
        drop(page, "журнал.csv", log)
        press(page.locator(".refused"), "Напруження фактичне")
        page.get_by_label("Читати D10").fill("462,3")
        page.keyboard.press("Enter")
        expect(page.locator(".plot .point")).to_have_count(14)

        press(page, "Далі: Реквізити")
        fill_in(page, PARTICULARS)
        choose_and_sign(page)
        expect(page.get_by_text("Усі потрібні реквізити заповнено")).to_be_visible()
        press(page, "Далі: Протокол")
        expect(page.frame_locator("#preview").locator("body")).to_contain_text("Умовна сталь")
        issue(page)
        for kind in ("DOCX", "PDF"):
            with page.expect_download() as download:
                press(page, kind)
            download.value.save_as(tmp_path / f"issued.{kind}")

        page.get_by_label("Що змінюється").fill("Зразок 6 мав подряпину")
        press(page, "Почати зміну")
        exclude(page, 8, "Подряпина")
        press(page, "Вилучити")
        expect(page.locator("#row-8")).to_contain_text("вилучено")
        issue(page)

        press(page, "Архів")
        expect(page.locator("#records tr.superseded")).to_contain_text("14/26")
        for tick in page.get_by_role("checkbox", name="Порівняти").all():
            tick.check()
        press(page, "Порівняти позначені")
        expect(page.frame_locator("#preview").locator("h1")).to_contain_text("Порівняння")
        press(page, "Вийти")
        expect(page.get_by_text("Роботу завершено")).to_be_visible()
        assert process.wait(60) == 0

    assert errors == []
    assert (folder / "журнал.csv").read_bytes() == log
    assert (audit(folder / "archive").records, audit(folder / "archive").faults) == (2, [])
    # In a process of its own, like the workbench: the command runs BLAS on one thread, which sets the last digits.
    build = ["build", folder / "журнал.toml", "-o", tmp_path, "--lang", "uk", "--format", "docx"]
    subprocess.run([sys.executable, "-m", "fatigue_report", *build], check=True, cwd=INPUTS.parent)
    assert filecmp.cmp(tmp_path / "журнал.uk.docx", tmp_path / "issued.DOCX", shallow=False)
    assert (tmp_path / "issued.PDF").read_bytes().startswith(b"%PDF")


def test_the_page_follows_the_log_and_other_tabs_and_its_edits_outlive_it(tabs, tmp_path):
    def report():
        return tomllib.loads((tmp_path / "log.toml").read_text(encoding="utf-8"))["report"]

    (log := tmp_path / "log.csv").write_text(client.LOG)
    first, second = tabs.new_page(), tabs.new_page()
    with served(log) as (process, address):
        first.goto(address)
        first.get_by_role("link", name="Рядок 3").focus()
        first.keyboard.press("Enter")
        expect(first.get_by_label("Причина вилучення").first).to_be_focused()
        first.keyboard.type("Подряпина\n")
        expect(first.locator("#row-3")).to_contain_text("вилучено")
        first.keyboard.press("Escape")
        expect(first.get_by_role("link", name="Рядок 3")).to_be_focused()

        press(first, "Далі: Реквізити")
        preview = first.frame_locator("#preview").locator("body")
        expect(preview).to_contain_text("915 300")
        log.write_text(client.LOG + "7;280;1480200;failed\n")
        expect(preview).to_contain_text("1 480 200")

        second.route("**/stamp/**", lambda route: route.fulfill(status=200, json={"stamp": stale}))
        stale = first.locator("#page").get_attribute("data-stamp")
        second.goto(first.url)
        box(first, "Замовник").fill("Перший")
        expect(preview).to_contain_text("Перший")
        box(second, "Замовник").fill("Другий")
        expect(second.get_by_role("alert")).to_contain_text("Другий")
        expect(box(second, "Замовник")).to_have_value("Перший")
        assert report()["customer"] == "Перший"
        press(second, "Зберегти моє значення")
        expect(box(first, "Замовник")).to_have_value("Другий")
        expect(box(second, "Замовник")).to_have_value("Другий")

        second.unroute_all()
        box(second, "Місце випробувань").fill("Тут")
        second.close(run_before_unload=True)
        expect(box(first, "Місце випробувань")).to_have_value("Тут")
        process.kill()
        expect(first.get_by_role("alert")).to_contain_text("Програма не відповідає")
    assert report() == {"form": "protocol", "customer": "Другий", "place": "Тут"}


@pytest.mark.parametrize("name", ["simulated-final", "simulated-curved"])
def test_on_a_phone_a_reports_answer_specimens_and_conclusion_need_no_scrolling_aside(tabs, name):
    page = tabs.new_page()
    page.set_viewport_size({"width": 390, "height": 800})
    page.set_content(Renderer(report_of(analysed(name)), "uk+en").markup())
    parts = page.locator("html, .facts, .specimens, .table:has(.conforms)")
    assert set(parts.evaluate_all("all => all.map(one => one.scrollWidth - one.clientWidth)")) == {0}
    assert parts.count() >= 4
