import io
import pickle

import numpy as np
import pytest
from matplotlib import image, pyplot
from PIL import Image

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.figures.canvas import chart_of, figure_of, picture
from tests.support import ONE_OF_EACH, SAMPLES, file, warned


def drawn(result):
    return figure_of(findings_of(result))


def letters(figure):
    return [text for axes in figure.axes for text in axes.texts if len(text.get_text()) == 1]


def grouped(name, labels):
    columns = {
        "life": {"age": [0, 1, 2], "alive": [9, 5, 1]},
        "growth": {"age": [1, 2, 3, 4, 5], "length": [100, 151, 179, 196, 203]},
        "fertility": {"female": [1, 1, 2, 2], "age": [1, 2, 1, 2], "eggs": [3, 5, 1, 9]},
    }[name]
    table = {key: values * len(labels) for key, values in columns.items()} | {
        "g": np.repeat(labels, len(columns["age"]))
    }
    return getattr(lifebatch, name)(table, by="g", **({} if name == "life" else {"boot": 20}))


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_axes_are_labelled_and_files_are_the_same_each_time(name):
    result = getattr(lifebatch, name)(ONE_OF_EACH[name])
    assert all(axes.get_xlabel() and axes.get_ylabel() and axes.has_data() for axes in drawn(result).axes)
    for kind, start in {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}.items():
        data = picture(findings_of(result), kind)
        assert data.startswith(start) and data == picture(findings_of(result), kind)


def test_the_lines_are_the_tables():
    result = lifebatch.life(ONE_OF_EACH["life"])
    assert [list(axes.lines[0].get_ydata()) for axes in drawn(result).axes] == [
        result.tables["life_table"][k] for k in ("survival", "ex")
    ]


def test_studbook_survival_drops_on_the_day_of_death():
    line = (
        drawn(lifebatch.studbook(file("id,sex,birth,death\n1,F,2001-01-01,2001-01-11\n2,F,2001-01-01,2001-01-31\n")))
        .axes[0]
        .lines[0]
    )
    assert line.get_drawstyle() == "steps-pre"
    np.testing.assert_allclose(line.get_xydata() * [365.25, 1], [[0, 1], [10, 1], [30, 0.5], [30, 0]])


@pytest.mark.parametrize("name", ["life", "growth", "fertility"])
@pytest.mark.parametrize("count", [3, 5, 21])
def test_names_are_never_mathtext_or_hidden(name, count):
    result = grouped(name, [r"$\nonsense$", "_under", *map(str, range(count - 2))])
    svg = picture(findings_of(result), "svg").decode()
    assert (r"$\nonsense$" in svg and "_under" in svg) if count <= 20 else "each of 21 groups" in svg


def test_twenty_groups_have_twenty_styles():
    lines = drawn(grouped("life", list(map(str, range(20))))).axes[0].lines
    assert len({(line.get_color(), line.get_linestyle()) for line in lines}) == 20


def test_a_crowd_of_fish_is_thinned_but_keeps_its_outliers():
    age = np.tile([1, 2, 3, 4, 5], 8000)
    size = np.append(300 * (1 - np.exp(-0.4 * age[1:])) + np.random.default_rng(1).normal(0, 5, len(age) - 1), 900)
    points = drawn(lifebatch.growth({"age": np.roll(age, -1), "length": size}, boot=0)).axes[0].lines[0]
    assert len(points.get_ydata()) < 2000 and max(points.get_ydata()) == 900


@pytest.mark.parametrize(
    "name, source",
    [
        ("growth", file("1 10\n2 20\n3 40\n4 80\n")),
        ("fertility", file("age,1,2\n0,0,0\n1,0,\n")),
        ("fertility", SAMPLES / "two-sex.csv"),
        ("life", file("age,population,deaths\n0,10,0\n")),
        ("studbook", file("id,sex,birth\n1,F,2001-01-01\n")),
    ],
)
def test_results_with_little_in_them_still_draw(name, source):
    assert picture(findings_of(getattr(lifebatch, name)(source)), "png").startswith(b"\x89PNG")


def test_letters_that_the_font_lacks_get_a_warning(tmp_path):
    result = grouped("life", ["東京", "b"])
    result.write(tmp_path / "p.png")
    assert warned(result, "font")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [2, 6])
def test_missing_letters_give_our_warning_and_none_of_matplotlibs(count):
    result = grouped("fertility", ["東京", *map(str, range(count - 1))])
    for kind in ("png", "svg", "pdf"):
        picture(findings_of(result), kind)
    assert warned(result, "font")


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_labels_go_on_the_main_panel_as_plain_text(name):
    labels = {"x_label": r"$\nonsense$", "y_label": "_per cent"}
    plain, labelled = (getattr(lifebatch, name)(ONE_OF_EACH[name], **options) for options in ({}, labels))
    before, after = ([(a.get_xlabel(), a.get_ylabel()) for a in drawn(one).axes] for one in (plain, labelled))
    assert after == [tuple(labels.values()), *before[1:]]
    drawn(labelled).savefig(io.BytesIO())  # As mathtext, the label would be an error.


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_the_main_panel_alone_has_its_own_caption_and_no_letter(name):
    whole, alone = (getattr(lifebatch, name)(ONE_OF_EACH[name], panels=panels) for panels in ("all", "main"))
    (axes,), every = drawn(alone).axes, drawn(whole)
    assert axes.get_ylabel() == every.axes[0].get_ylabel() and not letters(axes.figure)
    assert "".join(text.get_text() for text in letters(every)) == "ABCDEFG"[: len(every.axes)]
    caption = chart_of(findings_of(alone)).caption
    assert not any(word in caption for word in ("(A)", "residual", "expectancy", "fecundity"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("y_label", ["Fork length", "a caption that goes on " * 30], ids=["short", "long"])
def test_each_groups_main_panel_is_labelled_and_its_letter_clears_the_titles(y_label):
    names = np.repeat([f"Station {n} on the northern shore of the lake" for n in range(7)], 5)
    fish = {"age": [1, 2, 3, 4, 5] * 7, "length": [100, 151, 179, 196, 203] * 7, "g": names}
    figure = drawn(lifebatch.growth(fish, by="g", boot=0, panels="main", x_label="Winters", y_label=y_label))
    figure.draw_without_rendering()
    assert [axes.get_xlabel() for axes in figure.axes] == ["Winters"] * 7
    texts = [text.get_window_extent() for axes in figure.axes for text in (axes.title, axes.yaxis.label)]
    assert [letter.get_window_extent().count_overlaps(texts) for letter in letters(figure)] == [0] * 7


def test_png_has_300_dots_an_inch():
    png = Image.open(io.BytesIO(picture(findings_of(lifebatch.life(ONE_OF_EACH["life"])), "png")))
    assert png.info["dpi"] == pytest.approx((300, 300), abs=0.01)


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_the_users_figure_saves_to_our_pixels_and_is_theirs_alone(name):
    findings = pickle.loads(pickle.dumps(findings_of(getattr(lifebatch, name)(ONE_OF_EACH[name]))))
    before = pyplot.get_fignums()
    figure, theirs = figure_of(findings), io.BytesIO()
    figure.savefig(theirs, dpi=300)
    ours = picture(findings, "png")
    assert np.array_equal(image.imread(io.BytesIO(theirs.getvalue())), image.imread(io.BytesIO(ours)))
    assert figure is not figure_of(findings) and pyplot.get_fignums() == before
    assert figure._repr_png_().startswith(b"\x89PNG")
