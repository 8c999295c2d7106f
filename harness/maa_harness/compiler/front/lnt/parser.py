"""From text to the syntax tree. Each method of the builder is named for a rule of lnt.lark."""

import functools
from pathlib import Path
from typing import Any

import lark

from maa_harness.compiler.front import parsing
from maa_harness.compiler.front.lnt import dialect, lexer
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.front.lnt.term_builder import Parts, TermBuilder
from maa_harness.compiler.source import CompileError, Source


def parse_module(source: Source) -> s.Module:
    words: list[Word] = []
    module: s.Module = _parse(source, "module", words)
    module.signs = frozenset(dialect.signs_in(words, source.text.split("\n")))
    return module


def parse_term(source: Source) -> s.LntTerm:
    term: s.LntTerm = _parse(source, "expression", [])
    return term


@functools.cache
def _parser() -> lark.Lark:
    grammar = Path(__file__).with_name("lnt.lark")
    return parsing.make_parser(
        grammar, ["module", "expression"], lexer="basic", transformer=_Builder()
    )


def _parse(source: Source, start: str, words: list[Word]) -> Any:
    parser = _parser()
    keywords = {terminal.pattern.value: terminal.name for terminal in parser.terminals}
    session: Any = parser.parse_interactive("", start)
    feed = session.feed_token
    try:
        for word in lexer.in_context(lexer.scan(source, keywords), session.choices):
            words.append(word)
            tree = feed(word)
    except lark.UnexpectedToken as error:
        _, line, column = word.at
        error.token = lark.Token(word.type, word.text, 0, line, column, line, column)
        raise parsing.syntax_error(parser, source, error) from None
    return tree


