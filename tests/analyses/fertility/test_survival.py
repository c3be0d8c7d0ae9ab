"""The log-rank test. Each expected value is that of R's survival::survdiff(Surv(t, e) ~ g), with t and e beside it."""

import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.figures.canvas import draw
from tests.analyses.fertility.cohorts import analyse, counted, females, two_sex
from tests.support import SAMPLES, file, refusal, warned

DIETS = SAMPLES / "diets.csv"
DAILY = "age,1,2,3,4\n0,0,0,0,0\n1,0,0,0,0\n2,,3,4,5\n3,,,2,1\n"
EVERY_OTHER_DAY = "age,1,2,3,4\n0,0,0,0,0\n2,1,2,3,4\n4,,3,lost,5\n6,,,,1\n"
JARS = counted([[5, 4, 2], [5, 3, 1]], [[0, 9, 4], [0, 7, 3]])


def living(*checks, **more):
    return females(*([0] * count for count in checks), **more)


def rows_of(result):
    return [tuple(row.values()) for row in result.tables["survival_comparison"]]


def of(groups, **options):
    return analyse(dict(zip("abc", groups, strict=False)), compare=True, boot=0, **options)


def of_files(*texts, **options):
    files = [file(text, name) for text, name in zip(texts, "ab", strict=True)]
    return lifebatch.fertility(files, compare=True, boot=0, **options)


def chi2(result):
    return result.tables["survival_comparison"]["chi2"][0]


@pytest.mark.parametrize("boot", [0, 20])
def test_three_diets_against_r(boot):
    # t = c(6,8,7,3,7,5, 3,4,5,4,6,3, 5,7,4,6,5,6); e = replace(rep(1, 18), c(4, 17), 0)
    result = lifebatch.fertility(DIETS, by="diet", compare=True, boot=boot)
    expected = [
        ("all", None, 9.26700564, 2, 0.009720649711),
        ("bean", "lentil", 6.720574732, 1, 0.009530690925),
        ("bean", "pea", 1.469752308, 1, 0.225384778),
        ("lentil", "pea", 3.983523529, 1, 0.0459473529),
    ]
    assert rows_of(result) == [pytest.approx(row) for row in expected]
    assert ("comparison" in result.tables) == bool(boot) and not warned(result, "log-rank")


@pytest.mark.parametrize(
    "end, expected",
    [
        ("dead", 3.76744186),  # t = c(2,3,4,4, 4,6,2,8); e = c(1,1,1,1, 1,1,0,1)
        ("alive", 2),  # t = c(2,3,3,3, 4,6,2,6); e = c(1,1,0,0, 1,1,0,0)
    ],
)
def test_files_with_other_steps_against_r(end, expected):
    result = of_files(DAILY, EVERY_OTHER_DAY, end=end)
    assert chi2(result) == pytest.approx(expected) and warned(result, "age steps differ (1 to 2)")


def test_ages_count_from_birth_against_r():
    # t = c(2,3,4,4, 3,4,4,6) + 10.1
    result = of([living(2, 3, 4, 4, preadult_days=10.1), living(1, 2, 2, 4, preadult_days=12.1)])
    assert chi2(result) == pytest.approx(1.210861168) and not warned(result, "log-rank")


def test_a_table_that_starts_after_others_have_died_is_doubted():
    result = of([living(2, 3, 4, 4), living(1, 2, 2, 4, preadult_days=3)])
    assert warned(result, "b: the log-rank test counts all as alive") and not warned(result, "a, b: the log-rank")
    assert warned(of([living(2, 3), living(1, 4)], preadult_survival=0.8), "a, b: the log-rank test is of the")


def test_two_sexes_against_r():
    # t = c(1,3,4,5, 1,2,2.5,3)
    daily, twice = two_sex(["e", "elM", "elFF", "elFFF"], {}), two_sex(["ee", "eell", "eellF", "eellMM"], {}, 0.5)
    assert chi2(of([daily, twice])) == pytest.approx(2.190709046)


def test_rounded_ages_are_tied_against_r():
    def grid(*lives):
        rows = [[f"{age / 3:.2f}", *("0" if age < life else "" for life in lives)] for age in range(max(lives))]
        return "age,1,2,3,4\n" + "".join(",".join(row) + "\n" for row in rows)

    result = of_files(grid(1, 2, 3, 4), grid(2, 4, 5, 6))  # t = c(1,2,3,4, 2,4,5,6) / 3
    assert chi2(result) == pytest.approx(2.64557412) and not warned(result, "steps differ")


def test_a_group_that_is_never_at_risk_adds_no_df_against_r():
    # t = c(2,3,4,4, 3,4,4,6, 0); e = c(rep(1, 8), 0)
    result = of([living(2, 3, 4, 4), living(3, 4, 4, 6), living(1, lost=[0])])
    assert rows_of(result)[0] == pytest.approx(("all", None, 1.210861168, 1, 0.2711616368))
    assert rows_of(result)[2] == ("a", "c", None, None, None) and warned(result, "a and c")


@pytest.mark.parametrize("end", ["dead", "alive"])
def test_lives_that_all_end_together_give_no_value(end):
    result = of([living(3, 3), living(3, 3, 3)], end=end)
    assert rows_of(result) == [("a", "b", None, None, None)] and warned(result, "log-rank test of a and b has no value")
    assert "a vs b" in result.report() and "chi-squared =" not in result.report()


def test_jars_are_left_out():
    result = of([living(2, 3), JARS, living(1, 4)])
    assert [row[:2] for row in rows_of(result)] == [("a", "c")] and warned(result, "b: left out of the log-rank test")
    result = analyse({"a": JARS, "b": living(1, 4)}, compare=True, boot=20)
    assert "survival_comparison" not in result.tables and warned(result, "there is no log-rank test")
    assert "needs two or more groups of individuals, found 1" in refusal(of, [JARS, living(1, 4)])


def test_the_report_the_page_the_figure_and_the_data_have_the_test(tmp_path):
    result = lifebatch.fertility(DIETS, by="diet", compare=True, boot=0)
    result.write(tmp_path / "page.html")
    for text in (" ".join(result.report().split()), (tmp_path / "page.html").read_text(encoding="utf-8")):
        assert "in 3 groups: chi-squared = 9.27, df = 2, p = 0.00972." in text
        assert ("diet lentil vs diet pea" if "<html" in text else "lentil vs pea") in text
        assert "(Mantel 1966)" in text
    findings = findings_of(result)
    assert draw(findings.figure(findings)).axes[0].get_title("right") == "log-rank p = 0.00972"
    again = lifebatch.fertility(file(findings.data().content.decode()), by="group", compare=True, boot=0)
    assert rows_of(again) == rows_of(result)
