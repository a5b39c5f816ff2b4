import re
import string
from collections import Counter

import pytest
from babel.messages.pofile import read_po

from fatigue_report.language import catalogue
from fatigue_report.resources import TEMPLATES

FILES = sorted(catalogue.FOLDER.glob("*.po"))
ENTRIES = {key: entry for path in FILES for key, entry in catalogue.domain(path.name.split(".")[0]).items()}
PACKAGE = TEMPLATES.parent / "fatigue_report"
SOURCES = "\n".join(
    path.read_text(encoding="utf-8")
    for path in [*PACKAGE.rglob("*.py"), *TEMPLATES.rglob("*.html"), *TEMPLATES.rglob("*.css")]
)


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def test_every_message_has_both_languages_with_the_same_values():
    faulty = [
        key
        for key, entry in ENTRIES.items()
        if not all((*entry.en, *entry.uk))
        or (len(entry.en), len(entry.uk)) not in ((1, 1), (2, 3))
        or len({frozenset(placeholders(form)) for form in (*entry.en, *entry.uk)}) > 1
    ]
    assert len(ENTRIES) > 500
    assert faulty == []


def test_no_sentence_is_left_in_english():
    def prose(text):
        return re.findall(r"\b[a-z]{3,} [a-z]{2,} [a-z]{3,}\b", re.sub(r"\{.*?\}", "", text))

    same = [key for key, entry in ENTRIES.items() if entry.en == entry.uk and prose(entry.en[0])]
    # A paper keeps its title.
    assert [key for key in same if not key.startswith("source.")] == []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_key_stands_once_and_in_the_file_of_its_name(path):
    keys = re.findall(r'^msgctxt "(.*)"', path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    with path.open("rb") as file:
        assert len(read_po(file, abort_invalid=True)) == len(keys)
    assert {key.split(".")[0] for key in keys} == {path.name.split(".")[0]}


def test_no_key_stands_in_two_files():
    texts = (path.read_text(encoding="utf-8") for path in FILES)
    counts = Counter(key for text in texts for key in re.findall(r'^msgctxt "(.*)"', text, flags=re.MULTILINE))
    assert [key for key, count in counts.items() if count > 1] == []


def test_every_key_that_the_code_names_exists():
    calls = (
        r'(?:\bt|\bt\.plain|\bui\.p|\bui\.fact|\bmessage|\bMessage|\bsay|\bword|\bProblem)\(\s*"(\w+\.[\w.]*\w)"\s*[,)]'
    )
    findings = r'(?:Unsupported|findings\.warn|findings\.note)\(\s*"(\w+)"'
    named = set(re.findall(calls, SOURCES)) | {f"finding.{code}" for code in re.findall(findings, SOURCES)}
    named |= {f"chart.{key}" for key in re.findall(r'(?<![\w.])label\(\s*"([\w.]+)"', SOURCES)}
    assert len(named) > 300
    assert named - set(ENTRIES) == set()


def test_the_ukrainian_has_none_of_the_common_calques():
    calques = "згідно стандарт|у відповідності|по формулі|співпада|складає|приведено|на протязі|напруга|Вейбула|руйнуюч"
    assert [key for key, entry in ENTRIES.items() if re.search(calques, " ".join(entry.uk))] == []
