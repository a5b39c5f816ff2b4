"""Single numbers, units, outcomes and headings."""

import pytest

from fatigue_report.reading.sheets.decoding import decode
from fatigue_report.reading.table.headings import heading, measure_in
from fatigue_report.reading.values import units
from fatigue_report.reading.values.cells import life_in, stress_in
from fatigue_report.reading.values.outcomes import outcome_in

WAYS_TO_TYPE_A_LIFE = (
    "1200000|1 200 000|1\u00a0200\u202f000|1,200,000|1.200.000|1'200'000|1 200 000,0|1,200,000.00|1.200.000,0|1,2E+06"
    "|1.200e6|1,200E+06|1,2Е6|1,2·10^6|1,2 × 10⁶|1.2*10**6|1,2х10^6|12·10^(5)|１２０００００|+1200000.|,12e7"
)
OUTCOMES = {
    "failure": "зруйнувався|зруйновано|зруйнований|руйнування|злам|злом|зламався|тріщина|не витримав|разрушился"
    "|разрушен"
    "|разрушение|разр.|излом|сломался|трещина|failure|Failed|fail|fracture|broken|cracked|F|Bruch|gebrochen|Ausfall"
    "|Anriss|Versagen|fracture at the base of the notch|руйнування до бази|broke, not in the grip|stopped: crack",
    "runout": "не зруйнувався|не зруйновано|незруйнований|без руйнування|вистояв|витримав|цілий|цiлий|база|н/р"
    "|не разрушился|не разрушен|неразрушенный|без разрушения|не разр.|выстоял|выдержал|целый|runout|Run-out|run out"
    "|run_out|RO|R/O|DNF|no failure|not failed|did not fail|unbroken|survived|censored|Durchläufer|Durchlaeufer|DL"
    "|kein Bruch|ohne Bruch|nicht gebrochen|тріщин не виявлено|знято без руйнування|no visible cracks|not yet broken",
    "invalid": "брак|недійсний|у захваті|злам у захваті|в захвате|invalid|void|grip failure|ungültig|Einspannbruch",
    "stopped": "знято|зупинено|снят|остановлен|stopped|suspended|aborted|Abbruch|abgebrochen",
    None: "ok|good finish|void near the surface|зразок із партії 2|база 25 мм|машина № 3|Profil",
}
HEADINGS = {
    "stress": "σ|σa, МПа|σ_max|Δσ|S|Sa [MPa]|Stress level|Напруження циклу|Напряжение|Spannung|τa|Амплітуда, МПа",
    "cycles": "N|Nf|Nр|lg N|log10(N)|N·10⁻³|Life|Stress cycles|Число циклів навантаження|Долговечность|Lastspielzahl",
    "id": "№|No.|#|N п/п|Specimen|Sample ID|Номер зразка|№ образца|Probe Nr.|Number|Test number",
    "load": "Load, kN|Fa [N]|Сила, кгс|Навантаження P, кН|Biegemoment [Nm]|Torque (lbf·ft)|Крутящий момент, Н·м",
    "duration": "Life, h|Тривалість, год|Время до разрушения, мин|Laufzeit [h]|Test time (s)|hours",
    "counter": "Лічильник на початку|Показания счётчика|Zählerstand Ende|Start count|Final reading|Cumulative cycles",
    "frequency": "Частота, цикл/хв|f, Hz|Drehzahl [1/min]|rpm",
    "mean": "Mean stress|σm, МПа|Mittelspannung",
    "minimum": "σmin|Min. Stress, MPa|Unterspannung",
    "series": "Series|Curve no.|Крива|Группа|Versuchsreihe|dataset_id",
    "material": "Material|Alloy|Марка сталі|Сплав|Werkstoff",
    "type": "type|Specimen type|porosity_condition|Тип зразка|Термообработка|Probenform|Kt",
    "ratio": "R|R-value|stress_ratio|Коефіцієнт асиметрії|Spannungsverhältnis",
    "temperature": "T, °C|Test temperature (K)|Температура|Prüftemperatur",
    "property": "σв|UTS, MPa|0.2% proof stress",
    "diameter": "Діаметр d, мм|d, mm|Durchmesser",
    "incidental": "Test date|Operator|Рівень|Laststufe Nr.|stress_cluster_number",
    None: "Strain amplitude|База, циклів|S/N|Tempering temp|Radius",
}


