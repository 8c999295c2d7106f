"""What cannot be run is a warning when the text is read, and an error for whoever reaches it."""

import contextlib
from collections.abc import Callable, Iterator

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Block, Fail
from maa_harness.compiler.front.mathematics.syntax import Doomed
from maa_harness.compiler.source import CompileError, CompileWarning, Position, Unsupported


class Refusals:
    def __init__(self) -> None:
        # A text may be translated several times, but is warned of once.
        self.warnings: dict[CompileWarning, None] = {}

    def warn(self, at: Position, message: str) -> None:
        self.warnings[CompileWarning(at, message)] = None

    def note(self, refusal: Unsupported, name: str) -> str:
        """Give the warning, and return its message."""
        warning = refusal.as_warning(name)
        self.warnings[warning] = None
        return warning.message

    @contextlib.contextmanager
    def noting(self, name: str) -> Iterator[None]:
        try:
            yield
        except Unsupported as refusal:
            self.note(refusal, name)

    def define(self, function: Function, body: Callable[[], Block]) -> None:
        """If the body is refused, the function is left to fail when it is called."""
        try:
            function.body = body()
        except (Unsupported, Doomed) as error:
            message = self.note(Unsupported(error.at, error.message), function.name)
            function.body = (Fail(message, error.at),)
        except CompileError as mistake:
            function.body = (Fail(mistake.message, mistake.at),)
            raise


@contextlib.contextmanager
def named(name: str) -> Iterator[None]:
    """Make a refusal say which definition it is in."""
    try:
        yield
    except Unsupported as refusal:
        raise Unsupported(refusal.at, refusal.as_warning(name).message) from None
