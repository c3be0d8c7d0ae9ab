"""Every expected value is counted by hand from the histories beside it."""

import pytest

import lifebatch
from tests.support import SAMPLES

HEADER = "Studbook ID,Sex Type,Birth Date,Sire,Dam,Event Type,Date,Location\n"
REPORT = f"""{HEADER}11,Female,01/Jan/2000,UND,UND,Birth/Hatch,01/Jan/2000,NORTH
,,,,,Transfer,01/Jan/2001,SOUTH
,,,,,Death,01/Jan/2002,SOUTH
12,Female,,UND,UND,Birth/Hatch,01/Jan/2000,NORTH
,,,,,GO LTF,01/Jan/2003,NORTH
13,Female,01/Jan/2000,WILD,WILD,Wild Capture,01/Jan/2001,WILD
,,,,,Transfer,01/Jan/2003,NORTH
,,,,,Death,01/Jan/2006,NORTH
"""
SHAPES = {
    "plain": REPORT,
    "wrapped": REPORT.replace("Birth/Hatch", '"Birth/\nHatch"')
    .replace("GO LTF", '"GO\nLTF"')
    .replace("01/Jan/2000", '"01/Jan/\n2000"'),
    "pages": "Studbook report\n"
    + REPORT.replace(
        ",,,,,GO", "Page 1 of 2\nStudbook report\n" + HEADER.replace("Sex Type", '"Sex\nType"') + ",,,,,GO"
    ),
    "merged ids": REPORT.replace(",,,,,Transfer,01/Jan/2001", "11,Female,,,,Transfer,01/Jan/2001").replace(
        ",,,,,GO", "12,,,,,GO"
    ),
    "events beneath": REPORT.replace("UND,Birth", "UND,,,\n,,,,,Birth"),
    "one date proves the order": REPORT.replace("/Jan/", "/02/").replace("01/02/2001,WILD", "21/02/2001,WILD"),
}


def run(tmp_path, text, **options):
    (tmp_path / "report.csv").write_text(text, encoding="utf-8")
    return lifebatch.studbook(tmp_path / "report.csv", boot=0, **options)


def counts(result, names="Records Births Imports Deaths Lost Exports"):
    table = result.tables["counts"]
    return list(map(dict(zip(table["name"], table["value"], strict=True)).get, names.split()))


@pytest.mark.parametrize("shape", SHAPES)
def test_report_against_a_hand_count(tmp_path, shape):
    result = run(tmp_path, SHAPES[shape])
    assert counts(result) == [3, 2, 1, 2, 1, 0]
    daily = result.tables["daily"]
    # The wild-born animal is not yet in when 11 dies, so one of two dies.
    assert dict(zip(daily["day"], daily["qx"], strict=True))[731] == 0.5


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (REPORT, {"location": "NORTH"}, [3, 2, 1, 1, 1, 1]),
        (REPORT, {"where": "Studbook ID!=11"}, [3, 1, 1, 1, 1, 0]),
        (REPORT.replace("13,F", ",,,,,Return from LTF,01/Jan/2004,NORTH\n13,F"), {}, [3, 2, 2, 2, 1, 0]),
        (REPORT.replace("Transfer,01/Jan/2001", "Release,01/Jan/2001"), {}, [3, 2, 1, 1, 1, 1]),
        (REPORT.replace("Transfer,01/Jan/2001", "Release,01/Jan/2001"), {"released": "follow"}, [3, 2, 1, 2, 1, 0]),
        (REPORT.replace("Death,01/Jan/2002", "Death,"), {}, [3, 2, 1, 1, 2, 0]),
        (REPORT.replace("Death,01/Jan/2002", "Eaten,01/Jan/2002"), {"skip_invalid": True}, [3, 1, 1, 1, 1, 0]),
    ],
)
def test_other_histories_against_a_hand_count(tmp_path, text, options, expected):
    result = run(tmp_path, text, **options)
    assert counts(result) == expected
    table = result.tables["reading"]
    rows = [count for part, count in zip(table["part"], table["count"], strict=True) if part == "rows"]
    assert sum(rows) == len(text.splitlines())


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("GO LTF", "Loan", 'line 6: .*"Loan"'),
        ("01/Jan/2002", "31/Feb/2002", 'line 4: .*"31/Feb/2002"'),
        ("01/Jan/2001,SOUTH", "01/Jan/2004,SOUTH", "after the animal's death\n.*line 3"),
        ("12,Female", ",Male", "no id"),
    ],
)
def test_a_fault_names_its_own_line(tmp_path, old, new, said):
    with pytest.raises(lifebatch.InputError, match=said):
        run(tmp_path, REPORT.replace(old, new))


def test_sample_against_a_hand_count():
    assert counts(lifebatch.studbook(SAMPLES / "zims-report.txt", boot=0)) == [4, 3, 2, 2, 2, 0]
