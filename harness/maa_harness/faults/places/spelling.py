"""From a change of the core, or a suspect line, to edits of the text.

These are guesses, the likeliest first. Each is parsed and run before it is believed.
"""

import difflib
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core.traverse import Node
from maa_harness.faults.places.changes import UNNAMED, Change
from maa_harness.faults.places.sites import Site, likeliest, name_of
from maa_harness.faults.places.tokens import Edit, File, Token, key_of
from maa_harness.faults.places.vocabulary import Vocabulary, family_of

Edits = tuple[Edit, ...]

_NEAREST_TOKENS = 8
_NAMES_NEARBY = 6
_NUMBERS_FOR_A_TOKEN = 4
_LONGEST_DEFINITION = 40
_ENDS = (";", "\\\\", "\\land")
_DIGITS = re.compile(r"\d+")


def _edit(token: Token, new: str) -> Edits:
    return (Edit(token.file, token.offset, token.text, new),)


def spellings(
    site: Site, change: Change, file: File, start: int, vocabulary: Vocabulary
) -> Iterator[Edits]:
    tokens = file.tokens
    if change.swapped:
        yield from _swaps(site, change.swapped, file, start)
        return
    options: dict[int, list[str]] = {}
    names = {token.key: token.text for token in tokens}

    def fits(index: int) -> bool:
        token = tokens[index]
        if change.operators:
            old, new = (each.split() for each in change.operators)
            family = (
                family_of(token.text.lower(), file.language) if token.text.lower() in old else []
            )
            options[index] = [it for it in family if it in new or not new]
        elif isinstance(site.node, e.Field | e.Replace) and not _is(token, site.node, vocabulary):
            assert isinstance(change.node, e.Field | e.Replace)
            options[index] = _renumbered(token, site.node.index, change.node.index)
        elif _is(token, site.node, vocabulary):
            options[index] = _written(change.node, file, index, vocabulary, names)
        return bool(options.get(index))

    nearest = likeliest(site, file, start, fits)[:_NEAREST_TOKENS]
    for index in nearest:
        # A constant that was put in place of its name is mended where it is defined.
        is_number = isinstance(site.node, e.Number) and isinstance(change.node, e.Number)
        if is_number and tokens[index].number is None and isinstance(change.node, e.Number):
            wanted = change.node.value
            found = redefinitions(tokens[index].text, file, vocabulary, wanted)
            yield from itertools.islice(found, 1 if wanted in vocabulary.names_of else None)
        for new in options[index]:
            if new != tokens[index].text:
                yield _edit(tokens[index], new)


def _is(token: Token, node: Node, vocabulary: Vocabulary) -> bool:
    """Whether the token may be the one that stands for the node."""
    if isinstance(node, e.Number | p.Literal):
        named = map(key_of, vocabulary.names_of.get(node.value, ()))
        return token.number == node.value or token.key in named
    if name_of(node) == UNNAMED:
        return token.is_name and not vocabulary.is_function(token.key)
    return bool(name_of(node)) and token.key == key_of(name_of(node))


def _written(
    node: Node, file: File, index: int, vocabulary: Vocabulary, names: dict[str, str]
) -> list[str]:
    """The ways to write a node in place of a token."""
    token = file.tokens[index]
    if isinstance(node, e.Number | p.Literal):
        named = [names.get(key_of(it), it) for it in vocabulary.names_of.get(node.value, ())]
        literal = token.with_number(node.value)
        return [literal] if token.number is not None else named or [literal]
    if (name := name_of(node)) == UNNAMED:
        return _names_near(file, index, vocabulary)
    name = name.rpartition("`")[2].strip("_") if "`" in name or name[:1] == "_" else name
    return [name if name in names.values() else names.get(key_of(name), name)]


def _names_near(file: File, index: int, vocabulary: Vocabulary) -> list[str]:
    near = sorted(range(len(file.tokens)), key=lambda it: abs(it - index))
    tokens = (file.tokens[it] for it in near)
    names = (it.text for it in tokens if it.is_name and not vocabulary.is_function(it.key))
    return list(dict.fromkeys(names))[1 : _NAMES_NEARBY + 1]


