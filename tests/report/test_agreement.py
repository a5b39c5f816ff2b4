"""No printed bound, strength or unlimited life contradicts a specimen or another page."""

import math
import random
import re
from functools import cache

import pytest

from fatigue_report.analysis.results import analyze_study
from fatigue_report.report.views.witnesses import Witnesses
from fatigue_report.study import Conditions, Options, Requirement, Series, Specimen
from tests import pages
from tests.pages import analysed, printed, specimens, study_of
from tests.published import example

BASE = 1e7
REQUIRED = (
    Requirement(kind="endurance_limit", stress=240, rule="lower_bound"),
    Requirement(kind="life", stress=370, cycles=2e4, rule="lower_bound"),
)


def simulated(seed):
    """A curve that bends towards a widely scattered limit, with a few weak specimens: no model of ours is true."""
    rng, rows = random.Random(seed), []
    for stress in (420, 370, 330, 300, 285, 270):
        for _ in range(rng.choice((3, 4, 5))):
            limit = rng.gauss(285, 14)
            lg_life = 8.6 - 1.7 * math.log10(stress - 0.8 * limit) + rng.gauss(0, 0.15) - (rng.random() < 0.06)
            rows.append((stress, round(10**lg_life)) if stress > limit else (stress, BASE, "runout"))
    options = Options(random_limit=seed == 0)
    return study_of(Series(id="a", specimens=specimens(rows), test_base=BASE, requirements=REQUIRED, options=options))


@cache
def report(name):
    results = analysed(name) if isinstance(name, str) else analyze_study(simulated(name))
    return results.study.series[0], printed(results)


def number(cell):
    digits = re.sub(r"[*† ]|MPa|cycles", "", cell)
    return float(digits) if re.fullmatch(r"[\d.]+", digits) else None


def share_broken(series, stress, cycles):
    level = [one for one in series.specimens if one.stress == stress]
    return sum(one.outcome == "failure" and one.cycles < cycles for one in level) / (len(level) or 1)


CASES = ["simulated-final", "simulated-runouts", "steel-45-type-1", *range(4)]


@pytest.mark.parametrize("name", CASES)
def test_no_life_in_a_table_contradicts_the_specimens_of_its_level(name):
    series, page = report(name)
    rows = pages.table(page, "Life at a given stress")
    assert rows
    assert "∞" not in pages.text(page)
    for stress, *cells in rows:
        for share, cell in zip((0.1, 0.5, 0.9, 0.1), cells[-4:], strict=True):
            if cell.startswith("over"):
                assert share_broken(series, number(stress), math.inf) <= share
        if bound := number(cells[-1]):
            assert share_broken(series, number(stress), bound) <= 0.1
            assert bound < (number(cells[-3]) or math.inf)


@pytest.mark.parametrize("name", CASES)
def test_no_strength_contradicts_the_specimens_or_the_limit(name):
    series, page = report(name)
    limit = float(re.search(r"σ(?:R|−1) = ([\d.]+) MPa", pages.page_one(page))[1])
    for cycles, _, median, _, bound in (map(number, row) for row in pages.table(page, "Fatigue strength at")):
        assert median >= limit
        below = {one.stress for one in series.specimens if one.stress <= (bound or 0)}
        assert all(share_broken(series, stress, cycles) <= 0.1 for stress in below)


@pytest.mark.parametrize("name", ["simulated-final", *range(4)])
def test_a_bound_in_the_conclusion_is_the_one_on_the_other_pages(name):
    series, page = report(name)
    limit, life = (re.match(r"([\d. ]+) \w+ \(lower", row[1]) for row in pages.table(page, "equirements")[:2])
    lives = {number(row[0]): row[-1] for row in pages.table(page, "Life at a given stress")}
    assert limit or life
    assert not limit or f"bound of the median is {limit[1]} MPa" in pages.page_one(page)
    assert not life or lives[series.requirements[1].stress] in (life[1], "–")


@pytest.mark.parametrize("name", CASES)
def test_page_one_counts_the_specimens_that_broke_under_its_limit(name):
    series, page = report(name)
    first = pages.page_one(page)
    limit = float(re.search(r"σ(?:R|−1) = ([\d.]+) MPa", first)[1])
    count = sum(one.outcome == "failure" and one.stress <= limit for one in series.specimens)
    assert re.findall(r"broke at or under the endurance limit: (\d+)", first) == ([str(count)] if count else [])


def test_nothing_is_given_from_a_scatter_that_the_tests_do_not_measure():
    rows = {row[0]: row[2:5] for row in pages.table(report("simulated-final")[1], "Life at a given stress")}
    assert rows["280"] == ["–", "over 10⁷", "–"]


