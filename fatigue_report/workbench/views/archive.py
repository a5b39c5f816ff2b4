"""The archive's list and its records, the progress of long work, and the files that it gives."""

from importlib.util import find_spec
from pathlib import Path

import flask
from flask import request
from flask.typing import ResponseReturnValue

from fatigue_report.archive.catalogue import ATTACHMENTS, Entry, successors
from fatigue_report.archive.records import read_manifest
from fatigue_report.errors import InputError, Problem
from fatigue_report.workbench import guards, issuing
from fatigue_report.workbench.jobs import Job, Outcome
from fatigue_report.workbench.views.frame import bench, go_to, in_background, ordered, uploaded

routes = flask.Blueprint("archive", __name__)

_OFFERED = (".pdf", ".docx", ".html")


def _entry(name: str) -> Entry:
    return next((one for one in issuing.entries_of(bench().folder) if one.record == name), None) or flask.abort(404)


def _offered(paths: list[Path]) -> list[Path]:
    return sorted((path for path in paths if path.suffix in _OFFERED), key=lambda path: _OFFERED.index(path.suffix))


@routes.get("/archive")
def page() -> ResponseReturnValue:
    folder = bench().folder
    entries = issuing.entries_of(folder)
    records = {entry.record: issuing.record_of(folder, entry) for entry in entries}
    return flask.render_template("archive.html", entries=entries, records=records, later=successors(entries))


@routes.get("/archive/<name>")
def record(name: str) -> ResponseReturnValue:
    """With `job`, it also tells how the issue went."""
    folder, entry, job = bench().folder, _entry(name), bench().jobs.get(request.args.get("job", ""))
    path = issuing.record_of(folder, entry)
    return flask.render_template(
        "record.html",
        entry=entry,
        files=_offered([path / file.path for file in read_manifest(path)[0].files if file.role != "input"]),
        attachments=[folder.archive / ATTACHMENTS / one.path for one in entry.attachments],
        next_number=issuing.next_number(entry),
        later=successors(issuing.entries_of(folder)).get(name, []),
        outcome=job and job.outcome,
        can_sign=find_spec("pyhanko") is not None,
    )


@routes.post("/archive/<name>/amend")
def amend(name: str) -> ResponseReturnValue:
    number, reason = (request.form[key].strip() for key in ("number", "reason"))
    with bench().writing:
        return go_to("steps.log", spec=issuing.amend(bench().folder, _entry(name), number, reason).name)


@routes.post("/archive/<name>/attach")
def attach(name: str) -> ResponseReturnValue:
    issuing.attach_copy(bench().folder, _entry(name), *uploaded())
    return {}


@routes.post("/archive/<name>/sign")
def sign(name: str) -> ResponseReturnValue:
    issuing.sign_record(bench().folder, _entry(name), uploaded("key")[1], request.form["password"])
    return go_to("archive.record", name=name)


@routes.post("/compare")
def compare() -> ResponseReturnValue:
    folder, order = bench().folder, ordered()
    if not (inputs := [folder.path(name) for name in request.form.getlist("input")]):
        raise InputError(Problem("workbench.error.none_ticked"))
    back = flask.url_for("archive.page" if inputs[0].is_dir() else "home.page")
    return in_background(Job("compare", issuing.DRAFT, back), lambda job: issuing.compare(job, folder, inputs, order))


def _job(id: str) -> Job:
    return bench().jobs.get(id) or flask.abort(404)


def _progress(job: Job) -> str:
    return repr((job.running, job.stage, job.detail))


@routes.get("/job/<id>")
def job(id: str) -> ResponseReturnValue:
    job = _job(id)
    stamp, outcome = _progress(job), job.outcome or Outcome()
    if outcome.record:
        return flask.redirect(flask.url_for("archive.record", name=outcome.record.name, job=id))
    return flask.render_template("job.html", job=job, stamp=stamp, files=_offered(outcome.files))


@routes.get("/job/<id>/stamp")
def job_stamp(id: str) -> ResponseReturnValue:
    return {"stamp": _progress(_job(id))}


@routes.get("/file/<path:name>")
def file(name: str) -> ResponseReturnValue:
    """Of the archive or the folder of reports. HTML opens as a page that can run nothing; the rest are downloads."""
    folder = bench().folder
    path = folder.path(name)
    if not path.is_file() or not any(map(path.is_relative_to, (folder.archive, folder.output))):
        flask.abort(404)
    response = flask.send_file(path, as_attachment=path.suffix != ".html")
    response.headers["Content-Security-Policy"] = guards.DOCUMENT_POLICY
    return response
