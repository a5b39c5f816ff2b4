"""The Jinja environment of the templates, with the names that every document may use."""

import contextlib
from functools import cache
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup

from fatigue_report.language.messages import Message
from fatigue_report.report import assets, digits, equations, phrases
from fatigue_report.report.views import facts
from fatigue_report.resources import TEMPLATES
from fatigue_report.version import __version__


class _Compiled(jinja2.FileSystemBytecodeCache):
    def dump_bytecode(self, bucket: Bucket) -> None:
        with contextlib.suppress(OSError):
            super().dump_bytecode(bucket)


def _compiled() -> jinja2.BytecodeCache | None:
    """Compiling takes a tenth of a protocol's time, so it is kept in a private temporary folder, if there is one."""
    try:
        return _Compiled(pattern=f"fatigue-report-{__version__}-{jinja2.__version__}-%s.cache")
    except (OSError, RuntimeError):
        return None


@cache
def environment_of(folder: Path | None) -> jinja2.Environment:
    """The built-in templates, with those in `folder` taking their place."""
    built_in = jinja2.FileSystemLoader(TEMPLATES)
    loaders = [built_in, jinja2.PrefixLoader({"builtin": built_in})]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader(folder, "utf-8-sig"), *loaders] if folder else loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # A template runs a few times, so folding its constants costs more than it saves.
        optimized=False,
        bytecode_cache=None if folder else _compiled(),
    )
    environment.globals.update(
        version=__version__,
        message=lambda key, **values: Message(key, values),
        data_url=assets.data_url,
        font_url=assets.font_url,
        css_string=lambda text: Markup(assets.css_string(text)),
        curve_digits=digits.curve_digits,
        computed_digits=digits.computed_digits,
        given_digits=digits.given_digits,
        equation_url=equations.equation_url,
        equation_texts=equations.equation_texts(),
        reference=phrases.reference,
        stress_interval=phrases.stress_interval,
        loading_of=facts.loading_of,
    )
    # A loading rate is printed in Pa per cycle, and that of a force or a moment in its own unit.
    environment.filters["pascals"] = lambda rate, load_unit=None: rate if load_unit else rate * 1e6
    environment.tests["list"] = lambda value: isinstance(value, list)
    return environment
