"""``pytest --lifebatch``: each golden case as a test.

pytest loads this module in every project of an environment, so the checker is imported only once the flag is given.
"""

from collections.abc import Iterator
from pathlib import Path

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("lifebatch")
    group.addoption("--lifebatch", action="store_true", help="collect each case.toml as a golden case of lifebatch")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.File | None:
    if not parent.config.getoption("lifebatch"):
        return None
    from lifebatch.regression.case import CASE_FILE

    return CaseFile.from_parent(parent, path=file_path) if file_path.name == CASE_FILE else None


class CaseFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield GoldenCase.from_parent(self, name=self.path.parent.name)


class GoldenCase(pytest.Item):
    def runtest(self) -> None:
        from lifebatch.regression.check import check_case

        outcome = check_case(self.path.parent, self.name)
        if outcome.problems:
            pytest.fail("\n".join(outcome.first_problems("lifebatch check --junit lists them all")), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"golden case {self.name}"
