"""Equations between terms with unknowns, and what can be done to them without any value."""

from collections.abc import Container, Iterable, Mapping

from maa_harness.compiler.front.lotos.equations import Rule
from maa_harness.compiler.front.lotos.lexer import Token
from maa_harness.compiler.front.lotos.model import Model
from maa_harness.compiler.front.lotos.overloading import Resolved
from maa_harness.compiler.front.lotos.patterns import Equation
from maa_harness.compiler.front.lotos.signatures import Operation, SortSymbol, VariableSymbol


def variables_in(terms: Iterable[Resolved]) -> list[VariableSymbol]:
    found = []
    pending = list(terms)[::-1]
    while pending:
        term = pending.pop()
        pending += reversed(term.arguments)
        if isinstance(term.meaning, VariableSymbol):
            found.append(term.meaning)
    return list(dict.fromkeys(found))


def unknowns_in(terms: Iterable[Resolved], known: Container[object]) -> list[VariableSymbol]:
    return [each for each in variables_in(terms) if each not in known]


def rewritten_constructor(term: Resolved, known: Container[object], model: Model) -> Token | None:
    """A constructor that has equations, and that the term applies to an unknown."""
    pending = [term]
    for each in pending:
        has_equations = each.meaning in model.constructors and each.meaning in model.functions
        if has_equations and unknowns_in([each], known):
            return each.name
        pending += each.arguments
    return None


def sort_of(term: Resolved) -> SortSymbol:
    meaning = term.meaning
    return meaning.sort if isinstance(meaning, VariableSymbol) else meaning.result


def role_of(term: Resolved) -> str | None:
    return term.meaning.role if isinstance(term.meaning, Operation) else None


def variable_for(term: Resolved) -> Resolved:
    """A new variable that could stand in the term's place."""
    return Resolved(VariableSymbol(sort_of(term).name, sort_of(term)), (), term.name)


def substituted(term: Resolved, terms: Mapping[VariableSymbol, Resolved]) -> Resolved:
    if isinstance(term.meaning, VariableSymbol):
        return terms.get(term.meaning, term)
    return Resolved(term.meaning, [substituted(each, terms) for each in term.arguments], term.name)


def outline(term: Resolved, numbers: dict[VariableSymbol, int]) -> object:
    """The same for two terms that differ only in the names of their variables."""
    if isinstance(term.meaning, VariableSymbol):
        return numbers.setdefault(term.meaning, len(numbers))
    return (term.meaning, *[outline(each, numbers) for each in term.arguments])


def unfolded(call: Resolved, result: Resolved, rule: Rule) -> list[Equation]:
    """What must hold for one rule to give the call this result."""
    terms = (rule.left, rule.right, *(side for premise in rule.premises for side in premise))
    new = {v: Resolved(VariableSymbol(v.name, v.sort), (), v.name) for v in variables_in(terms)}
    arguments = zip(call.arguments, substituted(rule.left, new).arguments, strict=True)
    premises = [(substituted(a, new), substituted(b, new)) for a, b in rule.premises]
    return [*((b, a) for a, b in arguments), *premises, (result, substituted(rule.right, new))]


def compare_heads(left: Resolved, right: Resolved, model: Model) -> bool | None:
    """True if two terms are equal just when their arguments are, and False if they never are."""
    one, other = left.meaning, right.meaning
    if isinstance(one, VariableSymbol) or isinstance(other, VariableSymbol):
        return None
    if all(each in model.constructors and each not in model.functions for each in (one, other)):
        return one is other
    if one.role == "append" and one is other:
        return True
    ends = {one.role, other.role}
    is_end = one in model.constructors or other in model.constructors
    return False if is_end and ends in ({"append", "single"}, {"append", "empty"}) else None


def simplified(
    goals: list[Equation], known: Container[object], model: Model
) -> list[Equation] | None:
    """Split conjunctions and constructors, and write out unknowns. None if two heads clash."""
    done: list[Equation] = []
    pending = goals[::-1]
    while pending:
        left, right = goal = pending.pop()
        heads = compare_heads(left, right, model)
        if heads is False:
            return None
        if not unknowns_in(goal, known):
            done.append(goal)
        elif heads:
            pending += reversed(list(zip(left.arguments, right.arguments, strict=True)))
        elif parts := _parts_of_truth(left, right) or _parts_of_truth(right, left):
            pending += reversed(parts)
        elif meaning := _definition(goal, known, model):
            others = [*done, *reversed(pending)]
            if meaning.keys().isdisjoint(variables_in(side for each in others for side in each)):
                done.append(goal)
            else:
                written = [(substituted(a, meaning), substituted(b, meaning)) for a, b in others]
                done, pending = [goal], written[::-1]
        else:
            done.append(goal)
    return done


def _parts_of_truth(term: Resolved, value: Resolved) -> list[Equation]:
    if not (isinstance(value.meaning, Operation) and value.meaning.role == "true"):
        return []
    if role_of(term) == "and":
        return [(each, value) for each in term.arguments]
    return [(term.arguments[0], term.arguments[1])] if role_of(term) == "equal" else []


def _definition(
    goal: Equation, known: Container[object], model: Model
) -> dict[VariableSymbol, Resolved]:
    """An unknown that is equated with another, or with a constructor that holds unknowns."""
    for side, other in (goal, goal[::-1]):
        variable, inside = side.meaning, unknowns_in([other], known)
        if isinstance(variable, VariableSymbol) and variable not in known and inside:
            is_shape = other.meaning in model.constructors or role_of(other) == "append"
            if variable not in inside and (is_shape or not other.arguments):
                return {variable: other}
    return {}
