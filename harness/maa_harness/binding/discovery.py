"""Finding the operations of a text that has no driver file, by name and signature."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from maa_harness.binding import readings
from maa_harness.binding.readings import Reading
from maa_harness.binding.resolution import Resolver, describe
from maa_harness.binding.signatures import PRIMITIVES
from maa_harness.binding.terms import parse_term
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import NumberSort, Origin, Sort
from maa_harness.compiler.core.statements import Fail, Solve
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.compiler.source import CompileError

# The names that each operation goes by, in lower case and without underscores, the best first.
_MAC_NAMES = ("mac", "maa", r".*(mac|maa).*|authenticat.*")
_NAMES = {"step": ("mainloop", "step|mainloopstep"), "expand": ("expand", "prelude")}
_WORD_NOUNS = "block|blocks|word|words|32"


@dataclass
class Discovery:
    # Every reading that fits as well as any. There must be just one to go on without a driver.
    macs: list[Reading]
    # Functions that have the signature of a MAC, but not its name.
    look_alikes: list[Reading]
    bound: dict[str, Reading] = field(default_factory=dict)
    unbound: dict[str, str] = field(default_factory=dict)  # Why, by operation.


def discover(program: Program) -> Discovery:
    own = [function for function in program.functions if function.origin is Origin.USER]
    macs = _best(own, _MAC_NAMES, readings.of_mac)
    found = Discovery(macs, [] if macs else _best(own, (".*",), readings.of_mac))
    for mac in (macs or found.look_alikes)[:1]:
        resolver = Resolver(program, mac.message.bits)
        for operation in PRIMITIVES:
            outcome = _primitive(own, operation, mac, resolver)
            if isinstance(outcome, Reading):
                found.bound[operation] = outcome
            else:
                found.unbound[operation] = outcome
    return found


def plain_name(function: Function) -> str:
    return _plain(function.name)


def is_name_of_mac(name: str) -> bool:
    """In full, and in any module or instance."""
    return bool(re.fullmatch(r"(.*`)?(mac|maa|authenticat[a-z]*)(\[.*)?", _plain(name)))


def _plain(name: str) -> str:
    return re.sub(r"[\\_]", "", name).lower()


def _best(
    functions: Sequence[Function], names: Sequence[str], read: Callable[[Function], list[Reading]]
) -> list[Reading]:
    for name in names:
        named = [function for function in functions if re.fullmatch(name, plain_name(function))]
        if found := [reading for function in named for reading in read(function)]:
            return found
    return []


def _primitive(
    functions: Sequence[Function], operation: str, mac: Reading, resolver: Resolver
) -> Reading | str:
    """The operation's reading, or why there is none."""
    affixed = f"({_WORD_NOUNS}){operation}|{operation}({_WORD_NOUNS})"
    names = _NAMES.get(operation, (operation, affixed))

    def read(function: Function) -> list[Reading]:
        reading = readings.of_primitive(function, operation, functions)
        return [reading] if reading and _are_blocks(reading.word_sorts, mac.word_sorts) else []

    found = _best(functions, names, read)
    exact = [each for each in found if set(each.word_sorts) <= set(mac.word_sorts)]
    if len(found := exact or found) > 1:
        return "it may be " + " or ".join(describe(each.function) for each in found)
    if not found:
        named = [each for each in functions if re.fullmatch(names[0], plain_name(each))]
        if named:
            return f"the signature and names of {describe(named[0])} do not settle how to call it"
        return "no function has its name"
    return _obstacle(found[0], operation, mac, resolver) or found[0]


def _are_blocks(sorts: Sequence[Sort], blocks: Sequence[Sort]) -> bool:
    """Where blocks are numbers, any numbers will do. Elsewhere, numbers are for counting."""
    are_numbers = all(isinstance(sort, NumberSort) for sort in (*sorts, blocks[0]))
    return are_numbers or set(sorts) <= set(blocks)


def _obstacle(reading: Reading, operation: str, mac: Reading, resolver: Resolver) -> str | None:
    function = reading.function
    try:
        terms = tuple(parse_term(call, function.at) for call in reading.calls)
        if resolver.operation(operation, terms)[0].callee is not function:
            return f"a driver cannot tell {describe(function)} from its namesakes"
    except CompileError as error:
        return error.message
    # What only an optional operation needs must not hold the MAC back.
    for each in set(reachable([function])) - set(reachable([mac.function])):
        if len(each.body) == 1 and isinstance(each.body[0], Fail):
            return each.body[0].message
        if any(isinstance(node, Solve) for node in walk(each.body)):
            return f"{each.name} states a relation that the MAC does not use"
    return None
