"""Reading pragmas, and refusing those that are out of place."""

import re
from collections.abc import Collection, Sequence

from maa_harness.compiler.front.lnt.syntax import Pragma
from maa_harness.compiler.source import CompileError

# Those not asked for by name elsewhere tune how CADP stores values, and change nothing here.
OF_MODULE = frozenset(
    {"nat_bits", "nat_inf", "nat_sup", "nat_check"}
    | {"int_bits", "int_inf", "int_sup", "int_check", "int_sign"}
    | {"num_bits", "num_card", "string_card", "update", "version"}
)
OF_TYPE = frozenset(
    {"implementedby", "comparedby", "printedby", "iteratedby", "representedby", "external"}
    | {"bits", "card", "list", "pointer", "nopointer"}
)
OF_OPERATION = frozenset({"implementedby", "representedby", "external"})
OF_ROUTINE = OF_OPERATION | {"virtual"}

_POSITION = re.compile(r"%0?\d?[diu]")


class Pragmas:
    def __init__(self, pragmas: Sequence[Pragma], allowed: Collection[str], owner: str) -> None:
        self.given: dict[str, Pragma] = {}
        for pragma in pragmas:
            name = pragma.name
            if name.text not in allowed:
                raise CompileError(name.at, f"!{name.text} is not a pragma of {owner}")
            # Recent texts name one thing twice, as "C:NAME" and "LOTOS:NAME".
            if str(pragma.value).startswith("LOTOS:"):
                continue
            if name.text in self.given:
                raise CompileError(name.at, f"!{name.text} is given twice")
            self.given[name.text] = pragma

    def __contains__(self, name: str) -> bool:
        return name in self.given

    def c_name(self, name: str = "implementedby") -> str | None:
        if (pragma := self.given.get(name)) is None:
            return None
        return _c_name(pragma, str(pragma.value))

    def c_name_of_part(self, part: str, position: int) -> str | None:
        """For one output or field: `%s` in `!implementedby` is its name, and `%d` its position."""
        if (pragma := self.given.get("implementedby")) is None:
            return None
        scheme = str(pragma.value).replace("%s", part)
        return _c_name(pragma, _POSITION.sub(lambda format: format[0] % position, scheme))

    @property
    def names_parts(self) -> bool:
        return "implementedby" in self and "%" in str(self.given["implementedby"].value)

    def number(self, name: str, default: int, low: int, high: int) -> int:
        if (pragma := self.given.get(name)) is None:
            return default
        if not isinstance(pragma.value, int) or not low <= pragma.value <= high:
            raise CompileError(pragma.name.at, f"!{name} needs a number from {low} to {high}")
        return pragma.value


def _c_name(pragma: Pragma, text: str) -> str:
    text = text.removeprefix("C:")
    if not (text.isascii() and text.isidentifier()):
        raise CompileError(pragma.name.at, f"!{pragma.name.text} needs a C name, in quotes")
    return text
