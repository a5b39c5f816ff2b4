import re
from typing import get_args

from fatigue_report.resources import TEMPLATES
from fatigue_report.study import HeadlineModel
from tools import make_equations


def test_the_drawn_equations_are_current():
    shipped = {path.name: path.read_text(encoding="utf-8") for path in make_equations.FOLDER.glob("*.svg")}
    assert shipped == make_equations.drawings()


def test_the_templates_use_the_equations_that_there_are():
    templates = "".join(path.read_text(encoding="utf-8") for path in TEMPLATES.rglob("*.html"))
    # A model's equation has the model's name, and a name that is put together is known by its beginning.
    used = {*re.findall(r'ui\.equation\("(\w+)"', templates), *get_args(HeadlineModel)}
    drawn = {path.name.split(".")[0] for path in make_equations.FOLDER.glob("*.svg")}
    assert {name for name in used if not name.endswith("_")} <= drawn
    assert drawn - used == {name for name in drawn - used if f"{name.split('_')[0]}_" in used}
