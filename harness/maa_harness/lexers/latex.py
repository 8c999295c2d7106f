r"""Telling the live text of a LaTeX document from what LaTeX hides, or sets without reading it.

The document is walked once, from one command or comment to the next. No macro is expanded, but
declarations are noted as they pass: switches made by \newif, environments that are left out, and
macros that drop an argument. A conditional whose outcome is not known keeps both of its branches.
"""

import re
from collections.abc import Callable

BOXES = "zed|syntax|axdef|gendef|schema"
DIRECTIVE = r"%%(?:inop|postop|inrel|prerel|ingen|pregen|ignore)\b[^%\n]*"

_NEXT = re.compile(r"%|\\(?:[A-Za-z@]+|[\s\S])")
_LINE = re.compile(r"[^\n]*")
# fuzz reads a line that starts with %%, which LaTeX takes for a comment.
_FOR_FUZZ = re.compile(rf"(?<![^\n])(?:{DIRECTIVE}|(%%)(?=[ \t\\])(?:\\.|[^\\%\n])*)")
_UNCHECKED = re.compile(rf"(?<![^\n])%%unchecked[\s\S]*?(?:\\end\s*\{{(?:{BOXES})\}}|\Z)")
_ENVIRONMENT = re.compile(r"\s*\{([^{}\n]*)\}")
_QUOTED = re.compile(r"\*?(?:\[[^\]\n]*\])?(?:\{[^}\n]*\}|(.).*?(?:\1|$))", re.MULTILINE)
_VERB = re.compile(r"\*?(.).*?(?:\1|$)", re.MULTILINE)
_SWITCH = re.compile(r"\s*\\if([A-Za-z@]+)(?:\s*=?\s*\\if(true|false)\b)?")
_COMPARISON = re.compile(r"\s*(\d{1,9})\s*([<=>])\s*(\d{1,9})")
_TWO_CHARACTERS = re.compile(r"\s*([^\\%{}\s])([^\\%{}])")
_DEFINED = re.compile(
    r"\*?\s*\{?\s*(\\[A-Za-z@]+|\\.|[\w*]+)\s*\}?((?:\s*\[[^\]]{0,200}\]|\s*#\d)*)"
)
_OPENING = re.compile(r"(?>(?:\s|%.*)*)\{")
_BRACE = re.compile(r"\\[\s\S]|%.*|[{}]")
_BOX_ENDS = [re.compile(rf"\\{end}\{{(?:{BOXES})\}}") for end in ("begin", "end")]
_UNREAD = "comment verbatim Verbatim BVerbatim LVerbatim lstlisting minted filecontents"


