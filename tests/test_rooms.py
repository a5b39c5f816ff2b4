"""What keeps the code easy to find one's way in, beyond the import check."""

import ast
import re

import pytest

from fatigue_report.analysis.curved.choice import CURVED_MODELS
from fatigue_report.analysis.limits.plateau import LIMIT_MODELS
from tests.published import INPUTS

PACKAGE = INPUTS.parent / "fatigue_report"
FOLDERS = sorted(path.parent for path in PACKAGE.glob("*/**/__init__.py"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.relative_to(PACKAGE).as_posix())
def test_a_folder_is_small_and_says_what_belongs_in_it_and_what_it_uses(folder):
    assert len(list(folder.glob("[!_]*.py"))) <= 20
    opening = ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8")))
    assert re.search(r"\buses?\b", opening)


@pytest.mark.parametrize("model", [*LIMIT_MODELS, *CURVED_MODELS], ids=lambda model: model.name)
def test_nothing_tests_for_a_life_model_by_name(model):
    files = [*PACKAGE.rglob("*.py"), *(INPUTS.parent / "templates").rglob("*.html")]
    by_name = re.compile(rf'(==|!=| in \((".*", )?|\[|get\() ?"{model.name}"|"{model.name}" (not )?in ')
    assert [path.name for path in files if by_name.search(path.read_text(encoding="utf-8"))] == []
