"""The four steps of a report: its log, its particulars, its preview and its issue."""

from dataclasses import dataclass
from typing import Any

import flask
from flask import request
from flask.typing import ResponseReturnValue

from fatigue_report.archive.earlier import find_earlier
from fatigue_report.language.messages import say
from fatigue_report.reading.spec.particulars import unsourced_requirements, untranslated_texts
from fatigue_report.report.words import EDITIONS, Edition
from fatigue_report.workbench import guards, issuing, specs
from fatigue_report.workbench.actions import Action
from fatigue_report.workbench.folder import IMAGES, LOGS
from fatigue_report.workbench.form import TABLE_KEYS, Form, anchor, nearest_field
from fatigue_report.workbench.plot import plot_of
from fatigue_report.workbench.schema import Field, field_at, shown, tongues
from fatigue_report.workbench.settling import ROLES, Settling, remedies
from fatigue_report.workbench.sheet import Sheet, unit_of
from fatigue_report.workbench.spec_file import Steps, steps_of
from fatigue_report.workbench.views.frame import bench, language
from fatigue_report.workbench.work import Fault, Work

routes = flask.Blueprint("steps", __name__)


@dataclass(frozen=True)
class Link:
    field: Field | None
    address: str
    series: int | None
    exact: bool
    """False for a key that the form does not have."""


def _of_a_log(fault: Fault) -> bool:
    return fault.steps is None or fault.steps[2:3] in [(key,) for key in (*TABLE_KEYS, "exclude")]


def _link(work: Work, steps: Steps) -> Link:
    """To the field of a key."""
    exact, steps = nearest_field(steps) == steps, nearest_field(steps)
    series = next((step + 1 for step in steps[1:2] if isinstance(step, int)), None)
    address = flask.url_for("steps.particulars", spec=work.name, series=series, _anchor=anchor(steps))
    return Link(field_at(steps) if steps else None, address, series if work.count(("series",)) > 1 else None, exact)


def _page(step: str, work: Work, **names: Any) -> str:
    units = {series.unit for series in work.study.series} if work.study else set()
    return flask.render_template(
        f"{step}.html",
        step=step,
        load_unit=units.pop() if len(units) == 1 else None,
        work=work,
        stamp=work.stamp,
        issued=issuing.issued_as(work, issuing.entries_of(work.folder)),
        log_faults=[fault for fault in work.faults if _of_a_log(fault)],
        key_faults=[fault for fault in work.faults if not _of_a_log(fault)],
        link=lambda steps: _link(work, steps),
        remedies=lambda problem: remedies(work, problem),
        anchor=anchor,
        shown=shown,
        tongues=tongues(language()),
        Action=Action,
        kinds={"logs": LOGS, "images": IMAGES},
        **names,
    )


def _chosen(name: str, count: int) -> int:
    """A page counts from 1."""
    return min(max(request.args.get(name, 1, int), 1), max(count, 1)) - 1


def _edition() -> Edition:
    return next((one for one in EDITIONS if one == request.args.get("edition")), language())


@routes.get("/log/<path:spec>")
def log(spec: str) -> ResponseReturnValue:
    work = Work(bench().folder, spec)
    sheets = [Sheet(work, view) for view in work.survey.tables]
    if not sheets:
        return _page("log", work, sheets=[], sheet=None)
    sheet, row = sheets[_chosen("table", len(sheets))], request.args.get("row", type=int)
    read = {series for _, series, _ in sheet.points}
    series = [one for one in work.study.series if one.id in read] if work.study else []
    page = sheet.page_of(row) or _chosen("page", len(sheet.pages)) + 1
    assumptions = (
        (
            say(
                one.message_key,
                language(),
                **{"load_unit": each.unit, **one.values},
            ),
            one.warning,
        )
        for each in series
        for one in each.assumptions
    )
    return _page(
        "log",
        work,
        sheets=sheets,
        sheet=sheet,
        chosen_row=row,
        chosen_column=request.args.get("column"),
        page=page,
        rows=sheet.rows(page),
        roles=ROLES,
        unit_of=unit_of,
        settle=Settling(sheet, language()),
        plot=plot_of(sheet.points, language()),
        assumptions=list(dict.fromkeys(assumptions)),
        log=specs.log_at(work, sheet.steps),
        table_keys=Form(work, language()).table_keys(sheet.steps),
        remembered={},
    )


@routes.get("/particulars/<path:spec>")
def particulars(spec: str) -> ResponseReturnValue:
    work = Work(bench().folder, spec)
    series = _chosen("series", work.count(("series",)))
    sections = Form(work, language()).sections(series)
    return _page("particulars", work, series=series, sections=sections, remembered=specs.remembered(work))


def _review(work: Work) -> dict[str, Any]:
    if work.study is None:
        return {"results": None}
    results = bench().previews.results(work.study)
    general = [one for material in results.mean_stress for one in material.findings]
    general += results.comparison.findings if results.comparison else ()
    return {
        "results": results,
        "general_warnings": [one for one in general if one.severity == "warning"],
        "unsourced": [steps_of(key) for key in unsourced_requirements(work.study)],
        "untranslated": untranslated_texts(work.study),
    }


@routes.get("/report/<path:spec>")
def report(spec: str) -> ResponseReturnValue:
    work = Work(bench().folder, spec)
    return _page("report", work, edition=_edition(), **_review(work))


@routes.get("/issue/<path:spec>")
def issue(spec: str) -> ResponseReturnValue:
    work = Work(bench().folder, spec)
    entry = issuing.issued_as(work, issuing.entries_of(work.folder))
    return _page("issue", work, differs=entry and issuing.differs(work, entry), **_review(work))


@routes.get("/preview/<path:spec>")
def preview(spec: str) -> ResponseReturnValue:
    folder, previews = bench().folder, bench().previews
    if (study := Work(folder, spec).study) is None:
        # The frame then keeps what it shows.
        return "", 204
    page = previews.page(previews.results(study), _edition(), find_earlier(study, folder.output, folder.archive))
    return page, {"Content-Security-Policy": guards.DOCUMENT_POLICY}


@routes.get("/stamp/<path:spec>")
def stamp(spec: str) -> ResponseReturnValue:
    return {"stamp": Work(bench().folder, spec).stamp}
