"""Statements. Rewrite rules become one `Match` whose arms return."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from maa_harness.compiler.core.expressions import Expression, Variable
from maa_harness.compiler.core.patterns import Pattern
from maa_harness.compiler.source import Position

if TYPE_CHECKING:
    from maa_harness.compiler.core.program import Function


@dataclass(eq=False, slots=True)
class Assign:
    target: Variable
    value: Expression


@dataclass(eq=False, slots=True)
class Invoke:
    """Calls a function and assigns each of its results, however many, to a target."""

    function: "Function"
    arguments: tuple[Expression, ...]
    targets: tuple[Variable, ...]


@dataclass(eq=False, slots=True)
class If:
    condition: Expression
    then: "Block"
    otherwise: "Block" = ()


@dataclass(eq=False, slots=True)
class Arm:
    """Chosen if each subject matches its pattern and then the guards, in order, all hold."""

    patterns: tuple[Pattern, ...]
    guards: tuple[Expression, ...]
    body: "Block"
    at: Position = field(repr=False)


@dataclass(eq=False, slots=True)
class Match:
    """Runs the first arm that is chosen, and fails if there is none."""

    subjects: tuple[Expression, ...]
    arms: tuple[Arm, ...]
    at: Position = field(repr=False)


@dataclass(eq=False, slots=True)
class Label:
    name: str = "loop"


@dataclass(eq=False, slots=True)
class Loop:
    """Repeats until a `Break` with its label, or a `Return`."""

    label: Label
    body: "Block"


@dataclass(eq=False, slots=True)
class Break:
    label: Label


@dataclass(eq=False, slots=True)
class Return:
    values: tuple[Expression, ...]


@dataclass(eq=False, slots=True)
class Assert:
    condition: Expression
    at: Position = field(repr=False)
    message: str = "assertion failed"
    # The text says here which arguments it is for, as a precondition or a type does.
    rules_out: bool = False
    # It is this function's own precondition, which its callers answer for.
    is_precondition: bool = False
    # The text does not state that precondition: its axioms just give no value outside it.
    is_gap: bool = False


@dataclass(eq=False, slots=True)
class Fail:
    message: str
    at: Position = field(repr=False)
    rules_out: bool = False  # As for Assert.


@dataclass(eq=False, slots=True)
class Solve:
    """Assigns the unknowns the only values that make every condition hold.

    It fails if there are several. If there are none it fails too, unless it has `found`, a Boolean
    that it sets to say so. Only the solver back end can run it.
    """

    unknowns: tuple[Variable, ...]
    conditions: tuple[Expression, ...]
    at: Position = field(repr=False)
    found: Variable | None = None


NO_SOLUTION = "the relation has no solution"
SEVERAL_SOLUTIONS = "the relation has several solutions"


@dataclass(eq=False, slots=True)
class Print:
    """Prints a value on a line. Only a main function, and what it alone calls, may print."""

    value: Expression


Statement: TypeAlias = (
    Assign | Invoke | If | Match | Loop | Break | Return | Assert | Fail | Solve | Print
)
Block: TypeAlias = tuple[Statement, ...]
