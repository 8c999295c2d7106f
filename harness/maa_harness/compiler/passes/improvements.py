"""What the passes give: new functions, to be run in place of what the text says."""

from dataclasses import dataclass, field
from typing import NamedTuple

from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function


class Solution(NamedTuple):
    """What runs in place of a `Solve`."""

    statements: s.Block
    # If the statements need a search, the function that they call for it. It takes the search's
    # inputs, and gives whether there is a solution and then the unknowns.
    function: Function | None = None


@dataclass
class Improvements:
    """The program itself is never changed."""

    # Each has the parameters of its original, and calls nothing. If it ends without returning, it
    # has left those arguments to the original.
    shortcuts: dict[Function, Function] = field(default_factory=dict)
    solutions: dict[s.Solve, Solution] = field(default_factory=dict)
    on_lists: dict[Function, ListClaim] = field(default_factory=dict)
    # What the passes gave up on, and why.
    left: dict[Function | s.Solve, str] = field(default_factory=dict)

    def code_of(self, function: Function) -> s.Block:
        """What runs when the function is called."""
        shortcut = self.shortcuts[function].body if function in self.shortcuts else ()
        is_whole = shortcut and isinstance(shortcut[-1], s.Return)
        return shortcut if is_whole else shortcut + function.body