def cases(table):
    return [(text, meaning) for meaning, texts in table.items() for text in texts.split("|")]


def test_every_way_to_type_a_number_gives_the_same_value():
    numbers = {text: life_in(text).number for text in WAYS_TO_TYPE_A_LIFE.split("|")}
    assert [text for text, number in numbers.items() if number.ambiguous or number.value() != 1_200_000] == []


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1,2,3", "12 34", "1.2.2026", "1,2·106", "300-320", "<1e5", "1e", "²"]
)
def test_what_is_not_one_number_is_not_read(text):
    assert (life_in(text), stress_in(text)) == (None, None)


@pytest.mark.parametrize(
    ("text", "ambiguous"), [("72,200", True), ("0,200", False), ("1234,567", False), ("7,22", False)]
)
def test_only_a_possible_group_of_thousands_is_ambiguous(text, ambiguous):
    assert life_in(text).number.ambiguous is ambiguous


def test_outcomes_are_known_in_four_languages_and_negations_come_first():
    assert [(text, outcome_in(text)) for text, _ in cases(OUTCOMES)] == cases(OUTCOMES)


def test_headings_are_known_in_four_languages_and_as_symbols():
    assert [(text, heading(text).role) for text, _ in cases(HEADINGS)] == cases(HEADINGS)


def test_amplitude_range_and_maximum_are_kept_apart():
    measures = {
        "amplitude": "σa|σ_а, МПа|Sa|Амплитуда напряжений|Spannungsausschlag",
        "range": "Δσ|2σa|Stress Range|Розмах напружень|Double amplitude",
        "maximum": "σmax|Smax|Максимальне напруження|Oberspannung",
        None: "σ, МПа|Stress S [MPa]",
    }
    assert [(text, measure_in(text)) for text, _ in cases(measures)] == cases(measures)


@pytest.mark.parametrize(
    ("texts", "factor"),
    [
        ("MPa|МПа|N/mm²|Н/мм2|N mm-2|MN/m^2", 1),
        ("GPa|ГПа", 1000),
        ("ksi", 6.894757),
        ("kgf/mm²|кгс/мм2|кг/мм²", 9.80665),
    ],
)
def test_units_of_stress(texts, factor):
    assert all(units.stress_unit(text).factor == pytest.approx(factor) for text in texts.split("|"))


@pytest.mark.parametrize(
    ("texts", "factor"),
    [
        ("Pa/cycle|Па/цикл|Pa per cycle|Па за цикл", 1e-6),
        ("kPa/cycle|кПа/ц", 1e-3),
        ("MPa/cycle", 1),
        ("Pa|MPa/s|", None),
    ],
)
def test_units_of_loading_rate(texts, factor):
    assert {units.rate_factor(text) for text in texts.split("|")} == {factor}


@pytest.mark.parametrize(
    ("texts", "life"),
    [
        ("N, тис.|N, тыс. циклов|Thousands of Cycles|N·10⁻³|N·10-3|N, 10^3|N (x1000)|N/1000|kcycles|N [k]|Nx10^3", 5e3),
        ("N, млн|N·10⁶|Cycles (millions)|Lastspiele in Mio.|N [1e6]|Mcycles|N·106", 5e6),
        ("N|Cycles N [-]|Cycles (N)|N1|Life, cycles|N10", 5),
    ],
)
def test_multiples_of_cycles_are_read_from_the_heading(desk, texts, life):
    assert {text: desk.rows(f"S;{text}\n300;5\n250;90")[0][1] for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), life
    )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Сталь 40Х", "cp1251"),
        ("40Х", "cp1251"),
        ("Größe N/mm²", "cp1252"),
        ("1,2×10^6", "cp1252"),
        ("цiлий", "cp1251"),
    ],
)
def test_code_page_is_told_by_the_look_of_its_words(text, encoding):
    assert decode(text.encode(encoding), "log.csv")[0] == text


def test_named_encoding_is_obeyed(desk):
    table = "Напряжение;Число циклов\n300;1e5\n250;1e6".encode("cp866")
    assert len(desk.rows(table, 'encoding = "cp866"')) == 2
    assert desk.faults(desk.rows, table, 'encoding = "dos"') == [("unknown_encoding", "series[1].specimens")]
