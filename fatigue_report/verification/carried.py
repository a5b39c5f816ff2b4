"""Reads embedded data back. It may come from a stranger, so its size and every value are checked first."""

import base64
import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NoReturn

from pydantic import BaseModel, ConfigDict, Field, StrictBool, ValidationError

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.language.messages import say
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.spec.images import media_type_of
from fatigue_report.reading.values import bounds
from fatigue_report.report.changes import Earlier
from fatigue_report.report.embedded import FORMAT, PROGRAM, Kind, image_tables, sha256
from fatigue_report.report.main_results import with_former_limit
from fatigue_report.report.words import Edition
from fatigue_report.study import Assumption, Study

MOST_BYTES = 256 * 2**20
_MOST_VALUES = 5_000_000
_DEEPEST = 24
_LONGEST_NAME = 2 * bounds.TEXT

_Version = Annotated[str, Field(pattern=r"^[0-9A-Za-z][0-9A-Za-z.+!_-]{0,39}$")]


class _Outer(BaseModel):
    """Keys that a later version adds are passed over."""

    model_config = ConfigDict(defer_build=True)

    kind: Kind
    edition: Edition | None = None
    custom_templates: StrictBool
    templates: str | None = None
    versions: dict[_Version, _Version] = Field(max_length=20)
    studies: list[dict[str, dict[str, Any]]] = Field(min_length=1, max_length=1)
    """A comparison's inputs are merged into one study, so no kind of document has a second yet."""
    earlier: Earlier | None = None
    images: dict[str, str] = {}


@dataclass(frozen=True)
class Carried:
    """`results` are as they were written. `templates` is a digest, which version 0.1.0 did not write."""

    kind: Kind
    edition: Edition | None
    custom_templates: bool
    versions: Mapping[str, str]
    study: Study
    results: dict[str, Any]
    templates: str | None
    earlier: Earlier | None

    @property
    def stated(self) -> dict[str, Any]:
        """The results, with the limit that page 1 gave in the place of today's."""
        if self.templates or not isinstance(series := self.results.get("series"), list):
            return self.results
        return self.results | {"series": list(map(with_former_limit, series))}


