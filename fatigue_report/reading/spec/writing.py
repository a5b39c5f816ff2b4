"""A study back to a spec that stands on its own."""

from typing import Any

import tomli_w
from pydantic import BaseModel

from fatigue_report.reading.spec.keys import FORMAT
from fatigue_report.study import Assumption, Conditions, Image, Ramp, Series, Specimen, Study

_EXTENSIONS = {"image/png": "png", "image/jpeg": "jpg"}
_RESHAPED = {"options", "specimens", "staircase", "tallies", "curves", "ramps", "spectra", "photographs"}


def _keys(model: BaseModel, *, without: set[str] | None = None) -> dict[str, Any]:
    return model.model_dump(exclude=without, exclude_defaults=True)


def _filled(table: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value not in ([], {}, None)}


def _image(image: Image, files: dict[str, bytes]) -> dict[str, Any]:
    """The file's name is made up here: the image's own may come from a stranger's report."""
    file = f"image-{len(files) + 1}.{_EXTENSIONS[image.media_type]}"
    files[file] = image.data
    return {"file": file, **_keys(image, without={"data", "media_type"})}


def _row(specimen: Specimen, files: dict[str, bytes], *, stated: bool) -> dict[str, Any]:
    row = _keys(specimen, without={"photographs"})
    if stated:
        row["outcome"] = specimen.outcome
    return row | _filled({"photographs": [_image(image, files) for image in specimen.photographs]})


def _ramp(ramp: Ramp) -> dict[str, Any]:
    lists = {
        "fracture_stress": [*ramp.fracture_stress, *(one.fracture_stress for one in ramp.excluded)],
        "exclude": [_keys(one) for one in ramp.excluded],
    }
    return {"rate": f"{ramp.rate!r} MPa/cycle", "start_stress": ramp.start_stress, **_filled(lists)}


def _assumption(assumption: Assumption) -> dict[str, Any]:
    return _keys(assumption) | {"values": {key: one for key, one in assumption.values.items() if one is not None}}


def _series(series: Series, files: dict[str, bytes]) -> dict[str, Any]:
    staircase = [_row(one, files, stated=True) for one in series.staircase]
    reshaped = {
        "analysis": _keys(series.options),
        "specimens": [_row(one, files, stated=series.outcomes_stated) for one in series.specimens],
        "staircase": staircase or [_keys(tally) for tally in series.tallies],
        "curve": [_keys(curve) for curve in series.curves],
        "ramp": [_ramp(ramp) for ramp in series.ramps],
        "spectrum": [_keys(spectrum) for spectrum in series.spectra],
        "photographs": [_image(image, files) for image in series.photographs],
        "assumptions": [_assumption(one) for one in series.assumptions if one.affects_numbers or one.warning],
    }
    keys = _keys(series, without=_RESHAPED | {"outcomes_stated", "assumptions", "stated"}) | _filled(reshaped)
    for key, one in series.stated.items():
        (keys.setdefault("conditions", {}) if key in Conditions.model_fields else keys)[key] = one.typed
    return keys


def spec_of(study: Study) -> tuple[str, dict[str, bytes]]:
    """The spec's text, and the image files that must lie beside it, by name.

    Loading it gives the same study, apart from the stem, the sources and the notes that no report prints.
    """
    files: dict[str, bytes] = {}
    laboratory = _keys(study.laboratory, without={"logo"})
    if study.laboratory.logo:
        laboratory["logo"] = _image(study.laboratory.logo, files)
    tables = {
        "report": _keys(study.report),
        "laboratory": laboratory,
        "series": [_series(s, files) for s in study.series],
    }
    return tomli_w.dumps({"format": FORMAT, **_filled(tables)}), files
