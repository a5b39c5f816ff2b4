"""The report's own details, and the laboratory's."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from fatigue_report.study.values import Frozen, Image, Text

Appendix = Literal["regressions", "shifted", "composite", "conversions", "predictions", "diagnostics"]
Form = Literal["full", "protocol"]


class Signatory(Frozen):
    role: Literal["approved", "checked", "tested"]
    name: Text
    position: Text | None = None


class Laboratory(Frozen):
    name: Text | None = None
    address: Text | None = None
    contacts: Text | None = None
    accreditation: Text | None = None
    logo: Image | None = None
    signatories: tuple[Signatory, ...] = ()


class Amendment(Frozen):
    """The report that this one replaces, and why."""

    number: str
    reason: Text
    date: datetime.date | None = None


class Particulars(Frozen):
    """The report's own details: the spec's [report] table."""

    number: str | None = None
    date: datetime.date | None = None
    title: Text | None = None
    status: Literal["draft", "final"] = "draft"
    form: Form = "full"
    customer: Text | None = None
    method: Text | None = None
    place: Text | None = None
    received: datetime.date | None = None
    tested_from: datetime.date | None = None
    tested_to: datetime.date | None = None
    sampling: Text | None = None
    deviations: Text | None = None
    external_data: Text | None = None
    """Which results or data came from others."""
    remarks: Text | None = None
    simulated: bool = False
    amends: Amendment | None = None
    sections: tuple[Appendix, ...] | None = None
    """The appendices to print; None leaves the choice to the report."""
    comparison: bool = False
    reference_series: str | None = None
    common_ratio: Annotated[float, Field(lt=1)] | None = None
    """The stress ratio to which a comparison brings its series, each by its rule for mean stress."""
