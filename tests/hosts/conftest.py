import pytest
from real_libreoffice import office  # noqa: F401
from xlwings_process import Xlwings


@pytest.fixture(scope="session")
def xlwings():
    with Xlwings() as process:
        yield process
