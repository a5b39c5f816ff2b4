"""What every page shares: the bench, the language, the headers, and how a refusal is answered."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, cast

import flask
from flask import request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from fatigue_report.errors import FatigueReportError, InputError, Problem
from fatigue_report.language import catalogue
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import LANGUAGES, Language
from fatigue_report.report.formats.order import Order
from fatigue_report.report.words import EDITIONS, Words
from fatigue_report.resources import TEMPLATES
from fatigue_report.workbench import guards
from fatigue_report.workbench.folder import Folder, too_large
from fatigue_report.workbench.issuing import FORMATS
from fatigue_report.workbench.jobs import Job, Outcome, as_failure
from fatigue_report.workbench.preview import Previews
from fatigue_report.workbench.schema import Field, shown
from fatigue_report.workbench.spec_file import ConflictError, as_list

routes = flask.Blueprint("frame", __name__)

_COOKIE = "fatigue-report-language"
_KEPT_ARGUMENTS = ("series", "table", "page", "row", "column", "edition", "job")
_YEAR = 365 * 24 * 3600


@dataclass
class Bench:
    """`language` is that of a browser which has chosen none and does not ask for Ukrainian."""

    folder: Folder
    language: Language
    quit: Callable[[], None]
    previews: Previews = field(default_factory=Previews)
    jobs: dict[str, Job] = field(default_factory=dict)
    writing: threading.Lock = field(default_factory=threading.Lock)
    """Held from reading a spec to writing it back."""


def bench() -> Bench:
    return cast("Bench", flask.current_app.config["BENCH"])


def language() -> Language:
    asked = "uk" if (request.accept_languages.best or "").startswith("uk") else None
    wishes = (request.args.get("language"), request.cookies.get(_COOKIE), asked)
    return next((one for wish in wishes for one in LANGUAGES if one == wish), bench().language)


def ordered() -> Order:
    """In the editions that a form has ticked."""
    return Order.of(request.form.getlist("edition") or [language()], FORMATS, None)


def uploaded(name: str = "file") -> tuple[str, bytes]:
    file = request.files.get(name)
    if file is None or not file.filename:
        raise InputError(Problem("workbench.error.no_file"))
    return file.filename, file.read()


def go_to(endpoint: str, **values: Any) -> ResponseReturnValue:
    return {"location": flask.url_for(endpoint, **values)}


def in_background(job: Job, work: Callable[[Job], Outcome]) -> ResponseReturnValue:
    bench().jobs[job.id] = job
    job.start(work)
    return go_to("archive.job", id=job.id)


def _here(**changes: Any) -> str:
    """This page's address, with other arguments."""
    arguments: dict[str, Any] = {key: value for key, value in request.args.items() if key in _KEPT_ARGUMENTS}
    return flask.url_for(request.endpoint or "home.page", **(request.view_args or {}) | arguments | changes)


@routes.app_template_global()
def cause(problem: Problem) -> str:
    """Where a message speaks of the spec's text, the workbench has its own."""
    key = problem.code.replace("input.", "workbench.cause.")
    return (
        say(key, language(), **problem.values)
        if catalogue.has(key) and key != problem.code
        else problem.cause(language())
    )


@routes.app_template_global()
def in_language(value: Any) -> str:
    """A value of a spec that may not have been checked."""
    several = value.values() if isinstance(value, dict) and not value.keys() <= set(LANGUAGES) else as_list(value)
    return ", ".join(shown(Field("", "", "word"), one, language())[0] for one in several)


@routes.app_context_processor
def _names() -> dict[str, Any]:
    return {
        "t": Words((language(),)),
        "language": language(),
        "folder": bench().folder,
        "here": _here,
        "all_editions": EDITIONS,
    }


@routes.after_app_request
def _headers(response: flask.Response) -> flask.Response:
    for name, value in guards.HEADERS.items():
        response.headers.setdefault(name, value)
    if "language" in request.args:
        response.set_cookie(_COOKIE, language(), max_age=_YEAR, httponly=True, samesite="Lax")
    return response


@routes.app_errorhandler(Exception)
def _refused(error: Exception) -> ResponseReturnValue:
    failure: FatigueReportError
    if isinstance(error, RequestEntityTooLarge):
        failure, status = too_large(), 413
    elif isinstance(error, HTTPException):
        failure, status = InputError(Problem("workbench.error.no_page")), error.code or 400
    else:
        failure, status = as_failure(error), 409 if isinstance(error, ConflictError) else 422
    if request.method == "POST":
        return {"message": failure.describe(language())}, status
    return flask.render_template("refused.html", problems=failure.problems), status


@routes.get("/fonts/<name>")
def font(name: str) -> ResponseReturnValue:
    return flask.send_from_directory(TEMPLATES / "fonts", name, max_age=3600)
