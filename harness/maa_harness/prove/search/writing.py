"""From symbolic values to the formulas of a lemma."""

from collections import Counter
from collections.abc import Mapping, Sequence

from maa_harness.compiler.back.smt.induction.data import Datum, Record, Series
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bounds, subterms

_INFIX = {
    Op.ADD: "+",
    Op.SUBTRACT: "-",
    Op.MULTIPLY: "*",
    Op.DIVIDE: "//",
    Op.MODULO: "%",
    Op.AND: "&",
    Op.OR: "|",
    Op.XOR: "^",
    Op.LESS: "<",
    Op.EQUAL: "==",
}
_LONGEST_INLINE = 50


class Writer:
    """`let` names the terms that are used twice, or are long."""

    def __init__(self, scope: Mapping[str, Datum], data: Sequence[Datum]) -> None:
        self.let: dict[str, str] = {}
        self._texts: dict[Term, str] = {x: name for name, x in scope.items() if isinstance(x, Term)}
        roots = [word for datum in data for word in _words_in(datum)]
        terms = subterms(roots, lambda term: () if term in self._texts else _operands(term))
        terms = [term for term in terms if term not in self._texts]
        uses = Counter([*roots, *(x for term in terms for x in _operands(term))])
        for term in terms:
            text = self._spelled(term)
            if uses[term] > 1 or (len(text) > _LONGEST_INLINE and term not in roots):
                self.let[name := f"t{len(self.let) + 1}"] = _bare(text)
                text = name
            self._texts[term] = text

    def formula(self, datum: Datum) -> str:
        if isinstance(datum, Record):
            return record(list(map(self.formula, datum.fields)), datum.tag)
        if isinstance(datum, Series):
            return f"[{', '.join(map(self.formula, parts_of(datum)))}]"
        assert isinstance(datum, int | Term)
        return _bare(self._text(datum))

    def _text(self, word: Integer) -> str:
        if isinstance(word, Term):
            return self._texts[word]
        return f"({word})" if word < 0 else f"0x{word:X}" if word > 0xFFFF else str(word)

    def _spelled(self, term: Term) -> str:
        parts = list(map(self._text, _operands(term)))
        if term.op in _INFIX:
            return f"({parts[0]} {_INFIX[term.op]} {parts[1]})"
        if _is_narrowed(term):
            return f"clamp({_bare(parts[0])}, {term.low}, {term.high})"
        if term.op is Op.CHOOSE:
            return f"({parts[1]} if {parts[0]} else {parts[2]})"
        if term.op is Op.OPAQUE:
            return f"{term.name.lower()}({', '.join(map(_bare, parts))})"
        return f"{'bits' if term.op is Op.SLICE else 'join'}({', '.join(map(_bare, parts))})"


def record(fields: Sequence[str], tag: int = 0) -> str:
    if tag or len(fields) < 2:
        return f"variant({', '.join([str(tag), *fields])})"
    return f"({', '.join(fields)})"


def _is_narrowed(term: Term) -> bool:
    """Whether it is a choice that only keeps a number within a range."""
    if term.op is not Op.CHOOSE:
        return False
    low, high = bounds(term.operands[1])
    return low < term.low or high > term.high


def _operands(term: Term) -> Sequence[Integer]:
    if term.op is Op.OPAQUE:
        return term.operands[1:]
    return term.operands[1:2] if _is_narrowed(term) else term.operands


def _words_in(datum: Datum) -> list[Integer]:
    own = [datum] if isinstance(datum, int | Term) else []
    return [*own, *(word for part in parts_of(datum) for word in _words_in(part))]


def parts_of(datum: Datum) -> Sequence[Datum]:
    if isinstance(datum, Series) and isinstance(datum.length, int):
        return list(map(datum.at, range(datum.length)))
    return datum.fields if isinstance(datum, Record) else ()


def _bare(text: str) -> str:
    return text[1:-1] if text.startswith("(") else text
