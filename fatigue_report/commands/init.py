"""`init`: a commented spec and a workbook to fill in, which build as they are."""

import csv
import io
from pathlib import Path
from typing import Annotated

import typer

from fatigue_report.commands import console
from fatigue_report.commands.console import word
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import Language
from fatigue_report.resources import TEMPLATES

_STARTER = TEMPLATES / "starter"
_SPEC, _WORKBOOK = "report.toml", "specimens.xlsx"
_WIDTHS = {"id": 12, "stress": 28, "cycles": 16, "outcome": 24, "remark": 44}
_PREPARED_ROWS = 1000


def run(
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help=word("help.init_folder"), show_default=False)
    ] = Path(),
    lang: Annotated[str | None, typer.Option(metavar="uk|en", help=word("help.init_lang"))] = None,
) -> None:
    if lang not in (None, "uk", "ua", "en"):
        raise InputError(Problem("init.unknown_language", Place(), {"value": lang}))
    language: Language = console.language() if lang is None else "en" if lang == "en" else "uk"
    spec = (_STARTER / f"report.{language}.toml").read_bytes()
    _write_new(folder, {folder / _SPEC: spec, folder / _WORKBOOK: _workbook(language)})
    console.show(word("init.done", spec=str(folder / _SPEC), workbook=str(folder / _WORKBOOK)))


def _write_new(folder: Path, files: dict[Path, bytes]) -> None:
    """All the files or none, and never over one that exists."""
    written: list[Path] = []
    try:
        if existing := [path for path in files if path.is_symlink() or path.exists()]:
            raise InputError(Problem("init.exists", Place(str(path))) for path in existing)
        folder.mkdir(parents=True, exist_ok=True)
        for path, data in files.items():
            with path.open("xb") as file:
                written.append(path)
                file.write(data)
    except OSError:
        for path in written:
            path.unlink(missing_ok=True)
        raise OperationError(Problem("init.unwritable", Place(str(folder)))) from None


def _workbook(language: Language) -> bytes:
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
        examples = csv.DictReader((_STARTER / "specimens.csv").read_text(encoding="utf-8").splitlines())
        for row, one in enumerate(examples, 1):
            cells = [str(row), int(one["stress"]), int(one["cycles"]), outcomes[one["outcome"]]]
            sheet.write_row(row, 0, [*cells, say("init.simulated", language)])
        sheet.data_validation(1, 3, _PREPARED_ROWS, 3, {"validate": "list", "source": list(outcomes.values())})
        sheet.freeze_panes(1, 0)
    return buffer.getvalue()
