"""Checking modules one after another, and gathering them into a program."""

from collections import defaultdict

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Fail, Invoke
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.front.lnt import generic, pragmas, routines
from maa_harness.compiler.front.lnt.concurrency import ConcurrencyError
from maa_harness.compiler.front.lnt.derived import Derived
from maa_harness.compiler.front.lnt.dialect import Dialect
from maa_harness.compiler.front.lnt.membership import Membership
from maa_harness.compiler.front.lnt.modules import Unit
from maa_harness.compiler.front.lnt.ordering import Ordering
from maa_harness.compiler.front.lnt.overloads import Overloads
from maa_harness.compiler.front.lnt.predefined import Predefined
from maa_harness.compiler.front.lnt.scope import Scope
from maa_harness.compiler.front.lnt.types import Types
from maa_harness.compiler.source import CompileError, CompileWarning, Unsupported


class Checker:
    def __init__(self, main: Unit, dialect: Dialect) -> None:
        self.main = main
        self.predefined = Predefined(_module_pragmas(main), dialect)
        generic.complete(self.predefined)
        self.ordering = Ordering()
        self.membership = Membership()
        self.program = Program(main.module.name.text)
        self.program.sorts += [each.sort for each in self.predefined.types()]
        self.scopes: dict[Unit, Scope] = {}
        self.warnings: list[CompileWarning] = []
        self._concurrent: dict[Function, CompileError] = {}
        self._routines: list[routines.Declared] = []

    def check(self, unit: Unit) -> None:
        """Check one module. The modules that it imports must have been checked already."""
        try:
            self._check(unit, unit.imports)
        except CompileError as error:
            # CADP pastes modules together, so real texts use what others happen to have imported.
            if unit.is_library or not self.scopes.keys() - {unit} - _imported(unit):
                raise
            self._check(unit, [each for each in self.scopes if each is not unit])
            message = f"{error.message}: taken from a module that is not imported here"
            self.warnings.append(CompileWarning(error.at, message))

    def _check(self, unit: Unit, visible: list[Unit]) -> None:
        module, program = unit.module, self.program
        origin = Origin.LIBRARY if unit.is_library else Origin.USER
        scope = self.scopes[unit] = Scope([self.predefined, *map(self.scopes.__getitem__, visible)])
        types = Types(scope, self.predefined, origin)
        declared_types = types.declare(module.types)
        declared = [routines.declare(scope, each, origin) for each in module.routines]
        for each in declared:
            scope.add(each.operation)

        derived = Derived(scope, self.predefined, self.ordering)
        for type, definition in zip(declared_types, module.types, strict=True):
            derived.provide_insertion(type)
            for request in module.requests:
                derived.provide(type, request, if_possible=True)
            for request in definition.requests:
                derived.provide(type, request)

        overloads = Overloads(scope, self.predefined)
        warnings = self._ignored_pragmas(unit)
        program.unenforced += [each.at for each in warnings]
        if module.name.key != unit.path.stem.lower():
            message = f"module {module.name.text} should be in a file {module.name.text}.lnt"
            warnings.append(CompileWarning(module.name.at, message))
        for each in (*types.predicates, *declared):
            warnings += self._define(each, overloads)
        if not unit.is_library:
            self.warnings += sorted(dict.fromkeys(warnings), key=lambda each: each.at[1:])

        self._routines += declared
        for each in declared:
            self.membership.guard(each.operation, each.function)
            is_external = any(it.external for it in (each.function, *each.parts))
            if is_external and self.membership.may_give_strays(each.operation):
                program.unenforced.append(each.function.at)
        program.doubts += _misplaced_externals(unit)
        declared = [each for each in declared if not each.operation.is_virtual]
        program.sorts += [
            each.sort for each in declared_types if not each.base or each.sort is not each.base.sort
        ]
        program.functions += [each.function for each in declared if not each.routine.is_process]
        program.functions += [part for each in declared for part in each.parts]
        program.functions += types.external_constructors + derived.named_in_c
        program.c_type_files += unit.beside(".tnt")
        program.c_function_files += unit.beside(".fnt")
        if unit is self.main:
            program.main = _main_function(declared)

    def link_virtual_routines(self) -> None:
        """Once all modules are checked, a virtual routine gets the body that one of them gave."""
        actual = defaultdict(list)
        for each in self._routines:
            if not each.operation.is_virtual:
                actual[each.operation.name.lower(), each.operation.profile].append(each.function)
        for each in (each for each in self._routines if each.operation.is_virtual):
            name = each.routine.name
            self.program.unenforced += [contract.at for contract in each.routine.contracts]
            if found := actual[each.operation.name.lower(), each.operation.profile]:
                if found[1:]:
                    places = f"at {found[0].at} and at {found[1].at}"
                    raise CompileError(name.at, f"{name.text} is virtual, and defined {places}")
                each.stand_for(found[0])
                continue
            refusal = Unsupported(name.at, "it is virtual, and no module here defines it")
            self.warnings.append(warning := refusal.as_warning(name.text))
            each.function.body = (Fail(warning.message, name.at),)

    def refusal(self) -> CompileError | None:
        """The first concurrent construct that MAIN would reach."""
        main = self.program.main
        reached = reachable([main]) if main and self._concurrent else []
        return next(filter(None, map(self._concurrent.get, reached)), None)

    def _define(self, declared: routines.Declared, overloads: Overloads) -> list[CompileWarning]:
        try:
            return declared.define(overloads)
        except Unsupported as error:
            if isinstance(error, ConcurrencyError):
                if not declared.routine.is_process:
                    raise
                self._concurrent[declared.function] = error
            declared.function.body = (Fail(error.message, error.at),)
            return [error.as_warning(declared.routine.name.text)]

    def _ignored_pragmas(self, unit: Unit) -> list[CompileWarning]:
        in_force = _module_pragmas(self.main).given
        return [
            CompileWarning(pragma.name.at, f"!{name} has no effect outside the main module")
            for name, pragma in _module_pragmas(unit).given.items()
            if name.endswith(("_bits", "_check", "_sign"))
            and (name not in in_force or in_force[name].value != pragma.value)
        ]


def _misplaced_externals(unit: Unit) -> list[CompileWarning]:
    """Only a whole type or a declared function is left to C."""
    marked = [pragma for request in unit.module.requests for pragma in request.pragmas]
    for type in unit.module.types:
        marked += [pragma for request in type.requests for pragma in request.pragmas]
        if isinstance(type.shape, list) and all(it.name.text != "external" for it in type.pragmas):
            marked += [pragma for constructor in type.shape for pragma in constructor.pragmas]
    message = "!external is ignored here, and the C is not called"
    return [CompileWarning(it.name.at, message) for it in marked if it.name.text == "external"]


def _imported(unit: Unit) -> set[Unit]:
    """The modules that a module imports, directly or through others."""
    found = list(unit.imports)
    for each in found:
        found += [further for further in each.imports if further not in found]
    return set(found)


def _module_pragmas(unit: Unit) -> pragmas.Pragmas:
    return pragmas.Pragmas(unit.module.pragmas, pragmas.OF_MODULE, "a module")


def _main_function(declared: list[routines.Declared]) -> Function | None:
    for each in declared:
        routine, process = each.routine, each.function
        if routine.is_process and routine.name.key == "main" and not routine.parameters:
            run = Invoke(process, (), (Variable("stopped", process.results[0]),))
            return Function(process.name, process.at, (), (), (run,))
    return None
