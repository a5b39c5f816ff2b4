import datetime
import random

import pytest

from fatigue_report.language.messages import say, say_html, write


@pytest.mark.parametrize(
    ("value", "spec", "english", "ukrainian"),
    [
        (14.4408, ".2f", "14.44", "14,44"),
        (2.675, ".2f", "2.68", "2,68"),
        (-0.004, ".2f", "0.00", "0,00"),
        (-2.12, "+.1f", "−2.1", "−2,1"),
        (4.71, "+.1f", "+4.7", "+4,7"),
        (1237700, "", "1 237 700", "1 237 700"),
        (2026, "", "2026", "2026"),
        (1e7, "cycles", "10⁷", "10⁷"),
        (3e6, "cycles", "3·10⁶", "3·10⁶"),
        (999_960, "cycles", "1.00·10⁶", "1,00·10⁶"),
        (292.8785, "stress", "293 MPa", "293 МПа"),
        (282.5, "stress", "282.5 MPa", "282,5 МПа"),
        (21.04, "bare", "21.04", "21,04"),
        (21.0417, "bare", "21.0", "21,0"),
        (1234.56, "bare", "1235", "1235"),
        (1e-4, "rate", "100 Pa/cycle", "100 Па/цикл"),
        (0.95, "percent", "95 %", "95 %"),
        (0.0002, "p", "< 0.001", "< 0,001"),
        ((1.5, 2.5), "", "1.5, 2.5", "1,5; 2,5"),
        (datetime.date(2026, 12, 18), "", "2026-12-18", "18.12.2026"),
    ],
)
def test_values_follow_each_languages_typography(value, spec, english, ukrainian):
    written = [write(value, spec, language).replace("\u00a0", " ") for language in ("en", "uk")]
    assert written == [english, ukrainian]


@pytest.mark.parametrize(
    ("count", "word"), [(1, "зразок"), (2, "зразки"), (5, "зразків"), (11, "зразків"), (21, "зразок")]
)
def test_ukrainian_plurals(count, word):
    assert say("count.specimens", "uk", count=count) == f"{count}\u00a0{word}"


def test_both_languages_show_the_same_digits():
    rng = random.Random(1)
    for _ in range(300):
        value, spec = rng.uniform(-1, 1) * 10 ** rng.uniform(-8, 14), rng.choice([".3f", ".4g", ""])
        assert write(value, spec, "uk").replace(",", ".") == write(value, spec, "en")


def test_values_are_escaped_in_html_and_never_filled_in_again():
    assert say_html("page.subject", "en", label="<i>{x}~</i>") == "Fatigue resistance: &lt;i&gt;{x}~&lt;/i&gt;"


def test_a_value_that_is_no_number_is_never_printed():
    with pytest.raises(ValueError, match="cannot be printed"):
        write(float("nan"), ".2f", "en")
