"""What a stranger reads: models in words, equations that give the figures, and groups with their column's name."""

import math
import re

import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.batch.own_output import is_own_output
from lifebatch.numerics.growth.seasonal import AGE_MODELS
from lifebatch.writers.fertility.paper import with_se
from lifebatch.writers.figures.canvas import chart_of
from lifebatch.writers.growth.models import DESCRIPTIONS
from tests.support import SAMPLES

GROUPED = {
    "life": ("areas.csv", {"by": "AREA", "decompose": True}, "area North Side", "North Side: life expectancy"),
    "growth": ("fish.csv", {"by": "col.A", "boot": 0}, "sex F", "F: Model vb3, n = 20"),
    "fertility": ("diets.csv", {"by": "Diet", "boot": 0}, "diet bean", "bean: r = "),
}


def evaluated(formula, values):
    """An equation as it is printed, in which a blank between two terms is a product."""
    python = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", formula).replace("^", "**")
    return eval(python, {"exp": math.exp, "ln": math.log, "sin": math.sin, "pi": math.pi, **values})


def test_every_model_is_described():
    assert list(DESCRIPTIONS) == [*AGE_MODELS, "fabens"]


@pytest.mark.parametrize("model", AGE_MODELS)
def test_the_printed_equation_gives_the_fitted_sizes(model):
    result = lifebatch.growth(SAMPLES / "seasons.csv", model=model, boot=0, allow_vague=True)
    ages = result.tables["ages"]
    values = {row["parameter"]: row["estimate"] for row in result.tables["parameters"]}
    values |= {"t1": min(ages["age"]), "t2": max(ages["age"])}
    curve, _, wave = DESCRIPTIONS[model].equation.removeprefix("Y(t) = ").partition(", with S(t) = ")
    values["S"] = lambda t: evaluated(wave, values | {"t": t})
    assert [evaluated(curve, values | {"t": age}) for age in ages["age"]] == pytest.approx(ages["fitted"])
    assert DESCRIPTIONS[model].equation in " ".join(result.report().split())


def test_the_printed_equation_gives_the_sizes_at_recapture():
    result = lifebatch.growth(SAMPLES / "tagged.csv", boot=0, residuals=True)
    values = {row["parameter"]: row["estimate"] for row in result.tables["parameters"]}
    formula, rows = DESCRIPTIONS["fabens"].equation.removeprefix("recaptured = "), result.tables["residuals"]
    assert [evaluated(formula, values | row) for row in rows] == pytest.approx(rows["fitted"])


@pytest.mark.parametrize("analysis", GROUPED)
def test_pages_and_legends_name_the_column_and_plain_reports_keep_their_lines(analysis):
    file, options, name, plain_line = GROUPED[analysis]
    result = getattr(lifebatch, analysis)(SAMPLES / file, **options)
    findings = findings_of(result)
    assert findings.report.answer(findings)[0].startswith(f"{name[0].upper()}{name[1:]}: ")
    table = findings.report.paper(findings)[0]
    assert name in [*table.headers, *table.rows[0]]
    assert name in chart_of(findings).legend
    assert result.report().startswith(plain_line)
    assert f'Groups are named by their values of "{name.split()[0]}".' in result.report()


def test_a_growth_page_and_the_help_name_the_model(cli):
    findings = findings_of(lifebatch.growth(SAMPLES / "fish.csv", by="sex", boot=0))
    assert findings.report.answer(findings)[0].startswith("Sex F: von Bertalanffy (vb3), n = 20")
    assert "vb3 (von Bertalanffy)" in " ".join(cli("growth", "--help").out.split())


def test_a_letter_on_a_page_is_no_unit():
    findings = findings_of(lifebatch.fertility(SAMPLES / "diets.csv", by="diet", compare=True, boot=100))
    cells = [cell for row in findings.report.paper(findings)[0].rows for cell in row[1:]]
    assert not [cell for cell in cells if re.search("[a-z]", cell)]
    assert with_se(7, None, "cd", raised=True) == "7\N{MODIFIER LETTER SMALL C}\N{MODIFIER LETTER SMALL D}"
    assert with_se(7, None, "pq", raised=True) == "7 (letters: pq)"
    assert with_se(7, None, "d") == "7 d"


@pytest.mark.parametrize(
    ("analysis", "source", "equation", "cited"),
    [
        ("life", SAMPLES / "areas.csv", "q = n m / (1 + (1 - a) n m)", "Chiang's (1968)"),
        ("life", {"age": [0, 1, 2], "qx": [0.2, 0.5, 1]}, "q = d / l", "Chiang's (1968)"),
        ("growth", SAMPLES / "fish.csv", "Y(t) = Yinf (1 - exp(-k (t - t0)))", "von Bertalanffy 1938"),
        ("fertility", SAMPLES / "wide.csv", "sum(exp(-r y) Lx mx) = 1", "Birch 1948"),
        ("studbook", SAMPLES / "herd.csv", "sum(exp(-r x) lx mx) = 1", "Kaplan and Meier 1958"),
    ],
)
def test_a_method_has_its_equation_and_source_and_is_known_for_ours(tmp_path, analysis, source, equation, cited):
    options = {"by": "area"} if source == SAMPLES / "areas.csv" else {} if analysis == "life" else {"boot": 0}
    result = getattr(lifebatch, analysis)(source, **options)
    method = " ".join(result.report().split("\nMethod\n")[1].split())
    assert equation in method and cited in method
    result.write(tmp_path / "report.txt")
    assert is_own_output(tmp_path / "report.txt", "input.csv")
