"""The front end for Z, as LaTeX documents write it. Its relations need the solver back end."""

from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Function, Program, Specification
from maa_harness.compiler.core.statements import Fail
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.z.paragraphs import Document
from maa_harness.compiler.front.z.parser import Parser
from maa_harness.compiler.front.z.printing import show
from maa_harness.compiler.front.z.scope import Scope
from maa_harness.compiler.front.z.variables import refuse_unknown_symbols
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import CompileError, Position, Source, Unsupported


def load(path: Path, include_folders: Sequence[Path] = ()) -> Specification:
    document = Document([path.parent, *include_folders])
    built_in = len(document.globals.names)
    claims, scope, code = document.read(path), document.scope, document.scope.code
    if not claims and not document.globals.refused and len(document.globals.names) == built_in:
        raise CompileError(Position(document.sources[0], 1, 1), "the document has no Z paragraph")

    @with_deep_stack
    def read_term(source: Source) -> Function:
        term = Parser(source, document.notation).term()
        refuse_unknown_symbols(scope, term)
        body = term
        while body.kind == "let":
            body = body.parts[-1]
        is_expression = body.kind in document.globals.expression_rules
        with code.main(term.at) as main:
            show(code, scope.value(term) if is_expression else scope.truth(term), term.at)
        return main

    main = None
    if claims:
        with code.main(claims[0].at) as main:
            for claim in claims:
                _show_claim(scope, claim)
    program = Program(path.stem, code.sorts, document.globals.functions, main)
    program.left_out = document.globals.left_out
    program.unenforced = document.globals.unenforced
    return Specification(program, document.globals.warnings, read_term, document.sources)


def _show_claim(scope: Scope, claim: Node) -> None:
    """One that cannot be run stops the program when its turn comes."""
    code = scope.code
    try:
        refuse_unknown_symbols(scope, claim)
        with code.block() as statements:
            code.show(scope.truth(claim.parts[0]))
    except Unsupported as refusal:
        statements = [Fail(refusal.message, refusal.at)]
    code.emit(*statements)
