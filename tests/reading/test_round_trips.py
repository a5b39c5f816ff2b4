"""Random series are written out and must be read back equal."""

import csv
import datetime
import io
import random
import re

import pytest
from PIL import Image as Pillow
from pydantic import BaseModel

from fatigue_report import study as s
from fatigue_report.errors import InputError
from fatigue_report.reading.spec.soundness import doubts_about
from fatigue_report.reading.spec.writing import spec_of
from fatigue_report.reading.table.doubts import doubt

LANGUAGES = [
    ("cp1251", "Зразок", "Напруження, МПа", "Число циклів", ", тис.", "Результат", "зруйнувався", "не зруйнувався"),
    ("cp1251", "№ п/п", "Напряжение", "Долговечность", ", тыс. циклов", "Примечание", "излом", "без разрушения"),
    ("cp1252", "Specimen", "Stress (MPa)", "Cycles to failure", " (thousands)", "Status", "Failed", "Run-out"),
    ("cp1252", "Probe", "Spannung [N/mm²]", "Lastspiele", " [Tsd.]", "Ergebnis", "Bruch", "Durchläufer"),
    ("utf-8", "#", "σa", "N", "·10⁻³", "Censored", "0", "1"),
]


def typed(value, decimal, group):
    return f"{value:,.10g}".translate({ord(","): group, ord("."): decimal})


