"""The first page: the folder's reports, and the ways to start one."""

import flask
from flask import request
from flask.typing import ResponseReturnValue

from fatigue_report.errors import OperationError, Problem
from fatigue_report.workbench import issuing, specs
from fatigue_report.workbench.folder import LOGS, is_log
from fatigue_report.workbench.spec_file import mark_of
from fatigue_report.workbench.views.frame import bench, go_to, language, uploaded

routes = flask.Blueprint("home", __name__)


def _stamp() -> str:
    root = bench().folder.root
    return mark_of(sorted(path.name for path in root.iterdir() if not path.name.startswith(".")))


@routes.get("/")
def page() -> ResponseReturnValue:
    folder, stamp = bench().folder, _stamp()
    works, entries = list(specs.works(folder)), issuing.entries_of(folder)
    return flask.render_template(
        "home.html",
        stamp=stamp,
        works=[(work, issuing.issued_as(work, entries), specs.logs_of(work)) for work in works],
        logs=specs.unused_logs(folder, works),
        broken=list(specs.broken_specs(folder)),
        kinds=LOGS,
    )


@routes.get("/stamp")
def stamp() -> ResponseReturnValue:
    return {"stamp": _stamp()}


@routes.post("/start")
def start() -> ResponseReturnValue:
    """From a log that was dropped, or from one that is in the folder."""
    folder = bench().folder
    with bench().writing:
        log = folder.path(request.form["log"]) if "log" in request.form else folder.receive(*uploaded(), LOGS)
        if not is_log(log) or not log.is_file() or log.is_relative_to(folder.archive):
            flask.abort(404)
        return go_to("steps.log", spec=specs.start(folder, log).name)


@routes.post("/example")
def example() -> ResponseReturnValue:
    with bench().writing:
        return go_to("steps.log", spec=specs.start_example(bench().folder, language()).name)


@routes.post("/quit")
def leave() -> ResponseReturnValue:
    if any(job.running for job in bench().jobs.values()):
        raise OperationError(Problem("workbench.error.busy"))
    bench().quit()
    return flask.jsonify(closed=True)
