import shutil

import pytest

from maa_harness.subjects.resolve import resolve


@pytest.fixture
def altered(tmp_path):
    """A copy of a built-in implementation, with one piece of one file replaced."""

    def copy(name, file, old, new):
        folder = shutil.copytree(resolve(name).folder, tmp_path / name)
        text = (folder / file).read_text()
        assert text.count(old) == 1
        (folder / file).write_text(text.replace(old, new))
        return folder

    return copy
