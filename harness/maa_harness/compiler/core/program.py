"""Functions, programs, and what a front end hands over."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.sorts import Origin, Sort
from maa_harness.compiler.core.statements import Block
from maa_harness.compiler.source import CompileError, CompileWarning, Position, Source


@dataclass(eq=False)
class Function:
    """A function of values to values.

    An `out` parameter is a further result, after the returned value if there is one, and an
    `in out` parameter is both a parameter and a result. A body may assign its parameters, and
    must end in `Return` on every path unless it has no results.
    """

    name: str
    at: Position = field(repr=False)
    parameters: tuple[Variable, ...] = field(repr=False)
    results: tuple[Sort, ...] = field(repr=False)
    body: Block = field(default=(), repr=False)
    _: KW_ONLY
    origin: Origin = Origin.USER
    c_name: str | None = None
    # Written in C: there is no body, and at most one result.
    external: bool = False
    # Written in C too, but the C front end gave it a body, so it is not `external`.
    read_from_c: bool = False
    # Why the C front end left it external.
    unread_because: str | None = field(default=None, repr=False)
    # Where a type is narrower than its sort: gives the test of each parameter that needs one.
    parameter_tests: "Callable[[], list[Function | None]] | None" = field(default=None, repr=False)

    @property
    def written_in_c(self) -> bool:
        return self.external or self.read_from_c


@dataclass(eq=False)
class Program:
    """`sorts` and `functions` list what is declared; back ends also follow calls to the rest."""

    name: str
    sorts: list[Sort] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    # The PRINT or EVAL part: no parameters and no results.
    main: Function | None = None
    # External C that exists beside the text, in the order in which it is to be included.
    c_type_files: list[Path] = field(default_factory=list)
    c_function_files: list[Path] = field(default_factory=list)
    # The names of definitions that a front end could not translate, and so did not list.
    left_out: list[str] = field(default_factory=list)
    # Where the language leaves a choice, of which a run takes one.
    choices: list[Position] = field(default_factory=list)
    # Where the text asks for something that no run checks.
    unenforced: list[Position] = field(default_factory=list)
    # Where it declares a state, which each call from outside finds as it was at the start.
    states: list[Position] = field(default_factory=list)
    # Where our reading may not be the language's. The text runs, but nothing is proved of it.
    doubts: list[CompileWarning] = field(default_factory=list)
    # The further names that the text gives its functions, which a driver cannot use.
    synonyms: list[tuple[str, Function]] = field(default_factory=list)


@dataclass(eq=False)
class Specification:
    program: Program
    warnings: list[CompileWarning]
    # Reads one term in the specification's scope, and gives a main function that prints it.
    read_term: Callable[[Source], Function]
    # Every file that was read, the libraries included.
    sources: list[Source]
    # Why the file as a whole cannot be run although its data can, as when it is concurrent.
    refusal: CompileError | None = None