class _Unusable(Exception):
    def __init__(self, code: str, key: str | None = None, /, **values: Any) -> None:
        self.code, self.key, self.values = code, key, values


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key would let two readers of one file see different values."""
    table = dict(pairs)
    if len(table) != len(pairs):
        raise ValueError
    return table


def _parsed(data: bytes) -> dict[str, Any]:
    # Parsed JSON takes some thirty times the room of its text, so the values are counted beforehand.
    if len(data) > MOST_BYTES or sum(map(data.count, (b",", b"[", b"{"))) > _MOST_VALUES:
        raise _Unusable("too_large")
    try:
        whole = json.loads(data.decode(), parse_constant=_refuse_constant, object_pairs_hook=_distinct)
    except (ValueError, RecursionError):
        raise _Unusable("not_json") from None
    if not isinstance(whole, dict) or type(whole.get("format")) is not int or whole["format"] < 1:
        raise _Unusable("invalid", "format")
    if whole["format"] > FORMAT:
        raise _Unusable("newer")
    return whole


def _leaves(value: Any, depth: int = 0) -> Iterator[Any]:
    if depth > _DEEPEST:
        raise _Unusable("too_large")
    for item in (*value, *value.values()) if isinstance(value, dict) else value:
        if isinstance(item, dict | list):
            yield from _leaves(item, depth + 1)
        else:
            yield item


def _sound(value: Any) -> bool:
    if isinstance(value, str):
        return len(value) <= _LONGEST_NAME and (value.isascii() or value.encode(errors="ignore").decode() == value)
    return math.isfinite(value) if isinstance(value, float) else not isinstance(value, int) or abs(value) < 2**63


class _Images:
    """Finds each image by its digest, and makes sure that it is one."""

    def __init__(self, known: Mapping[str, bytes]) -> None:
        self._known, self._types, self._room = known, dict[str, str](), MOST_BYTES

    def put_back(self, image: dict[str, Any]) -> None:
        digest = image.pop("sha256")
        data = self._known.get(digest)
        if data is None or len(data) > bounds.IMAGE_BYTES:
            raise _Unusable("image", name=str(image["name"]))
        # One image named many times is printed as many times.
        self._room -= len(data)
        if self._room < 0:
            raise _Unusable("too_large")
        try:
            self._types[digest] = self._types.get(digest) or media_type_of(data, "")
        except Refusal:
            raise _Unusable("image", name=str(image["name"])) from None
        if self._types[digest] != image["media_type"]:
            raise _Unusable("image", name=str(image["name"]))
        image["data"] = data


def _can_be_worded(assumption: Assumption) -> bool:
    if not (assumption.affects_numbers or assumption.warning):
        return True
    key = assumption.message_key
    try:
        return all(say(key, language, **assumption.values) for language in ("uk", "en"))
    except Exception:
        return False


def _within_limits(study: Study) -> bool:
    specimens = [one for series in study.series for one in (*series.specimens, *series.staircase)]
    counts = [row.count for series in study.series for row in series.levels]
    counts += [max(row.failures, row.runouts) for series in study.series for row in series.tallies]
    return (
        len(study.series) <= bounds.SERIES
        and max(counts, default=0) <= bounds.SPECIMENS
        and all(one.cycles or one.outcome == "invalid" for series in study.series for one in series.specimens)
        and all(one.stress <= bounds.STRESS[1] and (one.cycles or 0) <= bounds.CYCLES[1] for one in specimens)
    )


def _study(plain: dict[str, Any], images: _Images, key: str) -> Study:
    try:
        for image in image_tables(plain):
            images.put_back(image)
        # A path is never written, and one that is found here must never be followed.
        if any("path" in source for source in plain.get("sources", ())):
            raise _Unusable("invalid", f"{key}.sources")
    except (KeyError, TypeError, AttributeError):
        raise _Unusable("invalid", key) from None
    try:
        study = Study.model_validate(plain)
    except ValidationError as error:
        raise _invalid(error, key) from None
    if not _within_limits(study):
        raise _Unusable("invalid", f"{key}.series")
    # A note on the reading that this version cannot word changes no result; the page shows that it was there.
    series = (
        one.model_copy(update={"assumptions": tuple(filter(_can_be_worded, one.assumptions))}) for one in study.series
    )
    return study.model_copy(update={"series": tuple(series)})


def _invalid(error: ValidationError, *within: str) -> _Unusable:
    return _Unusable("invalid", ".".join([*within, *map(str, error.errors()[0]["loc"])])[:200])


def _carried(data: bytes, shown: Mapping[str, bytes]) -> Carried:
    try:
        outer = _Outer.model_validate(_parsed(data))
    except ValidationError as error:
        raise _invalid(error) from None
    if PROGRAM not in outer.versions:
        raise _Unusable("invalid", "versions")
    stored = outer.studies[0]
    if not {"study", "results"} <= stored.keys() or not all(map(_sound, _leaves(stored))):
        raise _Unusable("invalid", "studies")
    try:
        held = {sha256(image): image for image in map(base64.b64decode, outer.images.values())}
    except ValueError:
        raise _Unusable("invalid", "images") from None
    study = _study(stored["study"], _Images({**shown, **held}), "studies.0.study")
    if outer.earlier and not all(map(_sound, _leaves(outer.earlier.model_dump(mode="json")))):
        raise _Unusable("invalid", "earlier")
    told = (outer.kind, outer.edition, outer.custom_templates, outer.versions)
    return Carried(*told, study, stored["results"], outer.templates, outer.earlier)


def read_carried(data: bytes, file: str, shown: Mapping[str, bytes] | None = None) -> Carried:
    """`shown` holds the images of an HTML page, by their digests."""
    try:
        return _carried(data, shown or {})
    except _Unusable as fault:
        raise InputError(Problem(f"embedded.{fault.code}", Place(file, key=fault.key), fault.values)) from None
