"""A relation as a formula, built once and solved for many inputs.

One z3 solver holds the formula. Each call pushes an equation that fixes the inputs, reads a
solution from the model, and pops the equation again.

A specification must determine its result, so a second question asks for a different solution. To
save that question, a relation that is solved often is checked once for all inputs: two copies of
the formula share their inputs and must differ in an unknown. If that is unsatisfiable, no input has
two solutions.
"""

import contextlib
import functools
from collections.abc import Sequence

import z3

from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.encoding import Encoding, Formula, width_of
from maa_harness.compiler.back.smt.paths import LimitReached
from maa_harness.compiler.back.smt.queries import is_satisfiable
from maa_harness.compiler.back.smt.terms import Integer, Term, compute, subterms
from maa_harness.compiler.back.smt.values import Value

# In z3's own units of work: about a minute. A limit on time would cost a timer thread each call.
_MAX_WORK = 200_000_000
# A solver keeps a little of each question, so it is replaced now and then.
_USES_PER_SOLVER = 1000
# A relation that is solved this often is worth a try at showing it unique once and for all.
_OFTEN = 3
_GENERAL_SECONDS = 5


class Relation:
    """The solutions are the values of `unknowns` for which `holds`.

    `variables` are those of the unknowns, and of any relation solved inside this one. Every
    other variable is an input. The largest terms that depend on inputs alone are the formula's
    parameters: they are computed, and the solver sees only their values.
    """

    def __init__(
        self, holds: Integer, unknowns: Sequence[Value], variables: Sequence[Integer]
    ) -> None:
        self._unknowns = unknowns
        self._variables = [x for x in variables if isinstance(x, Term)]
        self._outputs = [term for value in unknowns for term in values.terms_of(value)]
        self._output_terms = subterms(self._outputs)
        dependent = set(self._variables)
        for term in subterms([holds]):
            if not dependent.isdisjoint(term.operands):
                dependent.add(term)
        frontier = [holds, *(x for term in dependent for x in term.operands)]
        self._parameters = subterms({x for x in frontier if x not in dependent}, lambda _: ())
        self._parameter_terms = subterms(self._parameters)
        self._encoding = Encoding(free=set(self._parameters))
        self._vectors = {x: self._vector(x) for x in (*self._parameters, *self._variables)}
        # A call of z3 costs more than most of these formulas, so one equation sets them all.
        self._widths = {x: width_of(x) for x in self._parameters}
        vectors = map(self._vectors.__getitem__, self._parameters)
        self._all_parameters = functools.reduce(z3.Concat, vectors, self._vector(0))
        self._formula = self._encoding.holds(holds)
        self._uses = 0

    def solutions(self, inputs: dict[Term, int]) -> list[tuple[Value, ...]]:
        """The solutions for these inputs: an empty list, the only one, or two if there are more."""
        self._uses += 1
        if self._uses % _USES_PER_SOLVER == 0:
            del self._solver
        compute(self._parameter_terms, inputs)
        packed = 0
        for parameter, width in self._widths.items():
            packed = packed << width | inputs[parameter] % (1 << width)
        solver = self._solver
        solver.push()
        try:
            solver.add(self._all_parameters == packed)
            if not is_satisfiable(solver, None):
                return []
            found = [self._solution()]
            if self._uses < _OFTEN or not self.is_always_unique:
                solver.add(self._differs(found[0]))
                if is_satisfiable(solver, None):
                    found.append(self._solution())
            return found
        finally:
            solver.pop()

    @functools.cached_property
    def is_always_unique(self) -> bool:
        """Whether it could be shown that no values of the parameters allow two solutions."""
        own = [self._vectors[x] for x in self._variables]
        copies = [(vector, z3.FreshConst(vector.sort())) for vector in own]
        outputs = [self._vector(x) for x in self._outputs]
        second = z3.substitute(z3.And(self._formula, *self._encoding.facts), *copies)
        differ = [vector != z3.substitute(vector, *copies) for vector in outputs]
        if not differ:
            return True
        solver = self._encoding.solver([self._formula, second, z3.Or(differ)])
        with contextlib.suppress(LimitReached):
            return not is_satisfiable(solver, _GENERAL_SECONDS)
        return False

    @functools.cached_property
    def _solver(self) -> Formula:
        solver = self._encoding.solver([self._formula], "QF_FD")
        solver.set("rlimit", _MAX_WORK)
        return solver

    def _vector(self, x: Integer) -> Formula:
        return self._encoding.vector(x, width_of(x))

    def _solution(self) -> tuple[Value, ...]:
        model = self._solver.model()
        known = {x: self._encoding.value(model, x) for x in self._variables}
        compute(self._output_terms, known)
        return tuple(values.instantiate(value, known) for value in self._unknowns)

    def _differs(self, solution: tuple[Value, ...]) -> Formula:
        same = logic.all_of(map(values.equal, self._unknowns, solution))
        return z3.Not(self._encoding.holds(same))
