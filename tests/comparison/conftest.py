import pytest

import fatigue_report
from fatigue_report.analysis.study_results import analyze_study
from tests.published import INPUTS


@pytest.fixture(scope="session")
def papers():
    return analyze_study(fatigue_report.load(INPUTS / "papers-compared.toml"))
