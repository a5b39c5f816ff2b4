"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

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
SplitBy = Annotated[list[str] | None, typer.Option("--split-by", metavar="COLUMN", help=word("help.split_by"))]
Select = Annotated[list[str] | None, typer.Option("--select", metavar="COLUMN=VALUE", help=word("help.select"))]
Keys = Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help=word("help.set"))]


def choices(split_by: list[str] | None, select: list[str] | None, keys: list[str] | None) -> dict[str, Any]:
    """The options that may be repeated, as `load` takes them and an archive keeps them: an item on each line."""
    given = {"split_by": split_by, "select": select, "keys": keys}
    return {name: "\n".join(items) if items else None for name, items in given.items()}
