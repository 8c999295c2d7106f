"""The report's jinja2 environments: one escapes for HTML and SVG, the other for Markdown."""

import functools
import re
from collections.abc import Callable

import jinja2
from markupsafe import Markup, escape

from maa_harness.report import catches, confirmation, outcomes, proofs, speed_tables
from maa_harness.report.table_formats import markdown_text
from maa_harness.study import paper
from maa_harness.system import wording


def render(template: str, **context: object) -> str:
    return _environment(template.endswith(".md.j2")).get_template(template).render(context)


def _prose(text: str) -> Markup:
    """For HTML: what a message quotes in backticks becomes code."""
    # As Markup, the pieces that `re.sub` joins would be escaped once more, tags and all.
    escaped = str(escape(wording.printable(text)))
    return Markup(re.sub(r"`([^`\n]+)`", r"<code>\1</code>", escaped))


def _as_markup(value: object) -> object:
    return value if isinstance(value, Markup) else wording.printable(str(value))


def _as_markdown(value: object) -> object:
    return value if isinstance(value, Markup) else markdown_text(value)


@functools.cache
def _environment(markdown: bool) -> jinja2.Environment:
    finalize: Callable[[object], object] = _as_markdown if markdown else _as_markup
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("maa_harness.report"),
        autoescape=not markdown,
        finalize=finalize,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    words = (wording.duration, wording.seconds, wording.factor, wording.count, wording.series)
    environment.filters |= {function.__name__: function for function in words}
    environment.filters |= {"grouped": "{:,.0f}".format, "prose": _prose}
    environment.globals |= {"paper": paper, "outcomes": outcomes, "catches": catches}
    environment.globals |= {"confirmation": confirmation, "proofs": proofs, "costs": speed_tables}
    return environment
