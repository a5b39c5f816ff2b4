"""`open`: the workbench in the browser. `shortcut`: an icon on the desktop that opens it."""

import os
import shlex
import sys
import threading
from pathlib import Path
from typing import Annotated

import typer

from fatigue_report.commands import console
from fatigue_report.commands.console import word
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.files import prepare_folder
from fatigue_report.resources import TEMPLATES

_NAME = "fatigue-report"


def _usual_folder() -> Path:
    from platformdirs import user_documents_path

    return user_documents_path() / _NAME


def open_workbench(
    place: Annotated[
        Path | None, typer.Argument(metavar="[FOLDER or FILE]", help=word("help.open_place"), show_default=False)
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help=word("help.open_port"), show_default=False)
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help=word("help.open_no_browser"))] = False,
) -> None:
    import webbrowser

    from fatigue_report.reading.files import is_spec
    from fatigue_report.workbench.folder import is_log
    from fatigue_report.workbench.server import Workbench

    place = place or _usual_folder()
    if (is_log(place) or is_spec(place)) != place.is_file() and not place.is_dir():
        raise InputError(Problem("workbench.error.not_openable", Place(str(place))))
    # Started from its icon on Windows, the program has no console.
    sys.stdout, sys.stderr = (stream or Path(os.devnull).open("w") for stream in (sys.stdout, sys.stderr))  # noqa: SIM115
    workbench = Workbench(place, port, console.language())
    console.show(workbench.address)
    console.tell(word("workbench.serving"))
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(workbench.address,), daemon=True).start()
    workbench.serve()


def shortcut(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[FOLDER]", help=word("help.shortcut_folder"), show_default=False)
    ] = None,
) -> None:
    from pyshortcuts import make_shortcut

    folder = (folder or _usual_folder()).resolve()
    prepare_folder(folder)
    windowless = Path(sys.executable).with_name("pythonw.exe")
    python = str(windowless) if windowless.exists() else sys.executable
    # The library quotes the program for Windows alone, and a macOS icon takes no working folder.
    program, place = (python, ".") if os.name == "nt" else (shlex.quote(python), shlex.quote(str(folder)))
    try:
        made = make_shortcut(
            f"-m fatigue_report open {place}",
            name=_NAME,
            description=word("workbench.shortcut"),
            icon=str(TEMPLATES / "workbench" / "static" / "icon"),
            working_dir=str(folder),
            terminal=False,
            startmenu=False,
            executable=program,
        )
    except Exception as error:
        raise OperationError(Problem("workbench.error.no_shortcut", values={"reason": str(error)})) from error
    console.show(str(Path(made.desktop_dir, made.target)))
