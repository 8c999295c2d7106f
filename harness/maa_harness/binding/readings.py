"""The ways in which one function's signature fits an operation, as the calls of a driver file.

Nothing is run. Where a signature leaves the order of the words open, names must settle it.
"""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from maa_harness.binding import labels, pattern_names, shapes
from maa_harness.binding.driver_file import ELEMENT_BITS, MessageForm
from maa_harness.binding.signatures import MESSAGE, PRIMITIVES, SIGNATURES, WORD_BITS, bits_of
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, Sort

_HOLE = "\0"
_MAX_WORDS = 8
_INITIALS = {name[0] for each in PRIMITIVES.values() for name in (*each.inputs, *each.outputs)}
_KEY_NAME = re.compile(r"^(k|jk|kk|ks)\d*$|key")
_MESSAGE_NAME = re.compile(r"^(m|ms|mm)\d*$|mess|msg|text|data")


@dataclass(frozen=True)
class Reading:
    function: Function
    calls: tuple[str, ...]
    word_sorts: tuple[Sort, ...] = field(repr=False)
    message: MessageForm = field(default_factory=MessageForm)


class _Slot(NamedTuple):
    label: str
    place: pattern_names.Place
    sort: Sort


class _Argument(NamedTuple):
    text: str  # With a _HOLE for each slot.
    slots: tuple[_Slot, ...] = ()


def of_mac(function: Function) -> list[Reading]:
    results = [sort for result in function.results for _, sort in shapes.parts_of(result)]
    if len(results) != 1 or (shapes.word_bits(results[0]) or 0) < WORD_BITS:
        return []
    found: dict[int, Reading] = {}
    for index in range(len(function.parameters)):
        if (message := _as_message(function, index)) and (
            call := _call(function, ("J", "K"), {index: message[0]})
        ):
            found[index] = Reading(function, (call[0],), (*call[1], *results), message[1])
    # A key that is a sequence looks like a message.
    named = [reading for index, reading in found.items() if _is_named_message(function, index)]
    return named or list(found.values())


def of_primitive(
    function: Function, operation: str, callers: Sequence[Function] = ()
) -> Reading | None:
    """The patterns of `callers` may name the results."""
    inputs, outputs = SIGNATURES[operation]
    if not (call := _call(function, inputs, {})):
        return None
    text, sorts = call
    results = [sort for result in function.results for _, sort in shapes.parts_of(result)]
    if len(results) == 1 and len(outputs) == 2 and shapes.list_shape(results[0]):
        return Reading(function, (text,), sorts)
    if not all(map(shapes.is_one_number, results)):
        return None
    if len(outputs) <= 2:
        pairs = zip(results, outputs, strict=False)
        fits = all((shapes.word_bits(sort) or 0) >= bits_of(name) for sort, name in pairs)
        return Reading(function, (text,), sorts) if fits and len(results) == len(outputs) else None
    if not (picks := _picks(labels.of_results(function), outputs)):
        names = pattern_names.of_results(function, callers)
        places = [
            (index, path)
            for index, result in enumerate(function.results)
            for path, _ in shapes.parts_of(result)
        ]
        if not (picks := _picks([_telling(names[place]) for place in places], outputs)):
            return None
    is_in_order = picks == list(range(1, len(results) + 1))
    return Reading(
        function, (text,) if is_in_order else tuple(f"{text}[{n}]" for n in picks), sorts
    )


def _picks(given: Sequence[str], outputs: Sequence[str]) -> list[int] | None:
    """The number of the result that is each output."""
    initials = list(map(_initial, given))
    if any(initials.count(name[0]) != 1 for name in outputs):
        return None
    return [initials.index(name[0]) + 1 for name in outputs]


def _telling(names: Sequence[str]) -> str:
    """The first that is the name of one of the algorithm's words."""
    return next((name for name in names if _initial(name) in _INITIALS), "")


