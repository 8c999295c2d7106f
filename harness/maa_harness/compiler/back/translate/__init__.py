"""Translating a REC file into another specification language, or into a program."""

from collections.abc import Sequence
from pathlib import Path

import jinja2

from maa_harness.compiler.back.translate import rewriters
from maa_harness.compiler.back.translate.functions import functions_of
from maa_harness.compiler.back.translate.layout import Layout
from maa_harness.compiler.back.translate.lnt_layout import LntLayout
from maa_harness.compiler.back.translate.model import Model
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.back.translate.oriented import OrientedSystem
from maa_harness.compiler.back.translate.programs import CasedNames, Program
from maa_harness.compiler.back.translate.targets import TARGETS
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Source
from maa_harness.system.errors import SetupError

LANGUAGES = tuple(TARGETS)

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def translate(path: Path, language: str, include_folders: Sequence[Path] = ()) -> str:
    """The text of an equivalent specification. An LNT module takes the name of the file."""
    if path.suffix.lower() != ".rec":
        raise SetupError(f"{path}: only REC can be translated: the name must end in .rec")
    return _translate(Source.read(path), language, include_folders, as_library=False)


def translate_text(text: str, language: str, *, name: str, as_library: bool = False) -> str:
    """Translate as if from the file `name`.rec. A LOTOS library is a bare type, for a .lib file."""
    return _translate(Source(f"{name}.rec", text), language, (), as_library=as_library)


@with_deep_stack
def _translate(
    source: Source, language: str, include_folders: Sequence[Path], *, as_library: bool
) -> str:
    target = TARGETS.get(language.lower())
    if target is None:
        raise SetupError(f"cannot translate to {language!r}: choose from {', '.join(LANGUAGES)}")
    model = Model(source, include_folders)
    cased = CasedNames(target, model.system) if target.is_program else None
    names = cased or Names(target, model.system)
    layout = Layout(target, names)
    return _TEMPLATES.get_template(f"{language.lower()}.j2").render(
        program=cased and Program(model, cased, target),
        model=model,
        system=model.system,
        names=names,
        layout=layout,
        lnt=LntLayout(model, names, layout),
        functions_of=functions_of,
        rewriters=rewriters,
        OrientedSystem=OrientedSystem,
        as_library=as_library,
    )
