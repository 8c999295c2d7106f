"""What a function on lists computes, said of sequences as values."""

from dataclasses import dataclass

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, Sort


def is_list(sort: Sort) -> bool:
    """Whether it is an end and a link. The end holds an element if the list is never empty."""
    if not isinstance(sort, DataSort) or len(sort.constructors) != 2:
        return False
    end, link = sorted((each.fields for each in sort.constructors), key=len)
    own = tuple(field for field in link if field is not sort)
    return (len(own), len(link)) == (1, 2) and end in ((), own)


@dataclass(frozen=True)
class ListClaim:
    """On arguments that are `within` these ranges and meet `where`, the function `gives` this.

    Both are formulas, such as `xs[:min(len(xs), n)]`. A list is a sequence, outermost element
    first, and its range is that of its length. A parameter with no range is an element, which the
    function only moves about.
    """

    names: tuple[str, ...]  # Of the parameters.
    within: dict[str, tuple[int, int]]
    where: str | None
    gives: str

    def list_sort(self, function: Function) -> Sort:
        pairs = zip(self.names, function.parameters, strict=True)
        return next(it.sort for name, it in pairs if name in self.within and is_list(it.sort))
