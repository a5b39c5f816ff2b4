"""What a spec says of single specimens: that one is excluded, or has a photograph."""

import math
from collections import defaultdict

from fatigue_report import study
from fatigue_report.errors import Place
from fatigue_report.reading.problems import under
from fatigue_report.reading.spec.context import Context
from fatigue_report.reading.spec.keys import ExclusionKeys, SeriesKeys


def _is_pinned_by(specimen: study.Specimen, exclusion: ExclusionKeys) -> bool:
    pairs = ((exclusion.stress, specimen.stress), (exclusion.cycles, specimen.cycles))
    return all(pin is None or math.isclose(pin, value or 0, rel_tol=1e-6) for pin, value in pairs)


def annotated(
    found: list[study.Series], keys: SeriesKeys, place: Place, context: Context, *, sound: bool
) -> list[study.Series]:
    """An id is sought in all the series of a table. Unless the tables are `sound`, an unknown id proves nothing."""
    if not keys.exclude and not keys.photographs:
        return found
    lists = [[*series.specimens, *series.staircase] for series in found]
    positions = defaultdict(list)
    for specimens in lists:
        for position, specimen in enumerate(specimens):
            positions[specimen.id].append((specimens, position))

    def find(name: str, at: Place) -> list[tuple[list[study.Specimen], int]]:
        if len(named := positions.get(name, [])) != 1 and sound:
            context.problems.add("specimen_several" if named else "specimen_unknown", under(at, "specimen"), id=name)
        return named[:1]

    for index, exclusion in enumerate(keys.exclude):
        at = under(place, "exclude", index)
        for specimens, position in find(exclusion.specimen, at):
            if sound and not _is_pinned_by(specimens[position], exclusion):
                context.problems.add("specimen_moved", under(at, "specimen"), id=exclusion.specimen)
            specimens[position] = specimens[position].model_copy(update={"excluded": exclusion.reason})
    general: list[tuple[study.Image, ...]] = [()] * len(found)
    for index, photograph in enumerate(keys.photographs):
        at = under(place, "photographs", index)
        image = context.image(photograph, at)
        if photograph.specimen is None:
            general[0] += image
            continue
        for specimens, position in find(photograph.specimen, at):
            one = specimens[position]
            specimens[position] = one.model_copy(update={"photographs": one.photographs + image})
    annotated = []
    for series, specimens, images in zip(found, lists, general, strict=True):
        split = len(series.specimens)
        parts = {"specimens": tuple(specimens[:split]), "staircase": tuple(specimens[split:]), "photographs": images}
        annotated.append(series.model_copy(update=parts))
    return annotated
