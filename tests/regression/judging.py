"""What the tests of verdicts share."""

from lifebatch.analyses.result import findings_of
from lifebatch.regression.verdict import judge
from tests.support import file


def verdict(old, result, with_data=True):
    return judge(file(old), file(result.report()), findings=findings_of(result) if with_data else None)
