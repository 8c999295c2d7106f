"""Cutting a paragraph into lines, each of which is parsed by itself."""

import re
from collections.abc import Iterable, Sequence

from maa_harness.compiler.front.z.tokens import LINE_BREAKS, Token

# A line break separates two things unless it is next to a symbol that joins them.
_JOINING = frozenset(
    r"""; : , | @ == ::= = < > + - * \defs \mid \spot \land \lor \implies \iff \neq \leq \geq \in
    \notin \subseteq \subset \rel \fun \pfun \ffun \inj \pinj \finj \surj \psurj \bij \cross \mapsto
    \upto \cup \cap \setminus \cat \div \mod \oplus \dres \ndres \rres \nrres \THEN \ELSE
    \hide \project \semi \pipe \comp \circ \filter \extract \partition \prefix \suffix
    \inseq""".split()  # noqa: SIM905
)
_OF_BAGS = {
    r"\uplus": "INOP3",
    r"\uminus": "INOP3",
    r"\otimes": "INOP4",
    r"\bcount": "INOP5",
    r"\inbag": "INREL",
    r"\subbageq": "INREL",
    r"\bag": "PREGEN",
}
_INFIX = ("INOP", "INREL", "INGEN")
_SIGN = re.compile(r"[-+*.=<>]+")
_PLACE = r"\_"


class Notation:
    """The operators that fuzz's directives have declared so far, each with its kind of token."""

    def __init__(self) -> None:
        self.operators = {**_OF_BAGS, r"\star": "POSTOP"}

    def declare(self, directive: str) -> None:
        kind, *symbols = directive.removeprefix("%%").split()
        if kind == "inop":
            if not symbols or symbols[-1] not in list("123456"):
                raise ValueError("%%inop needs a priority, from 1 to 6, after its symbols")
            kind += symbols.pop()
        self.operators |= dict.fromkeys(symbols, kind.upper())

    def lines(self, tokens: Iterable[Token]) -> list[list[Token]]:
        """Drop layout, breaks that separate nothing, and the punctuation that ends a sentence."""
        lines: list[list[Token]] = [[]]
        for token in self._words(tokens):
            if token.text in LINE_BREAKS:
                if lines[-1] and not self._joins(lines[-1][-1]):
                    lines.append([])
                continue
            if not lines[-1] and lines[1:] and self._joins(token):
                lines.pop()
            lines[-1].append(token)
        lines = [line for line in lines if line]
        for line in lines:
            if line[1:] and line[-1].text in (".", ",", ";"):
                line.pop()
        return lines

    def _joins(self, token: Token) -> bool:
        is_infix = self.operators.get(token.text, "").startswith(_INFIX)
        return not token.is_name and (token.text in _JOINING or is_infix)

    def _words(self, tokens: Iterable[Token]) -> list[Token]:
        r"""A declared run of signs is one word. So is a template such as `\_ \xor \_`."""
        words: list[Token] = []
        for token in tokens:
            if token.is_layout or self.operators.get(token.text) == "IGNORE":
                continue
            last = words[-1] if words else Token("", -1)
            run = last.text + token.text
            is_adjacent = last.offset + len(last.text) == token.offset and _SIGN.fullmatch(run)
            if is_adjacent and any(each.startswith(run) for each in self.operators):
                words[-1] = last._replace(text=run)
            else:
                words.append(token)
        return self._without_places(words)

    def _without_places(self, words: Sequence[Token]) -> list[Token]:
        texts, kept = ["", *(each.text for each in words), ""], []
        dropped = set()
        for index, word in enumerate(words):
            kind, before, after = self.operators.get(word.text, ""), texts[index], texts[index + 2]
            sides = (kind not in ("PREREL", "PREGEN"), kind != "POSTOP")
            if kind and (before == _PLACE, after == _PLACE) == sides:
                dropped |= {
                    index + step for step, is_so in zip((-1, 1), sides, strict=True) if is_so
                }
                word = word._replace(is_name=True)
            kept.append(word)
        return [word for index, word in enumerate(kept) if index not in dropped]
