"""`verify`: recomputes a finished report from the data inside it, and checks its pages."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue_report.commands import console
from fatigue_report.commands.console import word
from fatigue_report.commands.guarded import guarded, one_line

_MOST_DETAILS = 12


def run(
    report: Annotated[Path, typer.Argument(metavar="REPORT", help=word("help.report"), show_default=False)],
    trust: Annotated[list[Path] | None, typer.Option(metavar="FILE", help=word("help.trust"))] = None,
    strict: Annotated[bool, typer.Option("--strict", help=word("help.strict"))] = False,
) -> None:
    from fatigue_report.verification.verifying import verify

    with guarded(report):
        found = verify(report, trust or [])
    console.show(f"{report}: {word(f'verify.verdict.{found.verdict}')}")
    for check in found.checks:
        sentence = word(check.message.key, **check.message.values)
        console.show(one_line(f"  {word(f'verify.state.{check.state}')}: {sentence}"))
        for detail in check.details[:_MOST_DETAILS]:
            console.show(one_line(f"      {word(detail.key, **detail.values)}"))
        if len(check.details) > _MOST_DETAILS:
            console.show(f"      {word('verify.more')}")
    raise typer.Exit(0 if found.verdict == "verified" or (found.verdict == "partly" and not strict) else 1)
