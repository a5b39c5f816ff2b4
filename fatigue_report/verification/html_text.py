"""The text that a browser shows of an HTML page, as far as its markup and its plain style rules tell."""

import re
from collections.abc import Iterator
from typing import Any

import cssselect2
import lxml.html
import tinycss2

from fatigue_report.verification.statements import Run

_BULK = re.compile(r"(?<=;base64,)[A-Za-z0-9+/=]+|<(?:path|use)\s[^<>]*/>|</?g(?:\s+id=\"[\w-]*\")?>")
_NEVER_SHOWN = {"head", "script", "style", "template", "noscript", "title", "desc", "defs", "metadata", "dialog"}
_HIDING = re.compile(r"display:none|visibility:(hidden|collapse)|(opacity|font-size):0(\.0*)?[a-z%]*|color:transparent")


def _declared(rules: Any) -> dict[str, Any]:
    found = tinycss2.parse_blocks_contents(rules, skip_comments=True, skip_whitespace=True)
    return {one.lower_name: one.value for one in found if one.type == "declaration"}


def _rules(sheet: Any) -> Iterator[Any]:
    """Those for a wide screen."""
    for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            yield rule
        elif rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
            query = tinycss2.serialize(rule.prelude).strip().lower()
            yield from _rules(rule.content) if query != "print" and "max-width" not in query else ()


def _matcher(root: Any) -> Any:
    matcher = cssselect2.Matcher()
    for rule in (rule for style in root.iter("style") for rule in _rules(style.text or "")):
        declared = _declared(rule.content)
        if declared.keys() & {"display", "visibility", "opacity", "font-size", "color", "content"}:
            try:
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, declared)
            except cssselect2.SelectorError:
                continue
    return matcher


def _is_hidden(style: dict[str, Any]) -> bool:
    written = (f"{name}:{tinycss2.serialize(value).strip().lower()}" for name, value in style.items())
    return any(map(_HIDING.fullmatch, written))


def _runs(element: Any, matcher: Any, in_figure: bool) -> Iterator[Run]:
    own = element.etree_element
    styles: dict[str | None, dict[str, Any]] = {None: {}, "before": {}, "after": {}}
    for _, _, pseudo, declared in matcher.match(element):
        styles.setdefault(pseudo, {}).update(declared)
    styles[None] |= _declared(own.get("style", ""))
    if element.local_name in _NEVER_SHOWN or "hidden" in own.attrib or _is_hidden(styles[None]):
        return
    line, in_figure = own.sourceline or 1, in_figure or element.local_name == "svg"
    before, after = (
        "".join(part.value for part in styles[side].get("content", ()) if part.type == "string")
        for side in ("before", "after")
    )
    yield Run(before + (own.text or ""), line, in_figure)
    children = {id(child.etree_element): child for child in element.iter_children()}
    for child in own:
        if id(child) in children:
            yield from _runs(children[id(child)], matcher, in_figure)
        yield Run(child.tail or "", line, in_figure)
    yield Run(after, line, in_figure)


def runs_of(page: str) -> list[Run]:
    light = _BULK.sub(lambda bulk: "\n" * bulk[0].count("\n"), page)
    root = lxml.html.document_fromstring(light.encode(), lxml.html.HTMLParser(encoding="utf-8", huge_tree=True))
    runs = _runs(cssselect2.ElementWrapper.from_html_root(root), _matcher(root), False)
    return [run for run in runs if run.text.strip()]
