"""Joining a specification with those that its heading imports.

Sorts, constructors and operations are shared by all the files. A variable belongs to the file that
declares it, and to later ones that do not. As a system has one name space, a variable whose name
means something else in another file is renamed.
"""

import itertools
from collections.abc import Mapping

from maa_harness.compiler.front.rec.syntax import Name, RecTerm, Rule, System, VariableDeclaration
from maa_harness.compiler.source import CompileError


def joined(files: Mapping[str, System], reach: Mapping[str, set[str]]) -> System:
    """One system with the sections of all, in order. It has the name of the last.

    `reach` gives the files that each file imports, directly or not, and itself.
    """
    systems = list(files.values())
    if len(systems) == 1:
        return systems[0]
    symbols = {name for system in systems for name in _symbols(system)}
    written = {name.text for system in systems for name, _ in system.variables}
    taken = {name.lower() for name in symbols | written}
    # By the name in lower case, since two variables may not differ in case alone.
    first: dict[str, tuple[str, str]] = {}
    renamed: dict[str, str] = {}
    variables: list[VariableDeclaration] = []
    rules: list[Rule] = []
    given: dict[str, dict[str, str]] = {}  # By file, the new names of its own variables.
    for file, system in files.items():
        earlier, foreign = dict(first), symbols - _symbols(system)
        renamed = {old: new for old, new in renamed.items() if old not in symbols}
        _refuse_repeats([name for name, _ in system.variables])
        for name, sort in system.variables:
            key, meaning = name.text.lower(), (name.text, sort.text)
            renamed.pop(name.text, None)
            if name.text in foreign or earlier.get(key, meaning) != meaning:
                renamed[name.text] = _fresh(name.text, taken)
                variables.append(VariableDeclaration(name._replace(text=renamed[name.text]), sort))
            elif key not in earlier:
                first[key] = meaning
                variables.append(VariableDeclaration(name, sort))
        own = (name.text for name, _ in system.variables)
        given[file] = {name: renamed[name] for name in own if name in renamed}
        # A symbol of a file that is not imported does not hide an imported variable.
        imported = [each for each in given if each in reach[file]]
        hidden = symbols.difference(*(_symbols(files[each]) for each in imported))
        names = {old: new for it in imported for old, new in given[it].items() if old in hidden}
        names |= renamed
        rules += [_rule_with(rule, names) for rule in system.rules] if names else system.rules
    return System(
        [each for system in systems for each in system.sorts],
        [each for system in systems for each in system.constructors],
        [each for system in systems for each in system.operations],
        variables,
        rules,
        systems[-1].name,
        tuple(each for system in systems for each in system.evaluations),
    )


def _symbols(system: System) -> set[str]:
    signatures = (*system.constructors, *system.operations)
    return {name.text for name in (*system.sorts, *(each.name for each in signatures))}


def _refuse_repeats(names: list[Name]) -> None:
    first: dict[str, Name] = {}
    for name in names:
        if (earlier := first.setdefault(name.text, name)) is not name:
            raise CompileError(name.at, f"{name.text} is already declared at {earlier.at}")


def _fresh(name: str, taken: set[str]) -> str:
    candidates = (f"{name}_{number}" for number in itertools.count(2))
    fresh = next(each for each in candidates if each.lower() not in taken)
    taken.add(fresh.lower())
    return fresh


def _rule_with(rule: Rule, names: Mapping[str, str]) -> Rule:
    def renamed(term: RecTerm) -> RecTerm:
        name = term.name if term.arguments else names.get(term.name, term.name)
        return RecTerm(name, term.at, tuple([renamed(each) for each in term.arguments]))

    conditions = (
        each._replace(left=renamed(each.left), right=renamed(each.right))
        for each in rule.conditions
    )
    return Rule(renamed(rule.left), renamed(rule.right), tuple(conditions))
