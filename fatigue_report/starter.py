"""The files to start from: a commented spec, a filled-in one, and a workbook of simulated rows."""

import csv
import io
from functools import cache

from fatigue_report.language.messages import say
from fatigue_report.language.numbers import Language
from fatigue_report.resources import TEMPLATES

_FOLDER = TEMPLATES / "starter"
_WIDTHS = {"id": 12, "stress": 28, "cycles": 16, "outcome": 24, "remark": 44}
_PREPARED_ROWS = 1000


def blank_spec(language: Language) -> bytes:
    return (_FOLDER / f"report.{language}.toml").read_bytes()


def example_spec() -> bytes:
    """It has every particular, and reads the workbook as example.xlsx."""
    return (_FOLDER / "example.toml").read_bytes()


@cache
def example_rows() -> tuple[tuple[int, int, str], ...]:
    """Stress, cycles and outcome."""
    rows = csv.DictReader((_FOLDER / "specimens.csv").read_text(encoding="utf-8").splitlines())
    return tuple((int(row["stress"]), int(row["cycles"]), row["outcome"]) for row in rows)


def workbook(language: Language) -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet(say("init.sheet", language))
        head = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        # Ids are text, or a spreadsheet would turn 1-2 into a date.
        formats = {"id": book.add_format({"num_format": "@"}), "cycles": book.add_format({"num_format": "#,##0"})}
        for column, (key, width) in enumerate(_WIDTHS.items()):
            sheet.set_column(column, column, width, formats.get(key))
            sheet.write_string(0, column, say(f"init.head.{key}", language), head)
        outcomes = {key: say(f"term.outcome.{key}", language) for key in ("failure", "runout", "invalid")}
        for row, (stress, cycles, outcome) in enumerate(example_rows(), 1):
            sheet.write_row(row, 0, [str(row), stress, cycles, outcomes[outcome], say("init.simulated", language)])
        sheet.data_validation(1, 3, _PREPARED_ROWS, 3, {"validate": "list", "source": list(outcomes.values())})
        sheet.freeze_panes(1, 0)
    return buffer.getvalue()
