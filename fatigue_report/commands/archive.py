"""`archive add`, `list`, `verify` and `index`."""

import datetime
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from fatigue_report.commands import console, options
from fatigue_report.commands.console import word
from fatigue_report.commands.guarded import one_line
from fatigue_report.errors import FatigueReportError, Place, Problem
from fatigue_report.language.messages import write

_Folder = Annotated[Path, typer.Argument(metavar="DIR", help=word("help.archive_folder"), show_default=False)]
_DAY = ["%Y-%m-%d", "%d.%m.%Y"]


def _tell(problems: Iterable[Problem]) -> None:
    for problem in problems:
        console.tell(one_line(problem.describe(console.language())))


def add(
    folder: _Folder,
    paths: options.Inputs,
    lang: options.Editions = "uk,en",
    formats: options.Formats = "html,pdf",
    templates: options.Templates = None,
    endurance_limit: options.EnduranceLimit = None,
    material: options.Material = None,
    test_base: options.TestBase = None,
    sheet: options.Sheet = None,
) -> None:
    from fatigue_report.archive import adding
    from fatigue_report.reading import load
    from fatigue_report.reading.files import repaired
    from fatigue_report.report.formats.order import Order

    order, status = Order.of(lang, formats, templates), 0
    table = {"endurance_limit": endurance_limit, "material": material, "test_base": test_base, "sheet": sheet}
    stated = {key: repaired(value) for key, value in table.items() if value is not None}
    for path in paths:
        try:
            added = adding.add(folder, load(path, **stated), order, stated)
        except Exception as error:
            failure = error if isinstance(error, FatigueReportError) else console.unexpected(error, Place(str(path)))
            _tell(failure.problems)
            status = max(status, console.status_of(failure))
            continue
        _tell([*added.warnings, Problem("archive.added" if added.new else "archive.present", Place(str(path)))])
        console.show(str(added.record))
    raise typer.Exit(status)


def _cells(row: dict[str, Any]) -> list[str]:
    language, limit = console.language(), row["endurance_limit"]
    marks = [word(f"archive.status.{row['status']}"), *[word("archive.simulated")] * row["simulated"]]
    marks += [word("archive.superseded")] if row["superseded_by"] else []
    return [
        row["number"] or "–",
        write(row["date"] or "–", "", language),
        row["material"] or row["series"],
        "–" if limit is None else write(limit, ".4g", language),
        ", ".join(marks),
        row["record"],
    ]


def _show_table(rows: list[dict[str, Any]]) -> None:
    heads = [word(f"archive.column.{name}") for name in ("number", "date", "material", "limit", "status", "record")]
    lines = [[one_line(cell) for cell in cells] for cells in (heads, *map(_cells, rows))]
    widths = [min(max(map(len, column)), 40) for column in zip(*lines, strict=True)]
    for cells in lines:
        console.show("  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip())


def list_records(
    folder: _Folder,
    material: Annotated[str | None, typer.Option(metavar="TEXT", help=word("help.list_material"))] = None,
    number: Annotated[str | None, typer.Option(metavar="TEXT", help=word("help.list_number"))] = None,
    since: Annotated[
        datetime.datetime | None, typer.Option(formats=_DAY, metavar="DATE", help=word("help.list_since"))
    ] = None,
    until: Annotated[
        datetime.datetime | None, typer.Option(formats=_DAY, metavar="DATE", help=word("help.list_until"))
    ] = None,
    min_limit: Annotated[float | None, typer.Option(metavar="MPA", help=word("help.list_min_limit"))] = None,
    max_limit: Annotated[float | None, typer.Option(metavar="MPA", help=word("help.list_max_limit"))] = None,
    current: Annotated[bool, typer.Option("--current", help=word("help.list_current"))] = False,
    csv: Annotated[bool, typer.Option("--csv", help=word("help.list_csv"))] = False,
) -> None:
    from fatigue_report.archive.listing import Filter, rows_of
    from fatigue_report.report.result_tables import as_csv

    first, last = (moment.date() if moment else None for moment in (since, until))
    wanted = Filter(material, number, first, last, min_limit, max_limit, current)
    rows, problems = rows_of(folder, wanted, console.language())
    if not rows:
        console.tell(word("archive.nothing"))
    elif csv and sys.stdout.isatty():
        console.show(as_csv(rows).decode("utf-8-sig").replace("\r\n", "\n").rstrip())
    elif csv:
        sys.stdout.buffer.write(as_csv(rows))
        sys.stdout.flush()
    else:
        _show_table(rows)
    _tell(problems)
    raise typer.Exit(1 if problems else 0)


def verify(folder: _Folder) -> None:
    from fatigue_report.archive.audit import audit

    found = audit(folder)
    _tell(found.faults + found.unlisted)
    console.show(
        word("archive.damaged" if found.faults else "archive.whole", count=found.records, faults=len(found.faults))
    )
    raise typer.Exit(1 if found.faults else 0)


def index(folder: _Folder) -> None:
    from fatigue_report.archive.index import PAGE, rebuild_index

    count, problems = rebuild_index(folder)
    _tell(problems)
    console.tell(word("archive.indexed", count=count))
    console.show(str(folder / PAGE))
    raise typer.Exit(1 if problems else 0)


def app() -> typer.Typer:
    group = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help=word("help.archive"))
    group.command("add", help=word("help.archive_add"))(add)
    group.command("list", help=word("help.archive_list"))(list_records)
    group.command("verify", help=word("help.archive_verify"))(verify)
    group.command("index", help=word("help.archive_index"))(index)
    return group
