"""The machine code on disk is used only when it is whole and current, and is given only what it can read."""

import numpy as np
import pytest
from scipy import sparse

from concio.fem.kernels.lu import lu_room, substitute
from concio.fem.native import compiled, library
from concio.fem.ordering import blank, ordered


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    return tmp_path


def test_stored_code_is_read_back(folder):
    assert library.stored() is None
    library.store(b"code")
    assert library.stored() == b"code"
    assert len(list(folder.iterdir())) == 1


@pytest.mark.parametrize("spoil", [lambda old: old[:-1], lambda old: old[:-1] + b"x", lambda _: b""])
def test_damaged_code_is_not_run(folder, spoil):
    library.store(b"code")
    (file,) = folder.iterdir()
    file.write_bytes(spoil(file.read_bytes()))
    assert library.stored() is None


def test_code_from_other_sources_is_not_run(folder, monkeypatch):
    library.store(b"code")
    monkeypatch.setattr(library, "_origin", lambda: b"another version")
    assert library.stored() is None


def test_a_place_that_cannot_be_written_is_passed_over(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(library, "_files", lambda: [tmp_path / "file" / "a.bin", tmp_path / "folder" / "a.bin"])
    library.store(b"code")
    assert library.stored() == b"code"


@pytest.mark.parametrize("wrong", [np.ones(3, np.float32), np.ones((3, 1)), np.ones(6)[::2]])
def test_an_array_of_the_wrong_kind_is_refused(wrong):
    _, pattern = ordered(sparse.eye_array(3), True)
    with pytest.raises(TypeError, match="contiguous"):
        compiled(substitute)(pattern, blank(pattern), wrong, lu_room(pattern)[1])