def _call(
    function: Function, inputs: Sequence[str], given: dict[int, str]
) -> tuple[str, tuple[Sort, ...]] | None:
    """The call that passes these words, and the sorts of the blocks among them."""
    arguments = [
        _Argument(given[index]) if index in given else _as_words(function, index, each.sort, ())
        for index, each in enumerate(function.parameters)
    ]
    if not (whole := _applied(function.name, arguments)) or len(whole.slots) != len(inputs):
        return None
    if not (order := _order([slot.label for slot in whole.slots], inputs)):
        names = pattern_names.of_parameters(function)
        # A word that is a whole parameter has its name already.
        named = [_telling(names[it.place]) if it.place[1] else it.label for it in whole.slots]
        if not (order := _order(named, inputs)):
            return None
    pairs = list(zip(whole.slots, order, strict=True))
    if any((shapes.word_bits(slot.sort) or 0) < bits_of(name) for slot, name in pairs):
        return None
    text = "".join(itertools.chain(*zip(whole.text.split(_HOLE), [*order, ""], strict=True)))
    return text, tuple(slot.sort for slot, name in pairs if bits_of(name) == WORD_BITS)


def _as_words(
    function: Function, index: int, sort: Sort, path: shapes.FieldPath
) -> _Argument | None:
    if shapes.word_bits(sort) is not None:
        label = labels.of_parameter(function, index, path)
        return _Argument(_HOLE, (_Slot(label, (index, path), sort),))
    if listed := shapes.list_shape(sort):
        return _Argument(f"[{_HOLE}, {_HOLE}]", (_Slot("", (index, path), listed.element),) * 2)
    if not isinstance(sort, DataSort) or len(sort.constructors) != 1 or len(path) > _MAX_WORDS:
        return None
    record = sort.constructors[0]
    if len(record.fields) > _MAX_WORDS or any(record is outer for outer, _ in path):
        return None
    fields = [
        _as_words(function, index, part, (*path, (record, number)))
        for number, part in enumerate(record.fields)
    ]
    return _applied(record.name, fields)


def _applied(name: str, arguments: Sequence[_Argument | None]) -> _Argument | None:
    known = [each for each in arguments if each]
    if len(known) < len(arguments):
        return None
    slots = tuple(slot for each in known for slot in each.slots)
    return _Argument(f"{name}({', '.join(each.text for each in known)})", slots)


def _initial(label: str) -> str:
    """X for `x`, `X0`, `x_in` and `X'`. Any longer name gives nothing."""
    found = re.fullmatch(r"(?:new|next|init)?_?([a-z])(?:\\?_\w+|[\d'?!]*)", label.lower())
    return found[1].upper() if found else ""


def _order(given: Sequence[str], inputs: Sequence[str]) -> list[str] | None:
    """The input for each slot. Up to two go by position, unless names say otherwise."""
    by_initial = {name[0]: name for name in inputs}
    named = [by_initial.get(_initial(label)) for label in given]
    left = [name for name in inputs if name not in named]
    if len(inputs) <= 2:
        return [*reversed(inputs)] if named == ["K", "J"] else list(inputs)
    if len(left) > 1 or len(left) != named.count(None):
        return None
    return [name or left[0] for name in named]


def _as_message(function: Function, index: int) -> tuple[str, MessageForm] | None:
    """The argument that passes the message: a list, or a record around one."""
    sort, text = function.parameters[index].sort, MESSAGE
    if isinstance(sort, DataSort) and [len(each.fields) for each in sort.constructors] == [1]:
        record = sort.constructors[0]
        sort, text = record.fields[0], f"{record.name}({text})"
    if not (shape := shapes.list_shape(sort, bits=1)):
        return None
    bits = min(shapes.word_bits(shape.element) or 0, WORD_BITS)
    unit = next((name for name, width in ELEMENT_BITS.items() if width == bits), None)
    # A constructor that takes the list first adds at the end.
    outermost = "last" if shape.element_index else "first"
    return (text, MessageForm(unit, outermost)) if unit else None


def _is_named_message(function: Function, index: int) -> bool:
    others = [other for other in range(len(function.parameters)) if other != index]
    return any(map(_MESSAGE_NAME.search, _names(function, index))) or any(
        _KEY_NAME.search(name) for other in others for name in _names(function, other)
    )


def _names(function: Function, index: int) -> Iterator[str]:
    yield labels.of_parameter(function, index).lower()
    yield labels.of_type(function, index).lower()
