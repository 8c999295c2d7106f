"""Where and why a text is not YAML, in the terms of the person who typed it.

A parser stops where it can go no further, which may be far below the mistake. So the text is
scanned again up to that point, to find a quote or a bracket that was left open.
"""

import contextlib
import re
from typing import Any

import yaml

from maa_harness.system.wording import quoted

NO_BREAK_SPACE = "a no-break space stands where a plain space is needed"

_LAYOUT_NBSP = re.compile(r"[ -]*+([^:#]*+:)?\xa0")
_FIELD_WITHOUT_SPACE = re.compile(r" *\w[\w.-]*:\S")
_CLOSERS = {"[": "]", "{": "}"}


def has_no_break_layout(line: str) -> bool:
    return bool(_LAYOUT_NBSP.match(line))


def explain(error: yaml.MarkedYAMLError, text: str, parser: Any) -> tuple[int, str]:
    """The line of the mistake, counting from 1, and its cause."""
    lines = re.split("[\n\x85\u2028\u2029]", text)
    stop = error.problem_mark
    row = min(stop.line, len(lines) - 1) if stop else 0
    column = stop.column if stop else 0
    began = error.context_mark.line if error.context_mark else row
    said = f"{error.context} {error.problem}"
    before, rest = lines[row][:column], lines[row][column:]

    if "quoted scalar" in said and "found unexpected" in said:
        return began + 1, "the quote that opens here is never closed"
    quote, bracket = _left_open(text, parser, (row, column))
    if quote is not None:
        return quote + 1, "the quote that opens here is not closed on this line"
    if "escape" in said:
        return row + 1, "a backslash in double quotes starts an escape: use single quotes"
    if lines[row].lstrip(" ").startswith("\t"):
        return row + 1, "indent with spaces, not tabs"
    if lines[row].startswith("```"):
        return row + 1, "remove the ``` lines, which belong to Markdown"
    above = [n for n in range(row) if lines[n].strip() and not lines[n].lstrip().startswith("#")]
    for near in (began, *above[-1:], row):
        if has_no_break_layout(lines[near]):
            return near + 1, NO_BREAK_SPACE
    if bracket is not None:
        tail = "\n".join(lines[bracket.line :])[bracket.column :]
        if tail.count(tail[0]) > tail.count(_CLOSERS.get(tail[0], "")):
            return bracket.line + 1, f"the `{tail[0]}` that opens here is never closed"
        return row + 1, f"a comma or quotes are missing near {quoted(lines[row].strip())}"
    if "expected ':'" in said:
        return began + 1, _no_colon(lines[began])
    if "mapping values" in said:
        return _stray_colon(lines, above, row, before)
    if rest.startswith("\t"):
        return row + 1, "separate with spaces, not tabs"
    if not before.strip() and ("block" in said or "document start" in said):
        if above and _FIELD_WITHOUT_SPACE.match(lines[above[-1]]):
            return above[-1] + 1, _no_colon(lines[above[-1]])
        return row + 1, "this line does not line up with the fields or items above it"
    return row + 1, f"cannot read {quoted(lines[row].strip())}: put the whole value in quotes"


def _left_open(text: str, parser: Any, stop: tuple[int, int]) -> tuple[int | None, Any]:
    """The row of a quote that runs on to the line of `stop`, and the innermost open bracket."""
    quote = None
    brackets = []
    with contextlib.suppress(yaml.YAMLError, ValueError, OverflowError):
        for token in yaml.scan(text, parser):
            start = token.start_mark
            if (start.line, start.column) >= stop:
                break
            if isinstance(token, yaml.FlowSequenceStartToken | yaml.FlowMappingStartToken):
                brackets.append(start)
            elif isinstance(token, yaml.FlowSequenceEndToken | yaml.FlowMappingEndToken):
                del brackets[-1:]
            elif getattr(token, "style", None) in ("'", '"') and (
                start.line < token.end_mark.line == stop[0]
            ):
                quote = start.line
    return quote, brackets[-1] if brackets else None


def _stray_colon(lines: list[str], above: list[int], row: int, before: str) -> tuple[int, str]:
    """A colon came inside a value, which may have run on from the line above."""
    if ": " in before or not above:
        return row + 1, "a value that holds `: ` or ends in `:` needs quotes"
    if not re.search(r":(\s|$)", lines[above[-1]]):
        return above[-1] + 1, _no_colon(lines[above[-1]])
    return row + 1, "this line is indented further than the field above it"


def _no_colon(line: str) -> str:
    return f"expected `name: value`, with a colon and a space, not {quoted(line.strip())}"
