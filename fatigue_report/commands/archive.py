"""`archive add`, `attach`, `list`, `verify` and `index`."""

import datetime
import re
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fatigue_report.commands import console, options
from fatigue_report.commands.console import word
from fatigue_report.commands.guarded import guarded, one_line
from fatigue_report.errors import FatigueReportError, InputError, Place, Problem
from fatigue_report.language.messages import write

if TYPE_CHECKING:
    from fatigue_report.archive.storing import Added
    from fatigue_report.report.formats.order import Order

_FINISHED = (".html", ".pdf", ".docx")
_Folder = Annotated[Path, typer.Argument(metavar="DIR", help=word("help.archive_folder"), show_default=False)]
_DAY = ["%Y-%m-%d", "%d.%m.%Y"]


def _tell(problems: Iterable[Problem]) -> None:
    for problem in problems:
        console.tell(one_line(problem.describe(console.language())))


def _add_input(folder: Path, path: Path, stated: dict[str, str], source: Path | None, order: "Order | None") -> "Added":
    """`order` is None unless an option said what to build."""
    from fatigue_report.archive import adding, issued
    from fatigue_report.reading import load
    from fatigue_report.report.formats.order import Order

    study = load(path, **stated)
    if order:
        return adding.add(folder, study, order, stated)
    found = issued.find_issued(study, [source] if source else issued.around(Path(), path.parent))
    notes = [Problem("archive.other_data", Place(str(other))) for other in found.others]
    if found.paths:
        added = adding.add_issued(folder, study, found.paths, stated)
        note = Problem(
            "archive.issued", Place(str(found.paths[0].parent)), {"files": [one.name for one in found.paths]}
        )
    elif source:
        raise InputError([*notes, Problem("archive.not_issued", Place(str(source)), {"input": path.name})])
    else:
        added, note = adding.add(folder, study, Order(), stated), Problem("archive.built", Place(str(path)))
    return replace(added, warnings=[*notes, note, *added.warnings]) if added.new else added


def _by_issue(paths: list[Path]) -> list[list[Path]]:
    """The finished files of one report go together, and any other input alone."""
    groups: dict[object, list[Path]] = {}
    for place, path in enumerate(paths):
        finished = path.suffix.lower() in _FINISHED
        stem = re.sub(r"\.(?:uk|en|uk\+en)\..*", "", path.name)
        groups.setdefault((path.parent, stem) if finished else place, []).append(path)
    return list(groups.values())


def add(
    folder: _Folder,
    paths: Annotated[list[Path], typer.Argument(metavar="INPUT...", help=word("help.archive_input"))],
    source: Annotated[Path | None, typer.Option("--from", metavar="DIR", help=word("help.archive_from"))] = None,
    lang: Annotated[str | None, typer.Option(metavar="uk,en,uk+en", help=word("help.lang"))] = None,
    formats: Annotated[str | None, typer.Option("--format", metavar="html,pdf", help=word("help.format"))] = None,
    form: Annotated[str | None, typer.Option(metavar="protocol|full", help=word("help.form"))] = None,
    templates: options.Templates = None,
    endurance_limit: options.EnduranceLimit = None,
    material: options.Material = None,
    test_base: options.TestBase = None,
    sheet: options.Sheet = None,
    split_by: options.SplitBy = None,
    select: options.Select = None,
    keys: options.Keys = None,
) -> None:
    from fatigue_report.archive.adding import add_issued
    from fatigue_report.reading.files import repaired
    from fatigue_report.report.formats.order import Order

    order, status = None, 0
    if any(option is not None for option in (lang, formats, form, templates)):
        if source or any(path.suffix.lower() in _FINISHED for path in paths):
            raise InputError(Problem("archive.issued_or_built"))
        order = Order.of(
            Order.editions if lang is None else lang, Order.formats if formats is None else formats, templates, form
        )
    table = {"endurance_limit": endurance_limit, "material": material, "test_base": test_base, "sheet": sheet}
    table |= options.choices(split_by, select, keys)
    stated = {key: repaired(value) for key, value in table.items() if value is not None}
    for group in _by_issue(paths):
        path = group[0]
        try:
            finished = path.suffix.lower() in _FINISHED
            added = add_issued(folder, None, group) if finished else _add_input(folder, path, stated, source, order)
        except Exception as error:
            failure = error if isinstance(error, FatigueReportError) else console.unexpected(error, Place(str(path)))
            _tell(failure.problems)
            status = max(status, console.status_of(failure))
            continue
        _tell(added.warnings)
        if added.new or not added.warnings:
            _tell([Problem("archive.added" if added.new else "archive.present", Place(str(path)))])
        console.show(str(added.record))
    raise typer.Exit(status)


def attach(
    folder: _Folder,
    number: Annotated[str, typer.Argument(metavar="NUMBER", help=word("help.attach_number"))],
    file: Annotated[Path, typer.Argument(metavar="FILE", help=word("help.attach_file"))],
) -> None:
    from fatigue_report.archive import attaching
    from fatigue_report.reading.files import repaired

    with guarded(file):
        kept = attaching.attach(folder, repaired(number), file)
    _tell([*kept.warnings, Problem("archive.attached" if kept.new else "archive.present", Place(str(file)))])
    console.show(str(kept.record))


def _cells(row: dict[str, Any]) -> list[str]:
    language, limit = console.language(), row["limit"]
    marks = [word(f"archive.status.{row['status']}"), *[word("archive.simulated")] * row["simulated"]]
    marks += [word("archive.superseded")] if row["superseded_by"] else []
    return [
        row["number"] or "–",
        write(row["date"] or "–", "", language),
        row["material"] or row["series"],
        "–"
        if limit is None
        else word("archive.limit" if row["unit"] else "archive.limit_listed", value=limit, load_unit=row["unit"]),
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
    group.command("attach", help=word("help.archive_attach"))(attach)
    group.command("list", help=word("help.archive_list"))(list_records)
    group.command("verify", help=word("help.archive_verify"))(verify)
    group.command("index", help=word("help.archive_index"))(index)
    return group
