import pytest

from tests.workbench.client import Client


@pytest.fixture
def bench(tmp_path):
    """A workbench on an empty folder, without a socket. Files beside that folder are outside it."""
    (tmp_path / "work").mkdir()
    return Client(tmp_path / "work")
