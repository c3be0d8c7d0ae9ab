import numpy as np
import pytest

import lifebatch
from lifebatch.numerics.growth.statistics import describe
from lifebatch.writers.growth.growboot_files import _statistics
from tests.support import GOLDEN, HERRING, file, refusal, row, warned


def test_statistics_of_the_manuals_two_replicates_print_as_in_the_manual():
    """The replicates are worked back from the statistics in appendix 2 of Burkey (1988)."""
    theta = np.array([[260.86813, 0.4419264, -0.2204587], [256.02187, 0.4558736, -0.2122813]]).T
    ours = _statistics(["Loo ", "k   ", "t0  "], describe(theta), pytest.fail)
    manual = (
        (GOLDEN / "growth/herring/report.txt")
        .read_text(encoding="utf-8")
        .split("Mean Values")[1]
        .split("Mean LENGTH")[0]
    )

    def rows(text):
        return [line.split() for line in text.splitlines() if line.split()[:1] in (["Loo"], ["k"], ["t0"])]

    assert rows(ours) == rows(manual) and len(rows(manual)) == 10


@pytest.mark.parametrize("boot, parts", [(0, [False, False, False]), (1, [True, False, True]), (2, [True, True, True])])
def test_which_parts_few_replicates_have(boot, parts):
    report = lifebatch.growth(HERRING, boot=boot).report()
    assert [caption in report for caption in (" Boot  MSE", "Variance-Covariance", "at Age of All")] == parts


def test_one_fish_repeats_an_sd_in_the_report_only():
    result = lifebatch.growth(HERRING, boot=0)
    assert "  7      237.0     5.4   237.0" in result.report() and row(result.tables["ages"], age=7)["sd"] is None


def test_large_weights_have_a_true_minimum_and_overflows_are_named():
    result = lifebatch.growth(file("1 2000\n1 2400\n2 60000\n3 90000\n4 99000\n5 103000\n"), measure="weight", boot=0)
    report = result.report()
    assert "2400.0  2000.0" in report and "Woo" in report and "****" in report.split("Sums of squares")[1]
    assert warned(result, "asterisks")


def test_gbgraph_keeps_a_title_as_text_and_is_only_for_growboots_methods(tmp_path):
    lifebatch.growth(HERRING, boot=0, title="=1+1").write(tmp_path / "g.prn", format="graph")
    assert "\n'=1+1\n" in (tmp_path / "g.prn").read_text(encoding="utf-8")
    assert "GBGRAPH" in refusal(
        lifebatch.growth(HERRING, boot=0, errors="lognormal").write, tmp_path / "h", format="graph"
    )


def test_a_script_can_cut_every_row_of_replicates_though_some_failed():
    """The columns are those of the listing's (I4,F10.3,4G15.4). Nearly straight growth makes replicates fail."""
    result = lifebatch.growth(file("1 100\n1 120\n2 190\n2 215\n3 270\n3 300\n4 330\n4 360\n"), boot=60)
    rows = result.report().split(" Boot  MSE")[1].split("Mean Values")[0].splitlines()[1:-2]
    cut = [[float(line[a:b]) for a, b in ((0, 4), (4, 14), (14, 29), (29, 44), (44, 59))] for line in rows]
    failed = row(result.tables["fit"], model="vb3")["failed"]
    assert failed > 0 and len(cut) == 60 - failed and np.isfinite(cut).all() and warned(result, "replicates")
