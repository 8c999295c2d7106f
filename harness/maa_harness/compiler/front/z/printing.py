"""The form in which a value is printed, whatever form it is held in.

Every set prints as its sorted members. What \\oplus makes of a sequence prints as a sequence if it
is one.
"""

from maa_harness.compiler.core.statements import If
from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import by_tag
from maa_harness.compiler.front.mathematics.types import (
    Product,
    Sequences,
    Sets,
    Subsets,
    Tag,
    Type,
    Value,
    Variants,
    parts_of,
    shape,
)
from maa_harness.compiler.front.z.readings import Recasting, Spelt, pairs_of, reading
from maa_harness.compiler.source import Position


def show(code: Code, value: Value, at: Position) -> None:
    value, printer = code.atom(value), _Printer(code, at)
    printed = printer(value, printer.form(value.type, hopefully=True))
    if logic.known_truth(printer.succeeded):
        code.show(printed)
        return
    with code.block() as as_sequence:
        code.show(printed)
    with code.block() as as_set:
        code.show(printer.recast(value, printer.form(value.type)))
    code.emit(If(printer.succeeded.expression, tuple(as_sequence), tuple(as_set)))


class _Printer(Recasting):
    def __init__(self, code: Code, at: Position) -> None:
        super().__init__(code, at)
        self._twins: dict[Tag, Tag] = {}

    def form(self, type: Type, *, hopefully: bool = False) -> Type:
        form = shape(type)
        if isinstance(type, Spelt) and isinstance(form, Sequences):
            form = pairs_of(form.element)
        elif isinstance(type, Spelt) and hopefully:
            form = reading(form, Sequences(None))
        parts = [self.form(part, hopefully=hopefully) for part in parts_of(form)]
        match form:
            case Subsets(universe):
                return Sets(universe if universe.members else None)
            case Sequences() | Sets() if parts:
                return form.__class__(parts[0])
            case Product():
                return Product(tuple(parts))
            case Variants(tags) if _holds_a_row(form):
                return Variants(tuple(map(self._twin, tags)))
        return form

    def _twin(self, tag: Tag) -> Tag:
        def fields() -> dict[str, Type]:
            return {name: self.form(type) for name, type in tag.fields.items()}

        return self._twins.setdefault(tag, Tag(tag.name, tag.at, tag.constructor, fields))

    def variants(self, value: Value, type: Variants) -> Value:
        code, tags = self.code, {self._twins[tag]: tag for tag in _tags(value.type)}

        def remake(old: Value, tag: Tag) -> Value:
            twin = self._twins[tag]
            fields = map(code.atom, code.fields(old, [*tag.fields.values()], tag))
            return code.construct(type, list(map(self.recast, fields, twin.fields.values())), twin)

        def body(old: Value) -> Value:
            return by_tag(code, old, [*tags.values()], type, self.at, lambda tag: remake(old, tag))

        return code.helper("printed", self.at, [value], type, body)


def _tags(type: Type) -> tuple[Tag, ...]:
    return form.tags if isinstance(form := shape(type), Variants) else ()


def _holds_a_row(type: Type) -> bool:
    found = [type]
    for each in found:
        fields = (field for tag in _tags(each) for field in tag.fields.values())
        found += [part for part in dict.fromkeys((*parts_of(each), *fields)) if part not in found]
    return any(isinstance(each, Subsets) for each in found)
