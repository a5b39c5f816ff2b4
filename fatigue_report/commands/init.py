"""`init`: a commented spec and a workbook to fill in, which build as they are."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue_report import starter
from fatigue_report.commands import console
from fatigue_report.commands.console import word
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.language.numbers import Language

_SPEC, _WORKBOOK = "report.toml", "specimens.xlsx"


def run(
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help=word("help.init_folder"), show_default=False)
    ] = Path(),
    lang: Annotated[str | None, typer.Option(metavar="uk|en", help=word("help.init_lang"))] = None,
) -> None:
    if lang not in (None, "uk", "ua", "en"):
        raise InputError(Problem("init.unknown_language", Place(), {"value": lang}))
    language: Language = console.language() if lang is None else "en" if lang == "en" else "uk"
    _write_new(folder, {folder / _SPEC: starter.blank_spec(language), folder / _WORKBOOK: starter.workbook(language)})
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
