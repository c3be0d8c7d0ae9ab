"""Published life tables. The witness is a model table, worked out below by the textbook's formulas."""

import math
from itertools import accumulate

import pytest

import lifebatch
from tests.support import file, refusal, row, warned

LAST_E = 2.9


def model(ages=range(91), radix=100_000):
    """Gompertz mortality, with infants who die early in their year and an open last row."""
    ages = list(ages)
    widths = [later - earlier for earlier, later in zip(ages, ages[1:], strict=False)]
    q = [
        1 - math.exp(-n * (0.02 * (x == 0) + 0.0001 * math.exp(0.088 * x))) for x, n in zip(ages, widths, strict=False)
    ]
    lx = list(accumulate(q, lambda alive, chance: alive * (1 - chance), initial=radix))
    dx = [alive * chance for alive, chance in zip(lx, [*q, 1], strict=True)]
    lived = [n * (lx[i] - dx[i] * (0.9 if i == 0 else 0.5)) for i, n in enumerate(widths)] + [lx[-1] * LAST_E]
    left = [sum(lived[i:]) for i in range(len(ages))]
    ex = [years / alive for years, alive in zip(left, lx, strict=True)]
    mx = [died / years for died, years in zip(dx, lived, strict=True)]
    return {"age": ages, "qx": [*q, 1], "lx": lx, "dx": dx, "Lx": lived, "Tx": left, "ex": ex, "mx": mx}


def printed(table, names, **last):
    """Some columns, rounded as in print, and perhaps with other cells in the last row."""
    counts = 0 if table["lx"][0] > 1 else 5
    places = {"qx": 5, "mx": 5, "ex": 2, "age": 1}
    found = {
        name: [round(value, places.get(name, counts)) for value in table[name]] for name in ["age", *names.split()]
    }
    return {name: [*values[:-1], last.get(name, values[-1])] for name, values in found.items()}


def column(result, name="ex"):
    return [entry[name] for entry in result.tables["life_table"]]


@pytest.mark.parametrize("ages", [range(91), [0, 1, *range(5, 95, 5)]])
@pytest.mark.parametrize("radix", [1, 100_000, 10_000_000])
@pytest.mark.parametrize("names", ["lx Lx", "lx Tx", "qx Lx", "qx Tx ex", "qx lx dx Lx Tx ex", "mx qx lx Lx ex"])
def test_the_files_own_results_come_back(ages, radix, names):
    table = model(ages, radix)
    result = lifebatch.life(printed(table, names, age="90+"))
    assert column(result) == pytest.approx(table["ex"], abs=0.006) and not result.warnings
    assert column(result, "ax")[0] == pytest.approx(0.1, abs=0.002) and set(column(result, "ex_se")) == {None}


@pytest.mark.parametrize("names", ["lx Lx", "lx ex", "qx ex", "lx qx Tx", "mx lx ex"])
@pytest.mark.parametrize("last", [{}, {"qx": 0.25, "mx": 0.28}])
def test_a_bare_last_age_whose_survivors_outlast_it(names, last):
    result = lifebatch.life(printed(model(), names, **last))
    assert column(result)[-1] == pytest.approx(LAST_E, abs=0.001) and not result.warnings


def test_a_small_radix_above_a_row_of_units():
    assert warned(lifebatch.life(file("Age,lx,dx\n,number,number\n0,1000,600\n1,400,380\n2,20,20\n")), "only a radix")


def test_blocks_side_by_side_have_their_own_ends():
    text = "Age,Males,,Females,\n,lx,Lx,lx,Lx\n0,10000,9100,10000,9600\n1,9000,18000,9500,28500\n"
    assert column(lifebatch.life(file(text))) == pytest.approx([2.71, 2, 3.81, 3])


def test_a_spare_column_with_a_faulty_cell_is_named():
    assert warned(lifebatch.life(printed(model(), "lx Lx", Lx="n.d.x")), '"Lx" is not used')


@pytest.mark.parametrize("levels", ["ab", "12"])
def test_a_treatment_called_tx(levels):
    result = lifebatch.life({"tx": sorted(levels * 3), "age": [0, 1, 2] * 2, "alive": [100, 50, 0] * 2}, by="tx")
    assert column(result)[::3] == [1, 1] and column(result, "ex_se")[0] and not result.warnings
    assert row(result.tables["reading"], part="column", name="tx")["use"] == "group"
    assert column(lifebatch.life({"Tx": [levels[0]] * 3, "age": [0, 1, 2], "alive": [100, 50, 0]}), "ex_se")[0]


def test_headers_in_words_with_their_symbols():
    table = printed(model(), "lx Lx ex")
    headers = ["Age", "Überlebende [l(x)]", "Durchlebte Jahre [L(x)]", "Lebenserwartung [e(x)]"]
    result = lifebatch.life(dict(zip(headers, table.values(), strict=True)))
    assert column(result) == pytest.approx(model()["ex"], abs=0.002)


