"""Phrases whose message depends on which of their parts are known."""

import re
from dataclasses import dataclass

from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.language import catalogue
from fatigue_report.language.messages import Message, write
from fatigue_report.language.numbers import LANGUAGES, Language
from fatigue_report.study import Source


@dataclass(frozen=True)
class Reference:
    """A source as a list of references gives it or, in brief, by its authors and year."""

    source: Source
    brief: bool

    def in_language(self, language: Language) -> str:
        source = self.source
        whole = (source.authors, source.title, source.publication, source.year, source.doi and f"DOI {source.doi}")
        brief = (source.authors or source.title or source.publication or source.doi, source.year)
        parts = [write(part, "", language).strip() for part in (brief if self.brief else whole) if part]
        if self.brief:
            return ", ".join(parts)
        return " ".join(part if re.search(r"[.?!]$|^DOI ", part) else f"{part}." for part in parts)


def reference(source: Source, brief: bool = False) -> Reference:
    return Reference(source, brief)


def own_source(source: object) -> str | None:
    """The key of the methods' reference that a study's source repeats, so that it is listed once."""
    if not isinstance(source, Source):
        return None
    titles = [write(source.title, "", language) for language in LANGUAGES] if source.title and not source.doi else []
    for key, entry in catalogue.domain("source").items():
        for text in (*entry.en, *entry.uk):
            if text.endswith(f"DOI {source.doi}") or any(text.endswith(f". {title}.") for title in titles):
                return key.removeprefix("source.")
    return None


def stress_interval(interval: Interval) -> Message:
    ends = {name: value for name, value in vars(interval).items() if value is not None}
    return Message(f"summary.ends.{'_'.join(ends) or 'open'}", ends)