def live_text(text: str) -> str:
    """The text with spaces in place of all that is hidden, so that every position is kept."""
    return _Reader(text).read()


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0
        self._hidden: list[tuple[int, int]] = []
        self._unread = set(_UNREAD.split())
        self._switches = {"true": True, "false": False}
        # For each macro that drops an argument, whether it uses each of them.
        self._uses: dict[str, list[bool]] = {}
        # For each open conditional, whether its \else is to be skipped.
        self._open: list[bool] = []
        # Each handler moves past what its command takes, and says whether all that is hidden.
        self._handlers: dict[str, Callable[[], object]] = {
            r"\begin": self._begin,
            r"\end": self._end,
            r"\endinput": self._end_input,
            r"\else": self._else,
            r"\fi": lambda: self._open[-1:] and [self._open.pop()],
            r"\verb": lambda: self._take(_VERB),
            r"\mintinline": lambda: self._take(_QUOTED) and self._take(_QUOTED),
            r"\string": lambda: _NEXT.match(text, self._at) and self._take(_NEXT),
            r"\excludecomment": lambda: self._unread.add(self._environment()),
            r"\includecomment": lambda: self._unread.discard(self._environment()),
            r"\newif": self._switch,
            r"\let": self._switch,
        }
        for name in ("Verb", "lstinline", "url", "href", "path"):
            self._handlers[f"\\{name}"] = lambda: self._take(_QUOTED)
        for name in ("def", "gdef", "newcommand", "renewcommand", "providecommand"):
            self._handlers[f"\\{name}"] = self._macro
        for name in ("newenvironment", "renewenvironment"):
            self._handlers[f"\\{name}"] = self._new_environment

    def read(self) -> str:
        text = self._text
        while found := _NEXT.search(text, self._at):
            start, self._at = found.span()
            if found[0] == "%":
                self._comment(start)
            elif self._command(found[0]):
                self._hidden.append((start, self._at))
        pieces, end = [], 0
        for start, stop in self._hidden:
            pieces += [text[end:start], re.sub(r"[^\n]", " ", text[start:stop])]
            end = stop
        return "".join(pieces) + text[end:]

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _comment(self, start: int) -> None:
        self._at = start
        if not (kept := self._take(_FOR_FUZZ)):
            self._take(_UNCHECKED) or self._take(_LINE)
            self._hidden.append((start, self._at))
        elif kept[1]:
            self._hidden.append(kept.span(1))

    def _command(self, name: str) -> bool:
        if name in self._uses:
            return self._call(self._uses[name])
        if name in self._handlers:
            return bool(self._handlers[name]())
        if self._is_conditional(name):
            truth = self._truth(name[3:])
            if truth is not False or self._skip_branch() == r"\else":
                self._open.append(truth is True)
            return True
        setting = re.fullmatch(r"\\(.+)(true|false)", name)
        if setting and setting[1] in self._switches:
            self._switches[setting[1]] = setting[2] == "true"
        return False

    def _environment(self) -> str:
        found = self._take(_ENVIRONMENT)
        return found[1].strip() if found else ""

    def _begin(self) -> bool:
        name = self._environment()
        if name.rstrip("*") not in self._unread:
            return False
        return bool(self._take(re.compile(rf"[\s\S]*?(?:\\end\s*\{{{re.escape(name)}\}}|\Z)")))

    def _end(self) -> bool:
        if is_last := self._environment() == "document":
            self._at = len(self._text)
        return is_last

    def _end_input(self) -> bool:
        self._at = len(self._text)
        return True

    def _switch(self) -> bool:
        if found := self._take(_SWITCH):
            self._switches[found[1]] = found[2] == "true"
        return bool(found)

    def _is_conditional(self, name: str) -> bool:
        r"""Those that take their branches in braces, as \ifthenelse does, have no \fi."""
        if not name.startswith(r"\if") or name == r"\iff":
            return False
        return name[3:] in self._switches or not _OPENING.match(self._text, self._at)

    def _truth(self, kind: str) -> bool | None:
        if kind == "num" and (found := self._take(_COMPARISON)):
            left, right = int(found[1]), int(found[3])
            return {"<": left < right, "=": left == right, ">": left > right}[found[2]]
        if kind in ("", "x") and (found := self._take(_TWO_CHARACTERS)):
            return found[1] == found[2]
        return self._switches.get(kind)

    def _else(self) -> bool:
        if self._open and self._open[-1]:
            self._open.pop()
            self._skip_branch()
        return True

    def _skip_branch(self) -> str:
        r"""Move past the \else or \fi that ends this branch, and say which it was."""
        depth = 0
        while found := _NEXT.search(self._text, self._at):
            self._at = found.end()
            if found[0] == "%":
                self._take(_LINE)
            elif depth == 0 and found[0] in (r"\else", r"\fi"):
                return found[0]
            depth += self._is_conditional(found[0]) - (found[0] == r"\fi")
        self._at = len(self._text)
        return r"\fi"

    def _group(self) -> str:
        """Move past a group in braces, if one comes next, and give what it holds."""
        if not self._take(_OPENING):
            return ""
        start, depth = self._at, 1
        while depth and (found := _BRACE.search(self._text, self._at)):
            self._at = found.end()
            depth += (found[0] == "{") - (found[0] == "}")
        return self._text[start : self._at - 1]

    def _macro(self) -> bool:
        if not (heading := self._take(_DEFINED)):
            return False
        name, body = heading[1], self._group()
        count = re.fullmatch(r"\s*\[(\d)\]", heading[2])
        numbers = range(1, 1 + (int(count[1]) if count else heading[2].count("#")))
        self._uses[name] = [f"#{number}" in body for number in numbers]
        if all(self._uses[name]):
            del self._uses[name]
        # A whole paragraph in a macro that is used counts where it is written.
        has_paragraph = all(end.search(body) for end in _BOX_ENDS)
        return not (has_paragraph and self._text.find(name, self._at) >= 0)

    def _call(self, uses: list[bool]) -> bool:
        """Hide the arguments that a macro drops, as far as the first that it keeps."""
        for is_used in uses:
            if is_used:
                return False
            start = self._at
            self._group()
            self._hidden.append((start, self._at))
        return False

    def _new_environment(self) -> bool:
        heading = self._take(_DEFINED)
        opening, _ = self._group(), self._group()
        if heading and re.search(r"\\(?:comment|verbatim)\b", opening):
            self._unread.add(heading[1])
        return True
