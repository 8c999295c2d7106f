"""The five sections of a text, found from its call graph.

Each section starts from some heads, which the standard's own operations give away:

- `mul1` is MUL1, and `byt` is BYT with PAT.
- `main_loop` is where MUL2A and CYC are applied, with the functions that only lead there.
- `prelude` is whatever else leads to a product or to BYT, and not to the main loop.
- `mode` is the MAC itself.

A helper belongs to a section if no other section, and no other operation, reaches it.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence

from maa_harness.compiler.core.expressions import Call
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Invoke, Loop
from maa_harness.compiler.core.traverse import walk
from maa_harness.measure.outline import Declaration, Outline, closure

_SHARED_OPERATIONS = ("and", "or", "xor", "add", "cyc", "mul2", "mul2a")

Landmarks = Mapping[str, Sequence[Function]]


def heads_of(
    landmarks: Landmarks, calls: Callable[[Function], list[Function]]
) -> dict[str, list[Function]]:
    """By section. A list is empty if the text has nothing of the kind."""
    graph = _Graph(landmarks, calls)
    step = graph.step()
    return {
        "mul1": graph.marked("mul1"),
        "byt": graph.marked("byt", "pat"),
        "prelude": graph.prelude(step),
        "main_loop": step,
        "mode": graph.marked("mac", "accepts"),
    }


def sections_of(
    outline: Outline, landmarks: Landmarks, named: Mapping[str, Sequence[Declaration]]
) -> dict[str, list[Declaration]]:
    """Each with its heads first. Heads that are `named` take the place of those found."""
    heads: dict[str, Sequence[Declaration]] = {**heads_of(landmarks, outline.calls)}
    for section, operation in (("prelude", "byt"), ("main_loop", "mul2a")):
        # What seems to be written inside another function may be a schema that it includes.
        if outline.language.has_schemas and not set(heads[section]).isdisjoint(heads["mode"]):
            used = closure(heads[section], lambda each: _names(outline.uses(each)))
            schemas = [it for it in _names(used) if outline.mentions(it, landmarks[operation])]
            heads[section] = schemas or heads[section]
    return _with_helpers({**heads, **named}, landmarks, outline)


def _names(declarations: Sequence[Declaration]) -> list[Declaration]:
    return [each for each in declarations if isinstance(each, str)]


def _with_helpers(
    heads: Mapping[str, Sequence[Declaration]], landmarks: Landmarks, outline: Outline
) -> dict[str, list[Declaration]]:
    headed = {each for section in heads.values() for each in section}
    shared = [
        it for name in _SHARED_OPERATIONS for it in landmarks.get(name, ()) if it not in headed
    ]
    stops = {*headed, *shared}

    def served(starts: Sequence[Declaration]) -> list[Declaration]:
        return closure(starts, lambda each: (it for it in outline.uses(each) if it not in stops))

    # A part that is written inside the MAC is shown with it, but the MAC keeps its helpers.
    reach = {
        section: served([it for it in starts if section == "mode" or it not in heads["mode"]])
        for section, starts in heads.items()
    }
    users = Counter(each for found in (*reach.values(), served(shared)) for each in found)
    keeps_names = outline.language.has_schemas
    return {
        section: [
            each
            for each in dict.fromkeys((*heads[section], *found))
            if each in headed or (users[each] == 1 and (keeps_names or isinstance(each, Function)))
        ]
        for section, found in reach.items()
    }


class _Graph:
    """The functions that the MAC uses, above the standard's operations on words."""

    def __init__(self, landmarks: Landmarks, calls: Callable[[Function], list[Function]]) -> None:
        self._landmarks, self._calls = landmarks, calls
        below = set(closure(self.marked("mul1", "byt", "pat", *_SHARED_OPERATIONS), calls))
        self._functions = [it for it in closure(landmarks["mac"], calls) if it not in below]
        self._callers: dict[Function, list[Function]] = {}
        for function in self._functions:
            for callee in calls(function):
                self._callers.setdefault(callee, []).append(function)

    def marked(self, *operations: str) -> list[Function]:
        found = (each for name in operations for each in self._landmarks.get(name, ()))
        return list(dict.fromkeys(found))

    def step(self) -> list[Function]:
        # What leads to BYT has the key in hand, so it is more than a step.
        keyed = self._leading_to(self.marked("byt"))
        if not (core := self._callers_of(self.marked("mul2a"))):
            # MUL2 may stand in for MUL2A. The step's products are then those that a loop reaches.
            loops = [it for it in self._leading_to(self.marked("mul1")) if self._repeats(it)]
            inside = closure(
                loops, lambda each: (it for it in self._calls(each) if it not in keyed)
            )
            core = [it for it in self._callers_of(self.marked("mul1")) if it in inside]
        core += self._callers_of(self.marked("cyc"))
        found = [it for it in self.marked("step") if it in self._functions]
        core = [it for each in core for it in (each, *self._cycle(each))]
        found += closure([it for it in core if it not in keyed], self._mere_caller)
        return list(dict.fromkeys(found or core[:1] or self.marked("step")))

    def prelude(self, step: Collection[Function]) -> list[Function]:
        others = {*self._leading_to(step), *closure(step, self._calls), *self.marked("mac")}
        leading = self._leading_to(self.marked("mul1", "mul2", "byt", "pat"))
        named = self.marked("prelude", "expand", "q")
        found = [it for it in (*named, *leading) if it in self._functions and it not in others]
        # A prelude that has no function of its own is shown where it is written.
        return list(dict.fromkeys(found or named or self._callers_of(self.marked("byt"))))

    def _callers_of(self, functions: Collection[Function]) -> list[Function]:
        return list(dict.fromkeys(it for each in functions for it in self._callers.get(each, ())))

    def _leading_to(self, functions: Collection[Function]) -> list[Function]:
        above = set(closure(self._callers_of(functions), lambda each: self._callers_of([each])))
        return [each for each in self._functions if each in above]

    def _cycle(self, function: Function) -> list[Function]:
        """The functions that it calls and is called by, however indirectly."""
        below = closure(self._calls(function), self._calls)
        return [each for each in self._leading_to([function]) if each in below]

    def _repeats(self, function: Function) -> bool:
        has_loop = any(isinstance(node, Loop) for node in walk(function.body))
        return has_loop or bool(self._cycle(function))

    def _mere_caller(self, function: Function) -> list[Function]:
        """Its only caller, if that takes one step and no more."""
        callers = self._callers_of([function])
        if len(callers) != 1 or self._repeats(caller := callers[0]) or self._repeats(function):
            return []
        if caller in (*self.marked("mac"), *self._leading_to(self.marked("byt"))):
            return []
        sites = [node for node in walk(caller.body) if isinstance(node, Call | Invoke)]
        is_alone = sum(site.function is function for site in sites) == 1
        return [caller] if is_alone else []