def _renumbered(token: Token, old: int, new: int) -> list[str]:
    """An index, or an accessor of C, that counts the fields from 0 or from 1."""
    digits = _DIGITS.search(token.text)
    is_index = token.number is not None or "_GET_" in token.text or token.text[0] == "#"
    if not digits or not is_index or int(digits[0]) - old not in (0, 1):
        return []
    return [_DIGITS.sub(str(int(digits[0]) + new - old), token.text, count=1)]


def _swaps(site: Site, swapped: tuple[int, int], file: File, start: int) -> Iterator[Edits]:
    name = key_of(name_of(site.node))
    calls = likeliest(
        site,
        file,
        start,
        lambda it: file.tokens[it].key.removeprefix("mk_") == name.removeprefix("mk_"),
    )
    for index in calls[:_NEAREST_TOKENS]:
        if len(spans := file.arguments_after(index)) > swapped[1]:
            (a, b), (c, d) = spans[swapped[0]], spans[swapped[1]]
            first, second = file.text[a:b], file.text[c:d]
            if "\n" not in first + second:
                yield Edit(file.path, a, first, second), Edit(file.path, c, second, first)


def in_turn(lists: Iterable[Iterable[Edits]]) -> Iterator[Edits]:
    """The first of each, then the second of each, and so on."""
    for row in itertools.zip_longest(*lists):
        yield from filter(None, row)


def redefinitions(
    name: str, file: File, vocabulary: Vocabulary, wanted: int | None
) -> Iterator[Edits]:
    """Edits of what follows `NAME =` or `NAME : TYPE =`, which may give it the wanted value."""
    tokens, indices = file.tokens, list[int]()
    for index, token in enumerate(tokens):
        if token.key == key_of(name):
            line = [
                n
                for n in range(index + 1, len(tokens))[:_LONGEST_DEFINITION]
                if tokens[n].line == token.line
            ]
            words = [tokens[n].text for n in line]
            skipped = 2 * (words[:1] == [":"])
            if words[skipped : skipped + 1] in (["="], ["=="]):
                rest = line[skipped + 1 :]
                indices += itertools.takewhile(lambda n: tokens[n].text not in _ENDS, rest)
    if wanted is not None:
        for index in indices:
            if tokens[index].number is not None and len(indices) == 1:
                yield _edit(tokens[index], tokens[index].with_number(wanted))
    yield from _edits_among(file, indices, vocabulary)


def edits_on_line(file: File, start: int, vocabulary: Vocabulary) -> Iterator[Edits]:
    lines = [token.line for token in file.tokens[start : start + 1]]
    indices = [index for index, token in enumerate(file.tokens) if token.line in lines]
    return _edits_among(file, indices, vocabulary)


def _edits_among(file: File, indices: Sequence[int], vocabulary: Vocabulary) -> Iterator[Edits]:
    # A number that the algorithm has no use for is the likeliest to be wrong.
    usual = {None, *vocabulary.numbers, *vocabulary.parts}
    return in_turn(
        [_edit(file.tokens[index], new) for new in _replacements(file, index, vocabulary)]
        for index in sorted(indices, key=lambda it: file.tokens[it].number in usual)
    )


def _replacements(file: File, index: int, vocabulary: Vocabulary) -> list[str]:
    token = file.tokens[index]
    if (old := token.number) is not None:

        def unlikeness(new: int) -> float:
            alike = difflib.SequenceMatcher(None, token.text, token.with_number(new)).ratio()
            return 0 if abs(new - old) == 1 else 1 - alike

        usual = {*vocabulary.numbers, *vocabulary.parts}
        known = sorted((it for it in vocabulary.numbers_for(old) if it in usual), key=unlikeness)
        numbers = [*known[:2], old - 1, old + 1, *known[2:_NUMBERS_FOR_A_TOKEN]]
        return [token.with_number(new) for new in dict.fromkeys(numbers) if new >= 0]
    if family := family_of(token.text.lower(), file.language):
        return family
    if token.is_name and not vocabulary.is_function(token.key):
        return _names_near(file, index, vocabulary)
    return []
