import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.fertility.paper import with_se
from lifebatch.writers.figures.canvas import draw
from tests.support import SAMPLES, file

TWO_SEX = (SAMPLES / "two-sex.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "value, se, text",
    [(0.16637, 0.01462, "0.166 ± 0.015 a"), (126.727, 21.3, "127 ± 21 a"), (6.0, 0.0, "6 a"), (None, None, "-")],
)
def test_an_estimate_is_rounded_to_its_errors_second_digit(value, se, text):
    assert with_se(value, se, "a") == text


def test_the_report_and_the_page_have_a_column_a_group(tmp_path):
    result = lifebatch.fertility([file(TWO_SEX, f"<b>{name}") for name in "wxyz"], compare=True, boot=200)
    lines = [line for line in result.report().splitlines() if line.startswith("Fecundity (eggs")]
    assert [line.count("±") for line in lines] == [3, 1] and lines[0].split()[4] == "20.67"  # (20 + 21 + 21) / 3
    result.write(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "20.67" in page and "&lt;b&gt;w</th>" in page and "<b>" not in page


def test_a_stage_keeps_its_colour_where_a_group_lacks_one():
    no_females = "id,egg,larva,pupa,adult,sex\n1,2,4,3,2,M\n2,3,4,2,3,M\n"
    findings = findings_of(lifebatch.fertility([file(TWO_SEX, "a"), file(no_females, "b")], boot=0))
    panels = draw(findings.figure(findings)).axes
    assert panels[0].lines[-1].get_color() == panels[3].lines[-1].get_color() != panels[0].lines[-2].get_color()
    assert {"exj", "vxj", "lx", "lx·mx"} <= {axes.get_ylabel().split()[-1] for axes in panels}
