"""The parser's tables are kept between runs, where that is safe and possible."""

import os

import pytest

from groverc.frontend import parse
from groverc.frontend.syntax import parser


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(parser, "_lark", parser._lark.__wrapped__)
    return tmp_path / "groverc"


def test_a_damaged_cache_is_rebuilt(folder):
    assert parse("a & b").bits == 2
    (cache,) = folder.iterdir()
    size = cache.stat().st_size
    cache.write_bytes(cache.read_bytes()[: size // 2])
    assert parse("a & b").bits == 2
    assert cache.stat().st_size > size // 2


@pytest.mark.skipif(os.name != "posix", reason="needs file modes")
def test_a_folder_that_others_can_write_to_is_not_used(folder):
    folder.mkdir()
    folder.chmod(0o777)
    assert parse("a & b").bits == 2
    assert not list(folder.iterdir())
