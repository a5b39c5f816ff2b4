"""The `fatigue-report` command."""

import gc
import glob
import os
import sys
from typing import Annotated

import typer

from fatigue_report import workers
from fatigue_report.commands import console, progress_bar
from fatigue_report.errors import FatigueReportError, InputError, Place, Problem
from fatigue_report.version import __version__


def _show_version(asked: bool) -> None:
    if asked:
        console.show(f"fatigue-report {__version__}")
        raise typer.Exit


def _app() -> typer.Typer:
    # Imported here because their help is worded on import, after the language has been chosen.
    from fatigue_report.commands import analyze, archive, build, check, compare, extract, init, sign, verify, workbench

    word = console.word
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

    @app.callback(help=word("help.app"))
    def options(
        version: Annotated[
            bool, typer.Option("--version", callback=_show_version, is_eager=True, help=word("help.version"))
        ] = False,
        messages: Annotated[str | None, typer.Option(metavar="uk|en", help=word("help.messages"))] = None,
    ) -> None:
        """`--messages` is here for the help alone: `_take_language` has already read it."""

    app.command("open", help=word("help.open"))(workbench.open_workbench)
    app.command("shortcut", help=word("help.shortcut"))(workbench.shortcut)
    app.command("build", help=word("help.build"))(build.run)
    app.command("analyze", help=word("help.analyze"))(analyze.run)
    app.command("check", help=word("help.check"))(check.run)
    app.command("init", help=word("help.init"))(init.run)
    app.command("compare", help=word("help.compare"))(compare.run)
    app.command("verify", help=word("help.verify"))(verify.run)
    app.command("extract", help=word("help.extract"))(extract.run)
    app.command("sign", help=word("help.sign"))(sign.run)
    app.add_typer(archive.app(), name="archive")
    return app


def _values_of(option: str, arguments: list[str]) -> tuple[list[str], list[str]]:
    """What the option is given, wherever it stands, and the other arguments."""
    values, rest, remaining = [], [], iter(arguments)
    for argument in remaining:
        name, equals, value = argument.partition("=")
        if name == option:
            values.append(value if equals else next(remaining, ""))
        else:
            rest.append(argument)
    return values, rest


def _take_language(arguments: list[str]) -> list[str]:
    """Applies --messages and returns the other arguments. Who asks for Ukrainian files alone is answered so too."""
    editions = {value.strip().lower() for value in _values_of("--lang", arguments)[0]}
    console.choose_language("uk" if editions and editions <= {"uk", "ua"} else None)
    values, rest = _values_of("--messages", arguments)
    for value in values:
        if value not in ("uk", "ua", "en"):
            raise InputError(Problem("cli.unknown_language", Place(), {"value": value}))
        console.choose_language("en" if value == "en" else "uk")
    return rest


def _with_wildcards(arguments: list[str]) -> list[str]:
    """What a Unix shell does and those of Windows leave to the program. Brackets are common in names, and stay."""

    def matches(pattern: str) -> list[str]:
        found = glob.glob(pattern.replace("[", "[[]"))  # noqa: PTH207 (a pattern may begin with a drive)
        return sorted(found) or [pattern]

    return [name for one in arguments for name in (matches(one) if {"*", "?"} & set(one) else [one])]


def run() -> None:
    """The installed command: `main`, in a process that is ours to tune."""
    # The arrays are small, so threads in BLAS only cost start-up time and fight the workers of a batch.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and laying out make millions of objects and free few, so the collector is best kept out of the way.
    gc.set_threshold(200_000)
    try:
        with workers.allowed():
            main()
    finally:
        gc.freeze()


def main(arguments: list[str] | None = None) -> None:
    console.prepare_streams()
    if arguments is None:
        arguments = _with_wildcards(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    try:
        rest = _take_language(arguments)
        with progress_bar.shown():
            _app()(rest, prog_name="fatigue-report")
    except Exception as error:
        failure = error if isinstance(error, FatigueReportError) else console.unexpected(error, Place())
        console.tell(failure.describe(console.language()))
        sys.exit(console.status_of(failure))
