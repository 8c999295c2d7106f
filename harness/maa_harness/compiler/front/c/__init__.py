"""Reading external C, so that the optimiser and the prover can see what it computes.

A function that is read gets a body in the core. That body is only ever run symbolically: compiled
code calls the C itself, unless a shortcut has been proved equal to the body. A function that is
not read, as when it has a side effect, stays external, and `unread_because` says why.

The reader is believed as little as can be. It reads the translation unit that is built
(`preprocessing`, `declarations`, `file`). It declines whatever is outside a small subset of C
(`extensions`, `linking`), and fails on an input for which C is undefined. What it has read is then
run beside the compiled C (`branches`, `agreement`), and declined if the two ever differ. A proof
also compares it with the unit that the engine runs (`as_built`).

The reader has four layers: `scope`, `expressions`, `statements` and `calls`. `values` and
`operators` hold C's integers. `functions` joins it to a specification, and `library` to a program
that is all C.
"""

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.external_code import ExternalCode
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import BOOL, Origin


def read_external_c(program: Program) -> None:
    external = ExternalCode(program)
    for sort in program.sorts:
        if sort.c_comparer and external.defines(sort.c_comparer):
            sides = Variable("left", sort), Variable("right", sort)
            sort.comparer = Function(
                sort.c_comparer,
                sort.at,
                sides,
                (BOOL,),
                origin=Origin.DERIVED,
                c_name=sort.c_comparer,
                external=True,
            )
    comparers = [sort.comparer for sort in program.sorts if sort.comparer]
    if wanted := [each for each in (*program.functions, *comparers) if each.external]:
        from maa_harness.compiler.front.c.functions import read  # Imported late: it needs a parser.

        read(program, wanted)
