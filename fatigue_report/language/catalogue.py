"""The gettext catalogues: `msgctxt` is a message's key, `msgid` its English and `msgstr` its Ukrainian.

The key `curve.lead` stands in `curve.po` or in any `curve.*.po`, so a command reads only the files that it needs.
"""

from dataclasses import dataclass
from functools import cache

from fatigue_report.language.numbers import Language
from fatigue_report.resources import TEMPLATES

FOLDER = TEMPLATES / "locale" / "uk"


@dataclass(frozen=True)
class Entry:
    """A message's forms in each language: one, or one for each plural category."""

    en: tuple[str, ...]
    uk: tuple[str, ...]


def _forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    return (text,) if isinstance(text, str) else tuple(text or ())


@cache
def domain(name: str) -> dict[str, Entry]:
    from babel.messages.pofile import read_po

    entries = {}
    for path in sorted([*FOLDER.glob(f"{name}.po"), *FOLDER.glob(f"{name}.*.po")]):
        with path.open("rb") as file:
            for message in read_po(file, locale="uk", abort_invalid=True):
                if message.context:
                    entries[message.context] = Entry(_forms(message.id), _forms(message.string))
    return entries


def has(key: str) -> bool:
    name = key.partition(".")[0]
    return name.isidentifier() and key in domain(name)


def pattern(key: str, language: Language, count: float | None = None) -> str:
    """The message's text with its placeholders, in the plural form for `count`."""
    entry = domain(key.partition(".")[0])[key]
    forms = entry.uk if language == "uk" else entry.en
    if len(forms) == 1 or count is None:
        return forms[0]
    from babel import Locale

    category = Locale(language).plural_form(count)
    return forms[{"one": 0, "few": 1}.get(category, -1)]
