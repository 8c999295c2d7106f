"""From tokens to the syntax tree, which is built as the parser goes."""

import functools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import lark

from maa_harness.compiler.front import parsing
from maa_harness.compiler.front.lotos import syntax
from maa_harness.compiler.front.lotos.lexer import File, Token, tokens
from maa_harness.compiler.front.lotos.syntax import (
    Behaviour,
    Process,
    TypeDefinition,
    Unsupported,
    ValueExpression,
)
from maa_harness.compiler.source import Source

Children = list[Any]


class _Builder(lark.Transformer[Any, Any]):
    """One method for each rule of lotos.lark. A rule without one gives the list of its parts."""

    def __default__(self, data: str, children: Children, meta: Any) -> Any:
        # Lark's own rules for repetition, whose names start with "_", must stay trees.
        return lark.Tree(data, children) if data.startswith("_") else children

    def file(self, children: Children) -> Process:
        name, _, parameters, _, definitions, behaviour, local = children
        return _process(name, parameters, behaviour, definitions + (local or []))

    def library_file(self, children: Children) -> Any:
        return children[0]

    def process(self, children: Children) -> Process:
        name, _, parameters, _, behaviour, local = children
        return _process(name, parameters, behaviour, local or [])

    def declarations(self, children: Children) -> list[syntax.Declaration]:
        return [variable for declaration in children for variable in declaration]

    def declaration(self, children: Children) -> list[syntax.Declaration]:
        return [syntax.Declaration(name, children[1]) for name in children[0]]

    def type(self, children: Children) -> TypeDefinition:
        name, imports, sections = children
        definition = TypeDefinition(name, imports or [])
        for section, parts in sections:
            getattr(definition, section).extend(parts)
        return definition

    def renamed_type(self, children: Children) -> TypeDefinition:
        name, base, (sorts, operations) = children
        return TypeDefinition(
            name, [base], renamed_sorts=sorts or [], renamed_operations=operations or []
        )

    def actualized_type(self, children: Children) -> TypeDefinition:
        name, base, actuals, replacements = children
        definition = self.renamed_type([name, base, replacements or (None, None)])
        definition.actuals = actuals
        return definition

    def sorts(self, children: Children) -> tuple[str, Children]:
        return "sorts", children[0]

    def operations(self, children: Children) -> tuple[str, Children]:
        return "operations", [operation for line in children for operation in line]

    def equations(self, children: Children) -> tuple[str, Children]:
        return "equations", children

    def leading_token(self, children: Children) -> Any:
        return children[0]

    def formal_sorts(self, children: Children) -> tuple[str, Children]:
        return "formal_sorts", children[0]

    def formal_operations(self, children: Children) -> tuple[str, Children]:
        return "formal_operations", self.operations(children)[1]

    def formal_equations(self, children: Children) -> tuple[str, Children]:
        return "formal_equations", children

    def operation(self, children: Children) -> list[syntax.OperationDeclaration]:
        names, parameters, result = children
        return [syntax.OperationDeclaration(name, parameters or [], result) for name in names]

    def replacement(self, children: Children) -> syntax.Replacement:
        return syntax.Replacement(*children)

    def forall(self, children: Children) -> syntax.Forall:
        return syntax.Forall(children[0])

    def group(self, children: Children) -> syntax.Group:
        sort, forall, *equations = children
        return syntax.Group(sort, forall.variables if forall else [], equations)

    def equation(self, children: Children) -> syntax.Equation:
        premises, left, right = children
        return syntax.Equation(premises or [], left, right)

    def premise(self, children: Children) -> syntax.Premise:
        return syntax.Premise(*children)

    def constant(self, children: Children) -> ValueExpression:
        return ValueExpression(children[0])

    def application(self, children: Children) -> ValueExpression:
        return ValueExpression(*children)

    def infix(self, children: Children) -> ValueExpression:
        left, name, right = children
        return ValueExpression(name, (left, right), infix=True)

    def qualified(self, children: Children) -> ValueExpression:
        term: ValueExpression = children[0]
        term.qualifiers = term.qualifiers or []
        term.qualifiers.append(children[1])
        return term

    def next_term(self, children: Children) -> Any:
        children[0].append(children[1])
        return children[0]

    def composition(self, children: Children) -> Behaviour:
        return Unsupported(children[1])

    def unsupported_prefix(self, children: Children) -> Behaviour:
        # In `hide G in (P || Q)`, the operator inside says more.
        return children[-1] if isinstance(children[-1], Unsupported) else Unsupported(children[0])

    def action(self, children: Children) -> Behaviour:
        offers = children[1] or []
        inputs = [offer for offer in offers if isinstance(offer, Token)]
        return Unsupported(inputs[0]) if inputs else syntax.Action(offers, children[-1])

    def guarded_action(self, children: Children) -> Behaviour:
        action = self.action(children)
        return action if isinstance(action, Unsupported) else syntax.Guarded(children[2], action)

    def guarded(self, children: Children) -> Behaviour:
        return syntax.Guarded(*children)

    def let(self, children: Children) -> Behaviour:
        bindings, then = children
        return syntax.Let([(name, value) for names, value in bindings for name in names], then)

    def instantiation(self, children: Children) -> Behaviour:
        return syntax.Instantiation(children[0], children[2] or [])

    def end(self, children: Children) -> Behaviour:
        return None


def _process(name: Token, parameters: Any, behaviour: Behaviour, definitions: Children) -> Process:
    types = [each for each in definitions if isinstance(each, TypeDefinition)]
    processes = [each for each in definitions if isinstance(each, Process)]
    return Process(name, parameters or [], behaviour, types, processes)


@functools.cache
def _parser() -> lark.Lark:
    grammar = Path(__file__).with_name("lotos.lark")
    return parsing.make_parser(grammar, ["file", "term"], lexer="basic", transformer=_Builder())


@functools.cache
def reserved_words() -> dict[str, str]:
    return {terminal.pattern.value: terminal.name for terminal in _parser().terminals}


def parse_file(stream: Iterable[Token], file: File) -> Process:
    """A specification. A file of definitions alone reads as one whose behaviour is `stop`."""
    tree = _parse(stream, file, "file")
    if isinstance(tree, Process):
        return tree
    name = Path(file.source.name).stem
    return _process(Token("NAME", name, name.lower(), file, 0), None, None, tree)


def parse_term(source: Source) -> ValueExpression:
    file = File(source)
    term: ValueExpression = _parse(tokens(file, reserved_words()), file, "term")
    return term


def _parse(stream: Iterable[Token], file: File, start: str) -> Any:
    feed: Any = _parser().parse_interactive("", start).parser_state.feed_token
    try:
        for token in stream:
            feed(token)
        token = Token("$END", "", "", file, len(file.source.text.rstrip()))
        return feed(token, True)
    except lark.UnexpectedToken as error:
        source, line, column = token.at
        error.token = lark.Token(token.type, token.text, 0, line, column, line, column)
        raise parsing.syntax_error(_parser(), source, error) from None
