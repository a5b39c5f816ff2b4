"""`build`: the reports and the results of one input or of many."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from fatigue_report import workers
from fatigue_report.commands import options
from fatigue_report.commands.console import word


def run(
    paths: options.Inputs,
    output: options.Output = Path(),
    lang: options.Editions = "uk,en",
    formats: options.Formats = "html,pdf",
    form: Annotated[str | None, typer.Option(metavar="protocol|full", help=word("help.form"))] = None,
    templates: options.Templates = None,
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, metavar="N", help=word("help.jobs"))] = None,
    watch: Annotated[bool, typer.Option("--watch", help=word("help.watch"))] = False,
    endurance_limit: options.EnduranceLimit = None,
    material: options.Material = None,
    test_base: options.TestBase = None,
    sheet: options.Sheet = None,
    split_by: options.SplitBy = None,
    select: options.Select = None,
    keys: options.Keys = None,
) -> None:
    from fatigue_report.commands import batch, watching
    from fatigue_report.report.formats.order import Order

    order = Order.of(lang, "html" if watch else formats, templates, form)
    table = {"endurance_limit": endurance_limit, "material": material, "test_base": test_base, "sheet": sheet}
    work = batch.plan(paths, output, order, table | options.choices(split_by, select, keys))
    if watch:
        watching.watch(work)
    with workers.allowed(jobs) if jobs else nullcontext():
        raise typer.Exit(batch.run_all(work))
