import pytest

from groverc.frontend import parse


@pytest.fixture
def program(tmp_path):
    """Parses a text that can read the given data as the file 'data'."""

    def run(text, data):
        (tmp_path / "data").write_bytes(data if isinstance(data, bytes) else data.encode())
        return parse(text, folder=tmp_path)

    return run
