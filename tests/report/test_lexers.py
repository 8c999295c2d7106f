import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Error

from maa_harness.lexers import SPECIFICATION_LEXERS, lexer_for
from maa_harness.system import locations


@pytest.mark.parametrize("lexer", SPECIFICATION_LEXERS)
def test_pygments_finds_the_plug_in(lexer):
    assert type(get_lexer_by_name(lexer.aliases[0])) is lexer
    assert type(get_lexer_for_filename(lexer.filenames[0].replace("*", "a"))) is lexer


@pytest.mark.parametrize("lexer", SPECIFICATION_LEXERS)
@given(st.text("(*)-!%#\"'\\{}_ \n:=<>a1é") | st.text())
def test_no_text_is_lost(lexer, text):
    assert "".join(piece for _, _, piece in lexer().get_tokens_unprocessed(text)) == text


def test_every_character_of_our_specifications_is_recognised():
    files = [
        path
        for path in (locations.checkout() / "implementations").glob("*/*")
        if isinstance(lexer_for(path.name), SPECIFICATION_LEXERS) and path.stat().st_size < 60_000
    ]
    assert {type(lexer_for(path.name)) for path in files} == set(SPECIFICATION_LEXERS)
    for path in files:
        tokens = lexer_for(path.name).get_tokens(path.read_text())
        assert not [piece for kind, piece in tokens if kind is Error], path
