"""A real workbench, started as a user starts it, and what a technician does on its pages in Ukrainian."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

from tests.published import INPUTS

# Simulated. Either column of stresses could be meant, and specimen 8 has a slip of the keyboard.
LOG = """Журнал випробувань на втому (умовні дані);;;;
№ зразка;Напруження задане, МПа;Напруження фактичне, МПа;Число циклів, тис.;Результат
1;380;382;71,4;зруйнувався
2;380;382;96,8;зруйнувався
3;380;382;58,2;зруйнувався
4;350;351;183,5;зруйнувався
5;350;351;241,0;зруйнувався
6;350;351;31,7;зруйнувався
7;350;351;152,9;зруйнувався
8;320;322;4б2,3;зруйнувався
9;320;322;688,1;зруйнувався
10;320;322;530,6;зруйнувався
11;300;301;1 904,0;зруйнувався
12;300;301;1 215,7;зруйнувався
13;280;281;10 000;не зруйнувався
14;280;281;10 000;не зруйнувався
"""
PARTICULARS = {
    "Номер протоколу": "14/26",
    "Дата видання": "18.12.2026",
    "Замовник": "Назва та адреса замовника",
    "Метод випробувань": "Методика лабораторії",
    "Місце випробувань": "За адресою лабораторії",
    "Дата отримання зразків": "02.11.2026",
    "Початок випробувань": "09.11.2026",
    "Завершення випробувань": "11.12.2026",
    "Відхилення від методу": "Немає",
    "Матеріал": "Умовна сталь",
    "Опис зразків": "14 зразків",
    "Стан під час отримання": "Без пошкоджень",
    "Плавка, партія": "7",
    "Термообробка": "Нормалізація",
    "Форма зразків": "Гладкі циліндричні",
    "Розміри зразків": "Ø 7,5 мм",
    "Коефіцієнт концентрації": "1",
    "Стан поверхні": "Полірована",
    "Границя міцності": "не визначали",
    "База випробувань": "10 млн",
    "Випробувальна машина": "Тип і номер машини",
    "Коефіцієнт асиметрії": "-1",
    "Частота": "3000 об/хв",
    "Температура": "20 ± 2",
    "Середовище": "Повітря",
    "Критерій руйнування": "Повне руйнування",
    "Назва лабораторії": "Назва лабораторії",
    "Адреса": "Адреса лабораторії",
}
_DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@contextmanager
def served(place):
    """The process and its address."""
    command = [sys.executable, "-m", "fatigue_report", "open", str(place), "--no-browser"]
    environment = os.environ | {"PYTHONPATH": str(INPUTS.parent)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


def drop(page, name, content):
    page.evaluate(_DROP, [name, list(content)])


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def box(page, label):
    return (
        page.locator(".field:visible", has=page.locator(".label", has_text=re.compile(f"^{label}")))
        .locator("input:visible, select")
        .first
    )


def exclude(page, row, reason):
    page.locator(f".plot [data-row='{row}']").click()
    page.get_by_label("Причина вилучення").first.fill(reason)


def fill_in(page, particulars):
    for label, text in particulars.items():
        box(page, label).fill(text)


def choose_and_sign(page):
    """The particulars that are chosen or added, not typed."""
    box(page, "Вид навантажування").fill("Згин з обертанням")
    page.get_by_text("Назва, примітки").click()
    box(page, "Дані змодельовано").select_option(label="Так")
    box(page, "Характеристика циклу").select_option("amplitude")
    press(page.locator("#laboratory-signatories"), "Додати")
    box(page, "Роль").select_option(label="Затверджує")
    box(page, "Ім’я та прізвище").fill("Ім’я та прізвище")