class _Builder(TermBuilder):
    names = definitions = pragmas = contracts = branches = subjects = arms = list
    with_clause = branch = body = list

    def module(self, parts: Parts) -> s.Module:
        name, imports, requests, pragmas, definitions = parts
        types = [each for each in definitions if isinstance(each, s.TypeDefinition)]
        routines = [each for each in definitions if isinstance(each, s.Routine)]
        return s.Module(name, imports or [], requests or [], pragmas, types, routines)

    def pragma(self, parts: Parts) -> s.Pragma:
        name, value = parts[0], parts[1] if parts[1:] else None
        if isinstance(value, Word):
            return s.Pragma(name, value.text.strip('"'))
        return s.Pragma(name, value and _bound(value))

    def request(self, parts: Parts) -> s.Request:
        name, pragmas = parts
        return s.Request(name._replace(text=name.text.strip('"').strip("_")), pragmas)

    def type(self, parts: Parts) -> s.TypeDefinition:
        name, pragmas, shape, requests = parts
        return s.TypeDefinition(name, pragmas, shape or [], requests or [])

    constructors = list

    def constructor(self, parts: Parts) -> s.Constructor:
        return s.Constructor(parts[0], parts[1] or [], parts[2])

    def empty_constructor(self, parts: Parts) -> s.Constructor:
        return s.Constructor(parts[0]._replace(text="NIL"), [], parts[1])

    def collection(self, parts: Parts) -> str:
        return "set" if parts[-1].text == "set" else self.mode(parts)

    def collection_of(self, parts: Parts) -> s.Collection:
        return s.Collection(*parts)

    def array_of(self, parts: Parts) -> s.Array:
        low, _, high, element, pragmas = parts
        return s.Array(_bound(low), _bound(high), element, pragmas)

    def range_of(self, parts: Parts) -> s.Range:
        low, _, high, base = parts
        return s.Range(_bound(low), _bound(high), base)

    def subtype(self, parts: Parts) -> s.Subtype:
        return s.Subtype(*parts)

    def typed_names(self, parts: Parts) -> list[s.Declaration]:
        return [s.Declaration(name, parts[1]) for name in parts[0]]

    def variables(self, parts: Parts) -> Parts:
        return [each for group in parts for each in group]

    parameters = events = variables

    def event_group(self, parts: Parts) -> Any:
        return parts[0]

    def mode(self, parts: Parts) -> str:
        return " ".join(word.text for word in parts)

    def parameter_group(self, parts: Parts) -> list[s.Declaration]:
        mode, group = parts
        if mode in ("var", "in out var"):
            raise CompileError(group[0].name.at, f"'{mode}' is not a parameter mode")
        return [s.Declaration(each.name, each.type, mode or "in") for each in group]

    def function(self, parts: Parts) -> s.Routine:
        name, events, parameters, result, body = parts
        return s.Routine(name, events or [], parameters or [], result, *body)

    def process(self, parts: Parts) -> s.Routine:
        routine = self.function([*parts[:3], None, parts[3]])
        routine.is_process = True
        return routine

    def assert_(self, parts: Parts) -> s.Assert:
        keyword, condition, exception = parts[:3]
        return s.Assert(keyword.at, keyword.text, condition, exception)

    contract = assert_

    def raising(self, parts: Parts) -> Any:
        return parts[0]

    def raise_(self, parts: Parts) -> s.Raise:
        return s.Raise(parts[0].at, parts[0])

    def null(self, parts: Parts) -> s.Null:
        return s.Null(parts[0].at)

    def stop(self, parts: Parts) -> s.Stop:
        return s.Stop(parts[0].at)

    def refused(self, parts: Parts) -> s.Refused:
        return s.Refused(parts[0].at, parts[0].text)

    def return_(self, parts: Parts) -> s.Return:
        return s.Return(parts[0].at, parts[1])

    def break_(self, parts: Parts) -> s.Break:
        return s.Break(parts[0].at, parts[1])

    def use(self, parts: Parts) -> s.Use:
        return s.Use(parts[0].at, parts[1])

    def assignment(self, parts: Parts) -> s.Statement:
        target, value, guard = parts
        if isinstance(value.term if isinstance(value, s.Typed) else value, s.Anything):
            return s.Refused(value.at, "any")
        return s.Refused(guard.at, "where") if guard else s.Assignment(target.at, target, value)

    def invocation(self, parts: Parts) -> s.Statement:
        call, guard = parts
        return s.Refused(guard.at, "where") if guard else s.Invocation(call.at, call)

    def local(self, parts: Parts) -> s.Local:
        return s.Local(parts[0].at, parts[1], parts[3])

    def if_(self, parts: Parts) -> s.Statement:
        keyword, branches, otherwise = parts[:3]
        rest: s.Block = otherwise or ()
        for condition, then in reversed(branches):
            rest = [s.If(keyword.at, condition, then, rest)]
        return rest[0]

    def case(self, parts: Parts) -> s.CaseStatement:
        return s.CaseStatement(parts[0].at, *parts[1:4])

    def case_variables(self, parts: Parts) -> Any:
        return parts[-2] if len(parts) > 1 else []

    def arm(self, parts: Parts) -> s.Arm:
        return s.Arm(parts[:-1], parts[-1])

    def row(self, parts: Parts) -> s.Row:
        return s.Row(parts[:-1], parts[-1])

    def loop_body(self, parts: Parts) -> s.Loop:
        return s.Loop(parts[0].at, parts[1], parts[2])

    loop = TermBuilder.last

    def while_(self, parts: Parts) -> s.Loop:
        keyword, condition, loop = parts
        return s.Loop(keyword.at, loop.label, loop.body, condition)

    def for_(self, parts: Parts) -> s.Loop:
        keyword, start, test, condition, _, step, loop = parts
        if test.text == "until":
            # The last round is the one after which the condition holds.
            step = [s.If(test.at, condition, [s.Break(test.at, loop.label)], step)]
            condition = None
        return s.Loop(keyword.at, loop.label, loop.body, condition, start, step)


def _bound(term: s.LntTerm) -> int:
    if not isinstance(term, s.Numeral | s.Character):
        raise CompileError(term.at, "expected a number")
    return term.value
