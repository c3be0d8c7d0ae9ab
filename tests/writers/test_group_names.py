"""A group is named with its column, wherever people read it."""

import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.group_names import group_namer


def saved(path, header, groups, rows):
    lines = [header, *(f"{group},{row}" for group in groups for row in rows)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def names(result, table, column):
    return list(map(group_namer(findings_of(result)), dict.fromkeys(result.tables[table][column])))


def towns(tmp_path, header, groups):
    rows = ["0,9000,40", "40,8000,90", "80,900,120"]
    return saved(tmp_path / "towns.csv", f"{header},age,population,deaths", groups, rows)


@pytest.mark.parametrize(
    ("by", "expected"),
    [
        (["Conc (mg/L)", "Sex"], "Conc (mg/L) 0.18, Sex F"),
        (["sex", "conc"], "Sex F, Conc (mg/L) 0.18"),
        (["col.B", "col.A"], "Sex F, Conc (mg/L) 0.18"),
        (["SEX", "col.A"], "Sex F, Conc (mg/L) 0.18"),
    ],
)
def test_the_header_is_the_files_own_however_it_was_spelt(tmp_path, by, expected):
    result = lifebatch.life(towns(tmp_path, "Conc (mg/L),Sex", ["0.18,F", "0.5,M"]), by=by)
    assert names(result, "life_table", "case")[0] == expected


def test_a_value_that_starts_with_its_header_does_not_repeat_it(tmp_path):
    result = lifebatch.life(towns(tmp_path, "site", ["Site A", "site2", "Sitel", "up / down"]), by=["site"])
    assert names(result, "life_table", "case") == ["Site A", "site2", "site Sitel", "site up / down"]


def test_a_value_that_holds_the_joint_is_not_split_between_columns(tmp_path):
    result = lifebatch.life(towns(tmp_path, "site,sex", ["up / down,F", "up,F"]), by=["site", "sex"])
    assert names(result, "life_table", "case") == ["site / sex up / down / F", "site up, sex F"]


def test_a_file_is_no_column(tmp_path):
    rows = ["0,1,0", "1,0.8,3", "2,0.4,2"]
    files = [saved(tmp_path / f"{name}.csv", "conc,age,lx,mx", ["0.18"], rows) for name in ("may", "june")]
    assert names(lifebatch.fertility(files), "totals", "group") == ["may", "june"]
    assert names(lifebatch.fertility(files, by=["conc"]), "totals", "group") == ["may / conc 0.18", "june / conc 0.18"]


@pytest.mark.parametrize(("header", "expected"), [("conc", "Conc 7"), ("pH", "pH 7"), ("\u03bb", "\u03bb 7")])
def test_only_a_plain_word_gets_a_capital(tmp_path, header, expected):
    findings = findings_of(lifebatch.life(towns(tmp_path, header, ["7"]), by=[header]))
    assert group_namer(findings, capital=True)("7") == expected


def test_the_headers_give_way_before_the_values(tmp_path):
    findings = findings_of(lifebatch.life(towns(tmp_path, "Concentration,treatment", ["7,F"]), by=["col.A", "col.B"]))
    assert [group_namer(findings, room=room)("7 / F") for room in (28, 27, 23)] == [
        "Concentration 7, treatment F",
        "Concentr\u2026 7, treatment F",
        "7 / F",
    ]
