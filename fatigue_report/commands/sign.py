"""`sign`: a PAdES signature on a PDF."""

import getpass
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from fatigue_report.commands import console
from fatigue_report.commands.console import word
from fatigue_report.commands.guarded import guarded

_PASSWORD = "FATIGUE_REPORT_KEY_PASSWORD"


def _password() -> bytes | None:
    if _PASSWORD in os.environ:
        return os.fsencode(os.environ[_PASSWORD])
    return getpass.getpass(word("sign.prompt") + " ").encode() if sys.stdin and sys.stdin.isatty() else None


def run(
    report: Annotated[Path, typer.Argument(metavar="REPORT.pdf", help=word("help.sign_report"), show_default=False)],
    key: Annotated[Path, typer.Option(metavar="FILE.p12", help=word("help.key"), show_default=False)],
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help=word("help.signed"))] = None,
) -> None:
    from fatigue_report.verification.signatures import sign

    with guarded(report):
        signed = sign(report, key, _password, output or report.with_suffix(".signed.pdf"))
    console.show(str(signed))
