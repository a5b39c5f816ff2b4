"""One entry in the list of references for each publication, however often and however briefly it is named."""

import re
from collections.abc import Iterable

from fatigue_report.language import catalogue
from fatigue_report.language.messages import say, write
from fatigue_report.study import Series, Source

# A shorter title could be part of another by chance.
_TELLING_TITLE = 40


class Citations:
    def __init__(self, series: Iterable[Series]) -> None:
        self._own = {key.partition(".")[2]: say(key, "en") for key in catalogue.domain("source")}
        named = [source for one in series for source in (one.source, *(curve.source for curve in one.curves)) if source]
        self._by_doi: dict[str, Source | str] = {
            source.doi.casefold(): source
            for source in sorted(named, key=lambda source: len(source.model_dump(exclude_none=True)))
            if source.doi
        }
        for key, text in self._own.items():
            self._by_doi.update({doi.casefold(): key for doi in re.findall(r"DOI (\S+)", text)})

    def canonical(self, source: Source) -> Source | str:
        """The key of the same work among the sources of the methods, or its fullest description in the input."""
        if source.doi:
            return self._by_doi[source.doi.casefold()]
        title = write(source.title or "", "", "en")
        same = (key for key, text in self._own.items() if len(title) >= _TELLING_TITLE and title in text)
        return next(same, source)