def random_log(rng):
    page, name, stress, life, thousands, outcome, failed, survived = rng.choice(LANGUAGES)
    decimal = rng.choice(".,")
    group = rng.choice(["", " ", "\u00a0", "," if decimal == "." else "."])
    scale, as_above = rng.choice([1, 1000]), rng.random() < 0.3
    rows, expected = [[name, stress, life + thousands * (scale > 1), outcome]], []
    for level in range(rng.randint(3, 5)):
        value = 400 - 30 * level + rng.choice([0, 0.5, 0.25])
        for repeat in range(rng.randint(1, 4)):
            cycles = min(int(10 ** (4.5 + 0.7 * level + rng.uniform(0, 0.3)) // 100) * 100 + 100, 10**7)
            expected.append((value, cycles, "runout" if cycles == 10**7 else "failure"))
            shown = "" if as_above and repeat else typed(value, decimal, group)
            word = survived if cycles == 10**7 else failed
            rows.append([str(len(rows)), shown, typed(cycles / scale, decimal, group), word])
    order = rng.sample(range(4), 4)
    rows = [[row[column] for column in order] for row in rows]
    rows[0] = [rng.choice([str, str.upper])(cell) if "σ" not in cell else cell for cell in rows[0]]
    rows.insert(rng.randint(1, len(rows)), [])
    rows = [["Fatigue log 12"], []] * rng.randint(0, 1) + rows + [[], ["Checked"]] * rng.randint(0, 1)
    text = io.StringIO()
    quoting, line_end = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), rng.choice(["\n", "\r\n"])
    csv.writer(text, delimiter=rng.choice(",;\t"), quoting=quoting, lineterminator=line_end).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", page])), decimal, expected


def test_random_series_in_random_dialects_is_read_back_equal_or_asks_for_its_decimal_sign(desk):
    asked = 0
    for seed in range(400):
        data, decimal, expected = random_log(random.Random(seed))
        try:
            rows = desk.rows(data)
        except InputError as error:
            assert [problem.code for problem in error.problems] == ["input.number_ambiguous"], seed
            rows, asked = desk.rows(data, f'decimal = "{decimal}"'), asked + 1
        assert rows == expected, seed
    assert asked < 20


class Maker:
    """Makes a study in which any optional field may be set."""

    def __init__(self, seed):
        self.rng = random.Random(seed)

    def make(self, model, fixed, /, **optional):
        return model(**fixed, **{key: value for key, value in optional.items() if self.rng.random() < 0.6})

    def some(self, make):
        return tuple(make() for _ in range(self.rng.randint(1, 3)))

    def number(self, low=100, high=900):
        return round(self.rng.uniform(low, high), self.rng.choice([0, 3, 15]))

    def word(self):
        return "".join(self.rng.choices("ab Ї\"'\\\n\t#=,.1«𝜎", k=6)) + "x"

    def text(self):
        return self.rng.choice([self.word(), s.Translations(uk=self.word()), s.Translations(uk="ї", en=self.word())])

    def texts(self, keys):
        return {key: self.text() for key in keys.split()}

    def image(self):
        kind, buffer = self.rng.choice(["png", "jpeg"]), io.BytesIO()
        Pillow.new("L", (2, 2), self.rng.randrange(256)).save(buffer, kind)
        fixed = {"name": "../" + self.word(), "media_type": f"image/{kind}", "data": buffer.getvalue()}
        return self.make(s.Image, fixed, caption=self.text())

    def specimen(self, outcomes):
        stress, outcome = self.number(), self.rng.choice(outcomes)
        fixed = {"id": self.word(), "stress": stress, "outcome": outcome}
        fixed["cycles"] = None if outcome == "invalid" else 1e12 / stress**2
        fixed |= (
            {"kept": {self.word(): self.word()}, "nominal_stress": self.number()} if self.rng.random() < 0.3 else {}
        )
        return self.make(s.Specimen, fixed, photographs=(self.image(),), **self.texts("remark excluded"))

    def source(self):
        return self.make(s.Source, {}, year=2000, doi=self.word(), **self.texts("authors title publication"))

    def curves(self):
        known = {"method": "level_means", "r2": 0.9, "centre_stress": self.number(), "centre_cycles": 1e5 / 3}
        known |= {"stress_range": (50, self.number()), "source": self.source()}
        models = [{"model": "exponential", "K": self.number()}, {"model": "weibull_shifted", "m": 2.5, "A": 0}]
        return tuple(self.make(s.PublishedCurve, {"C": self.number(5, 50)} | one, **known) for one in models)

    def ramp(self):
        excluded = self.some(
            lambda: s.ExcludedFracture(fracture_stress=self.rng.choice([300, 400]), reason=self.text())
        )
        rate = self.rng.choice([1.125, 1e-4, self.rng.random() / 1e6])
        stresses = (300, *self.some(self.number))
        return self.make(s.Ramp, {"rate": rate}, start_stress=50, fracture_stress=stresses, excluded=excluded)

    def results(self):
        stated = self.rng.random() < 0.7
        outcomes = ["failure", "runout", "invalid"] if stated else ["failure"]
        specimens = {"specimens": self.some(lambda: self.specimen(outcomes)), "outcomes_stated": stated}
        levels = {"levels": (s.LevelSums(stress=self.number(), count=2, sum_lg_cycles=10, sum_lg_cycles_squared=51),)}
        stairs = {"staircase": self.some(lambda: self.specimen(["failure", "runout"]))}
        tallies = {"tallies": (s.Tally(stress=self.number(), failures=0, runouts=2),)}
        base = {"test_base": 2e6} if stated else {}
        return (
            self.rng.choice([specimens, levels]) | self.rng.choice([stairs, tallies, {}]) | self.rng.choice([base, {}])
        )

    def spectra(self):
        block = self.make(s.Block, {"stress": self.number(), "cycles": 10}, mean=-20.5)
        counted = {"points": 9, "ranges": (90, 40), "counts": (0.5, 2)}
        history = self.make(s.CountedHistory, counted, means=(5, -5), class_width=0.01, file="gauge.csv")
        test = self.make(s.SpectrumTest, {"cycles": 2e5}, id="a", stress=self.number(), outcome="runout")
        known = {"name": self.text(), "damage_sum": 0.5, "tests": (test,)}
        return tuple(self.make(s.Spectrum, one, **known) for one in ({"blocks": (block,)}, {"counted": history}))

    def series(self, name):
        conditions = {"stress_ratio": 0, "stress_measure": "range", "frequency": 50, "temperature": -40.5}
        options = {"model": "bilinear", "method": "likelihood", "confidence": 0.9, "survival": 0.99}
        options |= {"conversion_steps": 10, "random_limit": False, "life_distribution": "weibull"}
        options |= {"failure_probabilities": (0.01,), "at_stresses": (self.number(),), "at_cycles": (1e6,)}
        options |= {"curved": True, "slope": 3, "detail_category": "prediction"}
        options["mean_stress"] = s.MeanStress(
            **self.rng.choice([{"rule": "walker", "gamma": 0.5}, {"rule": "linear", "psi": 0.2}])
        )
        equipment = self.make(s.Equipment, {"name": self.text()}, serial=self.word(), calibration=self.text())
        conditions |= {"equipment": (equipment,), "uncertainty": self.text()}
        damp = s.Stated(typed="40-60 %", form="range", numbers=(40, 60), unit="percent", nominal=50)
        stated = self.rng.choice([{}, {"humidity": damp}])
        note = self.rng.choice([s.Assumption(code="turned"), doubt("cells_corrected", cells=["B2"])])
        steps = self.some(lambda: s.LoadStep(stress=self.number(), cycles=5e4))
        requirement = {"kind": "life", "stress": self.number(), "cycles": 1e5, "rule": "estimate"}
        stresses = ("tensile_strength", "yield_strength", "endurance_limit", "upper_stress", "shift")
        tested = self.make(
            s.Conditions,
            dict.fromkeys(stated, 50),
            **conditions,
            **self.texts("machine loading environment failure_criterion"),
        )
        return self.make(
            s.Series,
            {"id": name, "curves": self.curves(), "stated": stated, "conditions": tested, **self.results()},
            source=self.source(),
            item=self.make(s.Item, {}, kt=1.5, **self.texts("description condition heat treatment shape size finish")),
            options=self.make(s.Options, {}, **options),
            ramps=self.some(self.ramp),
            locati=(self.make(s.LocatiTest, {"steps": steps}, m=8, knee_cycles=2e6),),
            requirements=(self.make(s.Requirement, requirement, reference=self.text()),),
            photographs=self.some(self.image),
            spectra=self.spectra(),
            assumptions=(note,),
            unit="kN",
            ratio_group=self.word(),
            **{key: self.number() for key in stresses},
            **self.texts("name material endurance_limit_method"),
        )

    def study(self):
        day = datetime.date(2026, 12, 18)
        report = dict.fromkeys(("date", "received", "tested_from", "tested_to"), day)
        report |= self.texts("title customer method place sampling deviations external_data remarks")
        report |= {
            "number": "7/26",
            "simulated": True,
            "form": "protocol",
            "common_ratio": 0.1,
            "comparison": True,
            "reference_series": "a",
        }
        report |= {"sections": self.rng.choice([(), ("shifted", "composite")])}
        report |= {"amends": self.make(s.Amendment, {"number": "6", "reason": self.text()}, date=day)}
        signatory = self.make(s.Signatory, {"role": "checked", "name": self.text()}, position=self.text())
        laboratory = {
            "logo": self.image(),
            "signatories": (signatory,),
            **self.texts("name address contacts accreditation"),
        }
        return s.Study(
            stem="spec",
            series=(self.series("a"), self.series(self.word())),
            report=self.make(s.Particulars, {}, **report),
            laboratory=self.make(s.Laboratory, {}, **laboratory),
        )


@pytest.mark.parametrize("seed", range(40))
def test_written_spec_loads_as_the_same_study(desk, seed):
    study = Maker(seed).study()
    text, files = spec_of(study)
    for name, data in files.items():
        assert re.fullmatch(r"image-\d+\.(png|jpg)", name)
        desk.write(name, data)
    # Random results may well earn a warning of their own.
    warned = [one.model_copy(update={"assumptions": (*one.assumptions, *doubts_about(one))}) for one in study.series]
    assert desk.spec(text).model_copy(update={"sources": ()}) == study.model_copy(update={"series": tuple(warned)})


def fields_in(value):
    if isinstance(value, BaseModel):
        yield from ((type(value), key) for key in value.model_fields_set)
        value = tuple(part for _, part in value)
    if isinstance(value, tuple | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from fields_in(part)


def test_random_studies_exercise_every_field():
    used = {pair for seed in range(10) for pair in fields_in(Maker(seed).study())}
    models = [model for model in vars(s).values() if isinstance(model, type) and issubclass(model, s.Frozen)]
    fields = {
        (model, key) for model in models if model not in (s.Assumption, s.SourceFile) for key in model.model_fields
    }
    assert fields - used == {(s.Study, "sources"), (s.Particulars, "status")}
