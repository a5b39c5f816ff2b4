"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue_report.commands.console import word

Input = Annotated[Path, typer.Argument(metavar="INPUT", help=word("help.input"), show_default=False)]
Inputs = Annotated[list[Path], typer.Argument(metavar="INPUT...", help=word("help.input"), show_default=False)]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help=word("help.output"))]
Editions = Annotated[str, typer.Option("--lang", metavar="uk,en,uk+en", help=word("help.lang"))]
Formats = Annotated[str, typer.Option("--format", metavar="html,pdf", help=word("help.format"))]
Templates = Annotated[Path | None, typer.Option("--templates", metavar="DIR", help=word("help.templates"))]

EnduranceLimit = Annotated[str | None, typer.Option(metavar="STRESS", help=word("help.endurance_limit"))]
Material = Annotated[str | None, typer.Option(metavar="TEXT", help=word("help.material"))]
TestBase = Annotated[str | None, typer.Option(metavar="CYCLES", help=word("help.test_base"))]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help=word("help.sheet"))]
