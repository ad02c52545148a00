import os

import pytest

from malt_ref.lab import runtime
from tests.conftest import missing


@pytest.fixture(scope="session")
def packed(program, tmp_path_factory):
    """A folder with npm's packages of the runtime."""
    if not os.environ.get("MALT_REF_TEST_INSTALL"):
        missing("downloads from npm: set MALT_REF_TEST_INSTALL")
    program("npm")
    runtime.pack(folder := str(tmp_path_factory.mktemp("runtime")))
    return folder
