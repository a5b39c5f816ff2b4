import pytest

from fatigue_report.errors import InputError
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.reading import load


class Desk:
    """Writes inputs into a folder and reads them. Whatever comes back is worded in both languages on the way."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def load(self, path, **options):
        study = load(path, **options)
        for assumption in (one for series in study.series for one in series.assumptions):
            for language in LANGUAGES:
                domain = "finding" if assumption.warning else "assumption"
                assert say(f"{domain}.{assumption.code}", language, **assumption.values).endswith(".")
        return study

    def spec(self, text):
        return self.load(self.write("spec.toml", text))

    def study(self, table, keys="", series=""):
        """The table under a spec, with these keys of the table and of its series."""
        self.write("log.csv", table)
        return self.spec(f'[[series]]\nspecimens = {{ file = "log.csv"{", " * bool(keys)}{keys} }}\n{series}')

    def series(self, table, keys="", series=""):
        return self.study(table, keys, series).series[0]

    def rows(self, table, keys="", series=""):
        return [(one.stress, one.cycles, one.outcome) for one in self.series(table, keys, series).specimens]

    @staticmethod
    def problems(action, *arguments, **options):
        with pytest.raises(InputError) as refusal:
            action(*arguments, **options)
        assert refusal.value.describe("uk") != refusal.value.describe("en")
        return refusal.value.problems

    def faults(self, action, *arguments, **options):
        """Each problem's code, and its cell, key or line."""
        return [
            (problem.code.removeprefix("input."), problem.place.cell or problem.place.key or problem.place.line)
            for problem in self.problems(action, *arguments, **options)
        ]


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
