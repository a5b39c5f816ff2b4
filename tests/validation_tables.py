"""The tables of docs/validation.md, each as published / computed. `python -m tests.validation_tables` prints them."""

from fatigue_report.study import Options, PublishedCurve, Series
from tests import published
from tests.published import SIX, example, results_of

NAMES = {name: name.removeprefix("steel-").replace("40x", "40Х").replace("-type-", ", type ") for name in SIX}


def _table(columns, rows):
    return "\n".join(
        [f"| {' | '.join(columns)} |", "|---" * len(columns) + "|", *(f"| {' | '.join(row)} |" for row in rows)]
    )


def _pairs(printed, computed, decimals):
    return [f"{one:.{decimals}f} / {other:.{decimals}f}" for one, other in zip(printed, computed, strict=True)]


def curves():
    def row(name):
        fits = published.refitted(name)["fits"]
        keys = (("power", "mC"), ("exponential", "KC"), ("weibull", "mC"))
        computed = [fits[model]["stress_on_life"][key] for model, pair in keys for key in pair]
        return [NAMES[name], *_pairs(published.CURVES[name], computed, 2)]

    return _table(["steel", "m", "C", "K", "C", "m_W", "C_W"], map(row, SIX))


def ramps():
    def row(name):
        ramp, printed = published.ramp_from_published(name), published.RAMPS[name]
        stresses = [ramp[model]["fracture_stress"] for model in ("exponential", "power", "weibull")]
        sums = [ramp[model]["damage_sum"] for model in ("power", "weibull")]
        return [NAMES[name], *_pairs(printed[2:5], stresses, 2), *_pairs(printed[5:], sums, 3)]

    return _table(["steel", "σp, exponential", "σp, power", "σp, Weibull", "a, power", "a, Weibull"], map(row, SIX))


def conversions():
    def row(name):
        found, printed = published.converted(name)["conversions"]["power_to_weibull"], published.CONVERSIONS[name]
        computed = [found[method][key] for method in ("integral", "discrete") for key in "mC"]
        return [NAMES[name], *_pairs(printed[3:7], computed, 4), *_pairs(printed[7:], [found["discrete"]["r2"]], 6)]

    return _table(
        ["steel", "m_W, integral", "C_W, integral", "m_W, 1000 steps", "C_W, 1000 steps", "R²"], map(row, SIX)
    )


def others():
    grouped = results_of(example("steel-30khgsa"))
    power, conjugate = grouped["fits"]["power"], grouped["conjugate"]
    shifted = results_of(example("steel-18kh2n4va", shift=125))["fits"]["weibull_shifted"]["stress_on_life"]
    printed = (
        PublishedCurve(model="weibull", m=1.3, C=7.7),
        PublishedCurve(model="weibull_shifted", m=3.8, C=13.6, A=125),
    )
    limits = results_of(example("steel-18kh2n4va", curves=printed, options=Options(method="published")))[
        "individual_limits"
    ]
    predicted = results_of(Series(id="a", endurance_limit=200))["predicted"]
    rows = [
        ("30ХГСА [5]: m, life on stress", 9.518724, power["life_on_stress"]["m"], 6),
        ("30ХГСА: 1/m, stress on life", 0.063877, 1 / power["stress_on_life"]["m"], 6),
        ("30ХГСА: 1/m, level means", 0.103594, 1 / power["level_means"]["m"], 6),
        ("30ХГСА: stress at the crossing, MPa", 521.72, conjugate["crossing"]["stress"], 2),
        (
            "30ХГСА: difference of the knees, %",
            131.4,
            conjugate["knee_cycles"]["stress_on_life"]["difference_percent"],
            1,
        ),
        (
            "30ХГСА: strength at 8·10⁵, stress on life, MPa",
            480.7,
            conjugate["strengths"][1]["stress"]["stress_on_life"]["value"],
            1,
        ),
        ("18Х2Н4ВА [4]: A, MPa", 125, results_of(example("steel-18kh2n4va"))["shift"]["A"], 1),
        ("18Х2Н4ВА: r at A = 125", 0.9497, shifted["r2"] ** 0.5, 4),
        ("18Х2Н4ВА: deviation of σRi, Weibull, MPa", 19.9, limits["weibull"]["sd"], 1),
        ("18Х2Н4ВА: deviation of σRi, shifted, MPa", 12.7, limits["weibull_shifted"]["sd"], 1),
        ("σR = 200 MPa [2]: knee, power", 1766794, 10 ** predicted["power"]["lg_knee"], 0),
        ("σR = 200 MPa: knee, exponential", 6182836, 10 ** predicted["exponential"]["lg_knee"], 0),
        ("σR = 200 MPa: C_W", 6.79, predicted["weibull"]["C"], 2),
    ]
    return _table(
        ["quantity", "published / computed"], ([name, *_pairs([a], [b], decimals)] for name, a, b, decimals in rows)
    )


TABLES = (curves, ramps, conversions, others)

if __name__ == "__main__":
    print(*(table() for table in TABLES), sep="\n\n")
