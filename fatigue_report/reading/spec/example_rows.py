"""Keeps the starter's simulated rows out of a final report that does not say that it is simulated."""

from fatigue_report import starter
from fatigue_report.errors import Place
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.reading.problems import Problems
from fatigue_report.study import Study

# A measured result may equal one or two of them by chance.
_PAST_CHANCE = 3


def check_example_rows(study: Study, place: Place, problems: Problems) -> None:
    if study.report.status != "final" or study.report.simulated:
        return
    results = {(stress, cycles) for stress, cycles, _ in starter.example_rows()}
    alike = [one for series in study.series for one in series.specimens if (one.stress, one.cycles) in results]
    if len({(one.stress, one.cycles) for one in alike}) < _PAST_CHANCE:
        alike = [one for one in alike if any(one.remark == say("init.simulated", each) for each in LANGUAGES)]
    if alike:
        problems.add("example_rows", place, ids=[one.id for one in alike[:20]])
