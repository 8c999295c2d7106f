"""From a change of the core to edits of the text.

These are guesses, the likeliest first. Each is parsed and run before it is believed.
"""

import re
from collections.abc import Iterator

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core.traverse import Node
from maa_harness.faults.places.changes import UNNAMED, Change, as_one_node
from maa_harness.faults.places.sites import Site, likeliest, name_of
from maa_harness.faults.places.tokens import Edit, File, Token, key_of, undecorated
from maa_harness.faults.places.vocabulary import Vocabulary, family_of

Edits = tuple[Edit, ...]

_NEAREST_TOKENS = 8
_NAMES_NEARBY = 6
_DIGITS = re.compile(r"\d+")


def _edit(token: Token, new: str) -> Edits:
    return (Edit(token.file, token.offset, token.text, new),)


def spellings(
    site: Site, change: Change, file: File, start: int, vocabulary: Vocabulary
) -> Iterator[Edits]:
    tokens = file.tokens
    if change.renamed:
        site, change = as_one_node(site, change)
    if change.swapped:
        yield from _swaps(site, change.swapped, file, start)
        return
    options: dict[int, list[str]] = {}
    # By its own text as well as by its key, since `w` and `W` may be two names.
    names = {token.key: token.text for token in tokens} | {it.text: it.text for it in tokens}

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
            if token.key != key_of(name_of(site.node)):  # It stands in a schema that is decorated.
                options[index] = list(map(undecorated, options[index]))
        return bool(options.get(index))

    nearest = likeliest(site, file, start, fits)[:_NEAREST_TOKENS]
    for index in nearest:
        # A constant that was put in place of its name is mended where it is defined.
        is_number = isinstance(site.node, e.Number) and isinstance(change.node, e.Number)
        if is_number and tokens[index].number is None and isinstance(change.node, e.Number):
            yield from _redefinitions(tokens[index].text, file, change.node.value)
        for new in options[index]:
            if new != tokens[index].text:
                yield _edit(tokens[index], new)


def _is(token: Token, node: Node, vocabulary: Vocabulary) -> bool:
    """Whether the token may be the one that stands for the node."""
    if isinstance(node, e.Number | p.Literal):
        named = map(key_of, vocabulary.names_of.get(node.value, ()))
        return token.number == node.value or token.key in named
    if name_of(node) in UNNAMED:
        return token.is_name and not vocabulary.is_function(token.key)
    name = name_of(node)
    return bool(name) and token.key in (key_of(name), key_of(undecorated(name)))


def _written(
    node: Node, file: File, index: int, vocabulary: Vocabulary, names: dict[str, str]
) -> list[str]:
    """The ways to write a node in place of a token."""
    token = file.tokens[index]
    if isinstance(node, e.Number | p.Literal):
        named = [_as_written(it, names) for it in vocabulary.names_of.get(node.value, ())]
        literal = token.with_number(node.value)
        return [literal] if token.number is not None else named or [literal]
    if (name := name_of(node)) in UNNAMED:
        return _names_near(file, index, vocabulary)
    name = name.rpartition("`")[2].strip("_") if "`" in name or name[:1] == "_" else name
    return [_as_written(name, names)]


def _as_written(name: str, names: dict[str, str]) -> str:
    return names.get(name) or names.get(key_of(name), name)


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


def _redefinitions(name: str, file: File, wanted: int) -> Iterator[Edits]:
    """Where `NAME = NUMBER` or `NAME : TYPE = NUMBER` stands."""
    for index, token in enumerate(file.tokens):
        if token.key == key_of(name):
            after = file.tokens[index + 1 : index + 5]
            after = after[2:] if after and after[0].text == ":" else after
            if len(after) > 1 and after[0].text in ("=", "==") and after[1].number is not None:
                yield _edit(after[1], after[1].with_number(wanted))
