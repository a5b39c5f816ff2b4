"""`compare`: one document over the series of several inputs."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue_report.commands import console, options


def run(
    paths: Annotated[
        list[Path], typer.Argument(metavar="INPUT...", help=console.word("help.compare_inputs"), show_default=False)
    ],
    output: options.Output = Path(),
    lang: options.Editions = "uk,en",
    formats: options.Formats = "html,pdf",
    templates: options.Templates = None,
    reference: Annotated[str | None, typer.Option(metavar="ID", help=console.word("help.reference"))] = None,
    common_ratio: Annotated[float | None, typer.Option(metavar="R", help=console.word("help.common_ratio"))] = None,
    mean_stress: Annotated[str | None, typer.Option(metavar="RULE", help=console.word("help.mean_stress"))] = None,
    test_base: options.TestBase = None,
    sheet: options.Sheet = None,
    split_by: options.SplitBy = None,
    select: options.Select = None,
    keys: options.Keys = None,
) -> None:
    from fatigue_report.building import build_report
    from fatigue_report.commands.headline import headline_lines
    from fatigue_report.comparing import compare_inputs
    from fatigue_report.report.formats.order import Order

    order, language = Order.of(lang, formats, templates), console.language()
    table = {"sheet": sheet, "test_base": test_base, **options.choices(split_by, select, keys)}
    results = compare_inputs(paths, reference, common_ratio=common_ratio, mean_stress=mean_stress, table=table)
    built = build_report(results, output, order)
    for line in (*headline_lines(results, language), *map(str, built.paths)):
        console.show(line)
    for problem in built.warnings + built.failures:
        console.tell(problem.describe(language))
    raise typer.Exit(1 if built.failures else 0)