@pytest.mark.parametrize("names, last", [("qx", {}), ("lx qx", {}), ("lx qx Lx", {"Lx": 4000}), ("qx", {"age": "90+"})])
def test_a_last_q_under_1_is_held(names, last):
    table = model()
    last = {"Lx": round(table["lx"][-1] * 0.875)} if "Lx" in last else last
    result = lifebatch.life(printed(table, names, qx=0.25, **last))
    assert column(result)[-1] == pytest.approx(1 / 0.25 - 0.5) and warned(result, "is held")


@pytest.mark.parametrize("names", ["qx", "lx"])
def test_an_open_label_holds_the_rate_before_it(names):
    result = lifebatch.life(printed(model(), names, age="90 and over"))
    assert column(result)[-1] == pytest.approx(1 / model()["mx"][-2], abs=0.005)
    assert len(result.warnings) == 1 and warned(result, "is held")


@pytest.mark.parametrize("names, doubted", [("qx", False), ("lx qx", False), ("lx dx", False), ("lx", True)])
def test_a_plain_last_age_at_which_all_die(names, doubted):
    result = lifebatch.life(printed(model(range(96)), names))
    assert column(result)[-1] == 0.5 and warned(result, "does not show") is bool(result.warnings) is doubted


@pytest.mark.parametrize(
    "first, others, is_published",
    [
        (10_000, {}, True),
        (1_000_000, {}, True),
        (10_001, {}, False),
        (1000, {}, False),
        (100, {}, False),
        (99.5, {}, True),
        (1000, {"ex": [0.55, 0.7, 0.5]}, True),
        (240, {"ex": [0.75, 0.7, 0.5]}, False),
        (240, {"qx": [0.79, 0.8, 1]}, False),
        (240, {"qx": [0.79, 0.8, 1], "Lx": [145, 30, 5]}, True),
    ],
)
def test_what_has_no_standard_errors(first, others, is_published):
    result = lifebatch.life({"age": [0, 1, 2], "lx": [first, 50, 10], **others})
    assert (column(result, "ex_se")[0] is None) is is_published
    assert warned(result, "only a radix") is (first in (100, 1000) and not is_published)


@pytest.mark.parametrize("spare", ["Tx\nheat", "Tx\n7", "Lx,Lx\n1,2", "qx\n?", "Lx\n3"])
def test_a_column_that_only_has_the_header_stops_nothing(spare):
    header, cell = spare.split("\n")
    result = lifebatch.life(file(f"age,lx,{header}\n0,10000,{cell}\n1,5000,{cell}\n2,2500,{cell}\n3,0,{cell}\n"))
    assert column(result)[0] == 1.25 and not result.warnings


@pytest.mark.parametrize("places, slip, doubted", [(2, 0.3, True), (2, 0.08, False), (0, 0, False), (0, 2, True)])
def test_ex_is_compared_at_every_age(places, slip, doubted):
    table = printed(model(), "lx Lx")
    table["ex"] = [round(e + slip * (age == 60), places) for age, e in enumerate(model()["ex"])]
    result = lifebatch.life(table)
    assert warned(result, "at age 60") is bool(result.warnings) is doubted


@pytest.mark.parametrize("names", ["lx", "qx", "mx"])
def test_a_curtate_ex_is_named(names):
    table = model(range(20, 101))
    result = lifebatch.life(printed(table | {"ex": [e - 0.5 for e in table["ex"]]}, f"{names} ex"))
    assert column(result) == pytest.approx(table["ex"], abs=0.01)
    assert len(result.warnings) == 1 and warned(result, "curtate")


@pytest.mark.parametrize(
    "ages, doubted",
    [
        ([2, 7, 12, 17, 22, 25], True),
        ([0.5, 3, 7.5, 12.5, 17.5, 22.5], True),
        ([60.5, 61.5, 62.5, 63.5, 64.5, 65.5], True),
        ([15, 25, 35, 45, 55, 65], False),
        ([1, 3, 5, 7, 9, 11], False),
    ],
)
def test_ages_that_are_mid_points(ages, doubted):
    assert warned(lifebatch.life({"age": ages, "qx": [0.1, 0.2, 0.3, 0.5, 0.9, 1]}), "mid-points") is doubted


@pytest.mark.parametrize("names, last", [("lx Lx", {}), ("qx", {"qx": 0.25}), ("mx lx ex", {"mx": 0.2})])
def test_the_format_data_reads_back(names, last, tmp_path, capsys):
    from lifebatch.cli.main import main

    table = printed(model(), names, **last)
    text = "\n".join(",".join(map(str, cells)) for cells in [table, *zip(*table.values(), strict=True)])
    (tmp_path / "in.csv").write_text(text, encoding="utf-8")
    main(["life", str(tmp_path / "in.csv"), "--format", "data"])
    again = lifebatch.life(file(capsys.readouterr().out))
    assert column(again) == pytest.approx(column(lifebatch.life(table))) and not again.warnings


def commutation(interest=0.04):
    table = printed(model(range(60, 111)), "lx qx")
    d = [alive / (1 + interest) ** age for age, alive in zip(table["age"], model(range(60, 111))["lx"], strict=True)]
    n = [sum(d[i:]) for i in range(len(d))]
    annuity = [total / own for total, own in zip(n, d, strict=True)]
    insurance = [1 - value * interest / (1 + interest) for value in annuity]
    return table, {
        "D": d,
        "N": n,
        "C": [x / 50 for x in d],
        "a": annuity,
        "A": insurance,
        "M": [x * y for x, y in zip(d, insurance, strict=True)],
    }


