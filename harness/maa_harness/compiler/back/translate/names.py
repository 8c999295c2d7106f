"""Giving each REC name a legal and distinct name in the target, unchanged where it can be."""

import itertools
import re
from collections.abc import Iterable

from maa_harness.compiler.back.translate.model import boolean_sort
from maa_harness.compiler.back.translate.targets import Target
from maa_harness.compiler.front.rec.syntax import System


class Names:
    def __init__(self, target: Target, system: System) -> None:
        self._target = target
        self._taken = set(target.keywords)
        self._added: dict[str, str] = {}
        # Constructors choose first, since they are what a result shows.
        functions = [
            signature.name.text for signature in [*system.constructors, *system.operations]
        ]
        sorts = [sort.text for sort in system.sorts]
        variables = [variable.name.text for variable in system.variables]
        declared = [*functions, *sorts, *variables]
        clashing = {name for name in sorts if self._key(name) in target.predefined_sorts}
        clashing |= {name for name in variables if self._key(name) in target.predefined_functions}
        self._renamed = {
            name: name
            for name in declared
            if name not in clashing and self._spell(name) == name and self._claim(name)
        }
        if target.shares_booleans and (boolean := boolean_sort(system)):
            self._renamed |= {name: name for name in ("true", "false", *{boolean} & {"Bool"})}
        self._taken |= target.predefined_sorts | target.predefined_functions
        for name in declared:
            if name not in self._renamed:
                self._renamed[name] = self._unused(self._spell(name))

    def __getitem__(self, name: str) -> str:
        return self._renamed[name]

    def all(self, names: Iterable[str]) -> list[str]:
        return [self._renamed[name] for name in names]

    def overloads_predefined(self, name: str) -> bool:
        return self._key(self[name]) in self._target.predefined_functions

    def numbered(self, stem: str, count: int) -> list[str]:
        return [self.added(f"{stem}{number + 1}") for number in range(count)]

    def added(self, wish: str) -> str:
        """A name for something that the translation adds. The same wish gets the same name."""
        if wish not in self._added:
            self._added[wish] = self._unused(self._spell(wish))
        return self._added[wish]

    def declare(self, wish: str) -> str:
        """Add a name that terms can hold, as they hold REC's. The result stands for it there."""
        key = f"{wish} "  # No REC name has a space.
        self._renamed[key] = self.added(wish)
        return key

    def copy_of(self, variable: str, number: int) -> str:
        return self.declare(f"{self._renamed.get(variable, variable)}_{number}")

    def module(self, wish: str) -> str:
        """Modules have a name space of their own."""
        name = self._spell(wish)
        if not name[:1].isalpha():
            return self._spell(f"rec_{name}")
        reserved = self._target.keywords | self._target.predefined_modules
        return self._spell(f"{name}_rec") if self._key(name) in reserved else name

    def _spell(self, name: str) -> str:
        if self._target.kept_names and re.fullmatch(self._target.kept_names, name):
            return name
        words = re.findall("[A-Za-z0-9]+", name.replace("'", "_prime_").replace('"', "_second_"))
        return self._target.joiner.join(words)

    def _unused(self, name: str) -> str:
        suffixes = itertools.chain(["", "_rec"], (f"_rec{n}" for n in itertools.count(2)))
        return next(filter(self._claim, (self._spell(name + suffix) for suffix in suffixes)))

    def _claim(self, name: str) -> bool:
        free = self._key(name) not in self._taken
        self._taken.add(self._key(name))
        return free

    def _key(self, name: str) -> str:
        return name.lower() if self._target.ignores_case else name
