import pytest

from fatigue_report import InputError, load, starter

MEASURED = "350,61000\n350,83000\n310,402000\n310,350500\n"


def spec_of(folder, status, table=None):
    """The example, with `simulated` deleted."""
    text = starter.example_spec().decode().replace("simulated = true", f'status = "{status}"')
    (folder / "spec.toml").write_text(text, encoding="utf-8")
    (folder / "example.xlsx").write_bytes(table.encode() if table else starter.workbook("uk"))
    return folder / "spec.toml"


@pytest.mark.parametrize(
    "table",
    [
        None,
        f"stress amplitude,cycles\n{MEASURED}340,102500\n320,266300\n300,727000\n",
        f"stress amplitude,cycles,remark\n{MEASURED}280,1020300,Simulated example\n",
    ],
    ids=["untouched", "without their remarks", "one left over"],
)
def test_the_starters_rows_cannot_reach_a_final_report(tmp_path, table):
    with pytest.raises(InputError, match="still the starter's simulated examples"):
        load(spec_of(tmp_path, "final", table))
    assert load(spec_of(tmp_path, "draft", table)).report.status == "draft"


def test_a_measured_result_may_equal_one_of_them(tmp_path):
    study = load(spec_of(tmp_path, "final", f"stress amplitude,cycles\n{MEASURED}340,79000\n"))
    assert len(study.series[0].specimens) == 5
