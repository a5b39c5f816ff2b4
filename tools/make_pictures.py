"""Takes the manual's pictures of the workbench, in Chromium: `python -m tools.make_pictures`."""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.workbench import browser
from tests.workbench.browser import box, drop, press

DOCS = Path(__file__).parent.parent / "docs"
WIDTH = 1280


def save(page, name, height):
    page.set_viewport_size({"width": WIDTH, "height": height})
    page.mouse.move(0, 0)
    page.wait_for_timeout(1500)
    page.evaluate("scrollTo(0, 0)")
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(DOCS / name, optimize=True)


def quick_start(page):
    drop(page, "журнал.csv", browser.LOG.encode())
    press(page.locator(".refused"), "Напруження фактичне")
    page.get_by_label("Читати D10").fill("462,3")
    save(page, "pictures/log.uk.png", 820)
    page.keyboard.press("Enter")
    press(page, "Далі: Реквізити")
    particulars = list(browser.PARTICULARS.items())
    browser.fill_in(page, dict(particulars[:-6]))
    expect(page.frame_locator("#preview").locator("body")).to_contain_text("Тип і номер машини")
    save(page, "pictures/particulars.uk.png", 640)
    browser.fill_in(page, dict(particulars[-6:]))
    browser.choose_and_sign(page)
    press(page.locator("#series-1-requirements"), "Додати")
    box(page, "Що нормовано").select_option("life")
    browser.fill_in(page, {"Напруження або категорія": "320", "Число циклів": "100 000", "Документ": "Умовна вимога"})
    press(page, "Далі: Протокол")
    page.wait_for_url("**/report/**")
    expect(page.frame_locator("#preview").locator("body")).to_contain_text("Умовна сталь")
    save(page, "pictures/report.uk.png", 680)
    press(page, "Далі: Видання")
    press(page, "Видати протокол")
    page.get_by_label("Що змінюється").fill("Зразок 6 мав подряпину")
    save(page, "pictures/record.uk.png", 760)
    press(page, "Почати зміну")
    browser.exclude(page, 8, "Подряпина в робочій частині")
    save(page, "pictures/exclusion.uk.png", 800)


def readme(page):
    rows = (line.replace("4б2", "462").replace(",", ".").split(";") for line in browser.LOG.splitlines()[2:])
    lines = (f"{name};{stress};{life};{'run-out' if 'не' in end else 'failed'}" for name, stress, _, life, end in rows)
    head = ["Fatigue test log (simulated)", "No.;Stress amplitude, MPa;Cycles, thousands;Result"]
    drop(page, "batch-7.csv", "\n".join([*head, *lines]).encode())
    page.locator(".plot [data-row='8']").click()
    page.get_by_label("Reason to exclude").fill("A scratch in the gauge section")
    press(page, "Exclude")
    page.get_by_role("link", name="Close").click()
    save(page, "workbench.png", 640)


def main():
    expect.set_options(timeout=120_000)
    with sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=shutil.which("chromium"), args=browser.FLAGS)
        for language, walk in (("en", readme), ("uk", quick_start)):
            with tempfile.TemporaryDirectory() as folder, browser.served(folder) as (_, address):
                page = chromium.new_page(viewport={"width": WIDTH, "height": 800})
                page.set_default_timeout(120_000)
                page.goto(f"{address}?language={language}")
                walk(page)


if __name__ == "__main__":
    main()
