"""`extract`: the data inside a finished report, as a spec."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue_report.commands import console, options
from fatigue_report.commands.console import word
from fatigue_report.commands.guarded import guarded


def run(
    report: Annotated[Path, typer.Argument(metavar="REPORT", help=word("help.report"), show_default=False)],
    output: options.Output = Path(),
) -> None:
    from fatigue_report.verification.extraction import extract

    with guarded(report):
        paths = extract(report, output)
    for path in paths:
        console.show(str(path))
