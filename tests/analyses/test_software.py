import sys
from types import SimpleNamespace

import numpy
import scipy

from lifebatch.analyses import software
from tests.support import run


def test_the_versions_are_those_that_the_libraries_give():
    python = sys.version.split()[0]
    assert software.software_versions() == {"python": python, "numpy": numpy.__version__, "scipy": scipy.__version__}


def test_scipy_is_not_imported_for_its_version():
    code = "import sys, lifebatch.analyses.software as s; s.software_versions(); print('scipy' in sys.modules)"
    assert run("python", "-c", code).stdout.strip() == "False"


def test_scipy_is_asked_if_its_source_is_not_there(monkeypatch, tmp_path):
    monkeypatch.setattr(software, "find_spec", lambda _: SimpleNamespace(origin=tmp_path / "__init__.py"))
    assert software._scipy_version.__wrapped__() == scipy.__version__
