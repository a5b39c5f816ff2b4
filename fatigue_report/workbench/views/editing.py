"""The forms of the four steps."""

import flask
import typer
from flask import request
from flask.typing import ResponseReturnValue

from fatigue_report.errors import OperationError, Problem
from fatigue_report.workbench import issuing, specs
from fatigue_report.workbench.actions import Action
from fatigue_report.workbench.folder import IMAGES, LOGS, is_log
from fatigue_report.workbench.jobs import Job, Outcome
from fatigue_report.workbench.views.frame import bench, go_to, in_background, language, ordered, uploaded
from fatigue_report.workbench.work import Work

routes = flask.Blueprint("editing", __name__)


def _action() -> Action:
    try:
        return Action.from_json(request.form["change"])
    except (ValueError, TypeError):
        flask.abort(400)


@routes.post("/change/<path:spec>")
def change(spec: str) -> ResponseReturnValue:
    """A file that comes with it is kept beside the spec, and its name is the answer."""
    action, folder = _action(), bench().folder
    with bench().writing:
        work, boxes = Work(folder, spec), [request.form.getlist(f"box{place}") for place in range(len(action.asks))]
        if request.files and action.asks:
            beside = work.home_of(action.asks[0])[0].path.parent
            boxes[0] = [folder.receive(*uploaded(), (*LOGS, *IMAGES), beside).name]
        action.apply(work, request.form["seen"], boxes.__getitem__, language())
        return {"seen": action.seen(work)}


@routes.post("/add-log/<path:spec>")
def add_log(spec: str) -> ResponseReturnValue:
    with bench().writing:
        work = Work(bench().folder, spec)
        work.change(specs.series_keys(work, work.folder.receive(*uploaded(), LOGS, work.spec.path.parent)))
    return go_to("steps.log", spec=spec, table=len(work.survey.tables))


@routes.post("/launch")
def launch() -> ResponseReturnValue:
    """Opens a log in its own program, or shows the folder."""
    path = bench().folder.path(request.form["path"])
    if not (path == bench().folder.root or (is_log(path) and path.is_file())):
        flask.abort(404)
    if typer.launch(str(path)):
        raise OperationError(Problem("workbench.error.not_launched", values={"path": str(path)}))
    return {}


@routes.post("/draft/<path:spec>")
def draft(spec: str) -> ResponseReturnValue:
    work, order = Work(bench().folder, spec), ordered()
    job = Job("draft", issuing.DRAFT, flask.url_for("steps.report", spec=spec))
    return in_background(job, lambda job: issuing.draft(job, work, order))


@routes.post("/issue/<path:spec>")
def issue(spec: str) -> ResponseReturnValue:
    """Only what the page showed is issued."""
    work, order, stamp = Work(bench().folder, spec), ordered(), request.form["stamp"]
    job, writing = Job("issue", issuing.ISSUE, flask.url_for("steps.issue", spec=spec)), bench().writing

    def issued(job: Job) -> Outcome:
        with writing:
            return issuing.issue(job, work.unchanged_since(stamp), order)

    return in_background(job, issued)