def test_no_strength_is_listed_under_a_given_limit():
    page = printed(analysed("steel-30khgsa"))
    strengths = [cell for row in pages.table(page, "Fatigue strength at") for cell in row[1:]]
    strengths += [cell for row in pages.table(page, "by each regression") if "Strength" in row[0] for cell in row[1:]]
    assert min(filter(None, map(number, strengths))) >= 455
    assert "practically equivalent" in pages.text(page)


def test_no_limit_is_worked_back_to_where_every_specimen_broke():
    estimates = pages.table(report("steel-45-type-1")[1], "Estimates of the endurance limit")
    assert estimates
    assert max(number(row[2]) for row in estimates) < 270


def test_page_one_gives_the_measured_limit_that_is_judged_and_names_the_given_one():
    series = analysed("simulated-final").study.series[0].model_copy(update={"endurance_limit": 300})
    first = pages.page_one(printed(study_of(series)))
    assert "σ−1 = 295 MPa" in first
    assert "The input gives 300 MPa" in first


def test_page_one_of_accelerated_tests_counts_them_and_owns_up_to_other_estimates():
    page = printed(analysed("simulated-accelerated"))
    assert "12 specimens under rising load; 2 specimens by Locati’s method" in pages.page_one(page)
    assert "Other estimates differ: 261 MPa (Prot’s method, n = 0.5)" in pages.page_one(page)
    assert "The specimen that broke at 315.7 MPa (400 Pa/cycle) is a possible outlier" in pages.text(page)
    assert "ublished" not in pages.text(page)


def test_the_counts_on_page_one_add_up():
    first, *rest = specimens([(300, 9e4), (300, 1e5), (270, 4e5), (240, 2e6), (200, 1e7, "runout")])
    series = Series(id="a", specimens=(first.model_copy(update={"excluded": "Scratched"}), *rest))
    assert "5 specimens (failures: 3, run-outs: 1, not counted: 1)" in pages.page_one(printed(study_of(series)))


def test_one_early_failure_among_hundreds_does_not_contradict_a_bound():
    rows = [(300 - place / 10, 1e4 if place == 5 else 1e6) for place in range(400)]
    assert not Witnesses.of(Series(id="a", specimens=specimens(rows))).contradict(300, 1e5, 0.1)
    assert Witnesses.of(Series(id="a", specimens=specimens(rows[4:8]))).contradict(300, 1e5, 0.1)


@pytest.mark.parametrize(
    ("unit", "words", "form"), [("kN", ("кН", "kN", "F"), "full"), ("N·m", ("Н·м", "N·m", "M"), "protocol")]
)
def test_a_part_tested_by_load_keeps_its_unit_on_every_page(unit, words, form):
    steel = analysed("simulated-final").study.series[0]
    tested = tuple(Specimen(**{**dict(one), "stress": one.stress / 10}) for one in steel.specimens)
    required = (Requirement(kind="life", stress=36, cycles=5e4, rule="lower_bound"),)
    conditions, options = Conditions(stress_ratio=0.1, stress_measure="maximum"), Options(random_limit=False)
    part = Series(id="a", unit=unit, specimens=tested, requirements=required, conditions=conditions, options=options)
    text = pages.text(printed(study_of(part.model_copy(update={"tensile_strength": 690})), "uk+en", form))
    assert f"{words[2]}R = 29,5 {words[0]}" in text
    assert f"Life at 36 {words[1]}" in text
    assert re.findall(r"\S+ (?:MPa|МПа)", text) == ["690 МПа", "690 MPa"]
    assert re.findall(r"(?i)\bstress|напружен", text) == []


@pytest.mark.parametrize("form", ["protocol", "full"])
def test_a_report_on_torsion_writes_tau_but_leaves_the_tensile_strength_and_the_users_text(form):
    conditions = Conditions(loading="torsion", stress_ratio=-1)
    shaft = analysed("simulated-final").study.series[0].model_copy(update={"conditions": conditions, "name": "σ-phase"})
    text = pages.text(printed(study_of(shaft), "uk", form))
    assert "τ−1 = 295 МПа" in text
    assert "τ, МПа" in text
    assert set(re.findall(r"(?<!α)σ\S*", text)) == {"σ-phase", "σв"} | ({"σ"} if form == "full" else set())
    assert ("σ у формулах означає дотичне напруження τ" in text) == (form == "full")


def test_torsion_beside_bending_is_not_given_the_symbol_of_a_limit_in_bending():
    bent = example("steel-45-type-1", ramps=())
    twisted = bent.model_copy(update={"id": "b", "conditions": Conditions(loading="torsion", stress_ratio=-1)})
    assert re.findall(r"([στ]\S+) = 250 MPa", pages.text(printed(study_of(bent, twisted, sections=())))) == [
        "σ−1",
        "σR",
    ]
