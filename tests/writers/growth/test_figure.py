"""The figure shows what the tables say, which are its witness."""

import numpy as np
import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.figures.canvas import draw, picture
from lifebatch.writers.growth.models import name_of


def grown(groups=1, **options):
    age = np.tile(np.arange(1.0, 9), 4 * groups)
    length = 500 * (1 - np.exp(-0.3 * (age + 0.5))) + np.random.default_rng(3).normal(0, 12, len(age))
    table = {"age": age, "length": length, "lake": np.repeat([f"L{i}" for i in range(groups)], 32)}
    return lifebatch.growth(table, **{"boot": 50} | ({"by": "lake"} if groups > 1 else {}) | options)


def chart_of(result):
    findings = findings_of(result)
    return findings.figure(findings)


def curves(axes, dashes="-"):
    return [line for line in axes.lines if line.get_linestyle() == dashes]


def test_every_ranked_model_is_drawn_once_and_named_with_its_weight():
    result = grown(model="all", boot=0)
    rows = [row for row in result.tables["fit"] if row["converged"] and not row["same_as"]]
    assert 3 < len(rows) < len(result.tables["fit"])
    chart = chart_of(result)
    assert [name.split(",")[0] for name in chart.legend] == [name_of(row["model"]) for row in rows]
    assert f"weight {rows[0]['akaike_weight']:.2f}" in next(iter(chart.legend))
    best, *rivals = curves(draw(chart).axes[0])
    assert len({line.get_color() for line in [best, *rivals]}) == len(rows)
    assert all(best.get_linewidth() > line.get_linewidth() for line in rivals)


def test_predictions_beyond_the_data_are_dashed_and_open():
    result = grown(predict=[0, 4, 20])
    young, within, old = result.tables["predictions"]["fitted"]
    chart = chart_of(result)
    axes = draw(chart).axes[0]
    ends = np.array([line.get_xydata()[-1] for line in curves(axes, "--")])
    assert ends == pytest.approx(np.array([[0, young], [20, old]]))
    diamonds = {line.get_markerfacecolor(): list(line.get_ydata()) for line in axes.lines if line.get_marker() == "D"}
    assert diamonds == {"black": [within], "white": [young, old]}
    assert list(chart.legend) == ["predicted", "extrapolated"]


def test_several_models_mark_their_average_in_each_group_s_panel():
    result = grown(2, model="vb3,gompertz,logistic", predict=[20])
    averages = [row["fitted"] for row in result.tables["predictions"] if row["model"] == "average"]
    panels = draw(chart_of(result)).axes[:2]
    assert [line.get_ydata()[0] for axes in panels for line in axes.lines if line.get_marker() == "D"] == averages
    assert all(len(curves(axes)) == 3 and "weight" in axes.get_title() for axes in panels)


@pytest.mark.parametrize("count", [2, 3])
def test_groups_stand_apart_but_near_their_age(count):
    chart = chart_of(grown(count))
    for axes in draw(chart).axes:
        youngest = [min(line.get_xdata()) for line in axes.lines if line.get_linestyle() == "None"]
        assert len(set(youngest)) == count
        assert youngest == pytest.approx([1] * count, abs=0.25)
    assert "slightly apart" in chart.caption


@pytest.mark.parametrize(("count", "model"), [(1, "all"), (21, "vb3,gompertz")])
def test_predictions_where_a_curve_has_no_value_still_draw(count, model):
    assert picture(findings_of(grown(count, model=model, predict=[0, 500], boot=0)), "png").startswith(b"\x89PNG")


def test_the_band_has_the_tables_limits_and_holds_the_curve_between_distant_ages():
    age = np.repeat([1.0, 2, 5, 12], 30)
    length = 500 * (1 - np.exp(-0.3 * age)) + np.random.default_rng(1).normal(0, 5, len(age))
    result = lifebatch.growth({"age": age, "length": length}, boot=200)
    axes = draw(chart_of(result)).axes[0]
    (outline,) = axes.collections[0].get_paths()
    assert outline.contains_points(curves(axes)[0].get_xydata()[1:-1]).all()
    for row in result.tables["ages"]:
        edge = outline.vertices[outline.vertices[:, 0] == row["age"], 1]
        assert (edge.min(), edge.max()) == pytest.approx((row["fitted_lower"], row["fitted_upper"]))