@pytest.mark.parametrize("basis", ["lx", "qx"])
@pytest.mark.parametrize("headers", ["Dx Nx Ax ax", "D_x N_x Cx Mx", "A(x)", "äx", "N(x)", "Dx", "a"])
def test_an_actuarys_columns_fill_no_role(basis, headers):
    table, values = commutation()
    plain = {"x": table["age"], basis: table[basis]}
    result = lifebatch.life(plain | {header: values[header[0].replace("ä", "a")] for header in headers.split()})
    assert column(result) == column(lifebatch.life(plain)) and not result.warnings


def test_an_actuarys_columns_in_blocks():
    table, values = commutation()
    blocks = {
        f"{sex} {name}": cells
        for sex in ("Male", "Female")
        for name, cells in [("lx", table["lx"]), ("Nx", values["N"])]
    }
    assert column(lifebatch.life({"x": table["age"]} | blocks)) == 2 * column(lifebatch.life(table))


def test_a_pooled_row_whose_population_is_missing():
    table = {"age": [0, 10, 11, 12], "pop": [9000, 20, "", 2], "deaths": [90, 10, 0, 2], "a": [0.5, 0.5, "", 0.5]}
    result = lifebatch.life(table, open_age=10)
    assert column(result)[-1] == pytest.approx(22 / 12) and len(result.warnings) == 1 and warned(result, "age 11")
    assert "age 11" in refusal(lifebatch.life, table | {"deaths": [90, 10, 3, 2]}, open_age=10)


@pytest.mark.parametrize("names, last, e", [("qx ex", {}, LAST_E), ("qx", {"age": "90+"}, 1 / model()["mx"][-2])])
def test_an_open_row_whose_q_is_blank(names, last, e):
    result = lifebatch.life(printed(model(), names, qx="-", **last))
    assert row(result.tables["life_table"], age=90)["ex"] == pytest.approx(e, abs=0.001)


def test_an_ecologists_nx_and_dx_are_counts():
    alive, deaths = [243, 162, 108, 72, 48, 32], [81, 54, 36, 24, 16, 32]
    result = lifebatch.life({"x": range(6), "Nx": alive, "Dx": deaths, "qx": [1 / 3] * 5 + [1]})
    assert column(result, "lx") == alive and column(result, "ex_se")[0]


@pytest.mark.parametrize(
    "ages, widths, e0",
    [
        (["0-4", "5-9", "10-29"], [5, 5, 20], (2 * 2.5 + 7.5 + 20) / 4),
        ([0, 5, 10], [5, 5, 20], (2 * 2.5 + 7.5 + 20) / 4),
        (["0", "1-9", "10+"], [1, 9, 30], (2 * 0.5 + 5.5 + 25) / 4),
        ([0, 1, 2], [1, 1, 1], (2 * 0.5 + 1.5 + 2.5) / 4),
    ],
)
def test_an_archaeologists_a_is_the_width(ages, widths, e0):
    result = lifebatch.life({"x": ages, "a": widths, "Dx": [2, 1, 1]}, layout="ages-at-death")
    assert column(result)[0] == pytest.approx(e0) and not result.warnings


@pytest.mark.parametrize("header, cells", [("mx", [0.01, 0.5, "NA", 1]), ("deaths", [90, 10, "", 2])])
def test_a_missing_cell_where_no_one_lives(header, cells):
    table = {"age": [0, 10, 11, 12], "population": [9000, 20, 0, 2], header: cells}
    for open_age in (10, "auto"):
        assert row(lifebatch.life(table, open_age=open_age).tables["life_table"], age=10)["ex"] == pytest.approx(
            22 / 12
        )
    assert "--open-age" in refusal(lifebatch.life, table) and "age 11" in refusal(lifebatch.life, table, open_age=12)
    assert "age 11" in refusal(lifebatch.life, table | {"population": [9000, 20, 5, 2]}, open_age=10)


@pytest.mark.parametrize(
    "text",
    [
        "    0     47925   419\n    1    189127    70\n    5    234793    36\n",
        "0,4000,17\n1,16000,4\n5,90000,900\n",
        "<1;4000;17\n1-4;16000;4\n5+;90000;900\n",
        "F,0,4000,17\nF,1,16000,4\nF,5,90000,900\n",
        "0\t0.01\n1\t0.002\n5\t0.03\n",
        "2015 60 4000 17\n2015 65 3000 40\n2015 70 2000 90\n",
    ],
)
def test_a_table_without_a_header_names_the_flag(text):
    assert "--header-row none" in refusal(lifebatch.life, file(text))
    assert "--column age=" in refusal(lifebatch.life, file(text), header_row="none")


def test_a_faulty_deck_does_not():
    assert "--header-row" not in refusal(lifebatch.life, file("0 4 0\n0 4000 17\n1 16000 4\n5 90000 900\n"))
