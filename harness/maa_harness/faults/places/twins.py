"""One token may stand for several nodes of the core, which must then be changed together.

A front end copies a function for each function that it is given, and a schema for each inclusion,
and a predicate for each member of a small set.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import Node
from maa_harness.faults.places.changes import Change, changes_at
from maa_harness.faults.places.sites import Site, name_of, sites_of
from maa_harness.faults.places.tokens import undecorated
from maa_harness.faults.places.vocabulary import Vocabulary

_MAX_TWINS = 64


class Twins:
    def __init__(self, functions: Iterable[Function]) -> None:
        self._groups: dict[object, list[tuple[Function, Site]]] = defaultdict(list)
        for function in functions:
            for site in sites_of(function):
                self._groups[_token_of(site)].append((function, site))

    def of(self, site: Site) -> list[tuple[Function, Site]]:
        """The other sites that seem to come from the same token."""
        group = [it for it in self._groups.get(_token_of(site), ()) if not _is_same(it[1], site)]
        return group if len(group) < _MAX_TWINS else []


def counterparts(
    site: Site, changes: Sequence[Change], twin: Site, vocabulary: Vocabulary
) -> list[Node | None]:
    """For each change of the site, the node that the same edit would put at its twin, if any."""
    theirs = {_edit_of(twin, change, site): change.node for change in changes_at(twin, vocabulary)}
    return [theirs.get(_edit_of(site, change, twin)) for change in changes]


def _token_of(site: Site) -> object:
    at = site.anchor
    place = at.source.name, at.line, at.column, len(site.earlier)
    return place, type(site.node), undecorated(name_of(site.node))


def _is_same(one: Site, other: Site) -> bool:
    return (one.node, one.earlier) == (other.node, other.earlier)


def _edit_of(site: Site, change: Change, other: Site) -> object:
    """In `S_1` and `S_2`, the same edit brings in `x_1` and `x_2`."""
    name = name_of(site.node)
    decoration = name.removeprefix(undecorated(name)) if name != name_of(other.node) else ""
    is_negated = type(change.node) is not type(site.node)
    new = name_of(change.node).removesuffix(decoration)
    return new, is_negated, change.operators, change.swapped, getattr(change.node, "index", None)
