"""The witnesses are the READ statements of Burkey (1988), and gfortran for what each makes of a line."""

import pytest

from lifebatch.analyses.growth.answer_fields import integer_field, real_field
from lifebatch.analyses.growth.answers import recognise_answers
from lifebatch.analyses.growth.questions import saved_options
from lifebatch.readers.files.source import Source
from tests.support import SAMPLES

NAMES, INPUT, MODEL = "D.DAT|D.OUT|", "1|1|n|Bay|", "1|400|.3|-.5|"
REST = INPUT + MODEL + "y|3|y"
OPTIONS = {
    "measure": "length",
    "input_format": "1",
    "title": "Bay",
    "model": "vb3",
    "start": [400, 0.3, -0.5],
    "boot": 3,
    "residuals": True,
}


def recognised(answers, end="\r\n", encoding="ascii"):
    return recognise_answers(Source("any", answers.replace("|", end).encode(encoding)))


@pytest.mark.parametrize(
    "answer, i1, i2, g15",
    [
        ("1.", 1, None, 1),
        (" 1", 0, 1, 1e-4),
        ("  1", 0, 0, 1e-4),
        ("1 1", 1, 1, 11e-4),
        ("400/", 4, 40, None),
        ("+1", None, 1, 1e-4),
        ("1e-5", 1, None, 1e-9),
        ("", 0, 0, 0),
    ],
)
def test_fields_against_gfortran(answer, i1, i2, g15):
    assert (integer_field(answer, 1), integer_field(answer, 2), real_field(answer, 15, 4)) == (i1, i2, g15)


@pytest.mark.parametrize(
    "answers",
    [
        "1.|1st|n|Bay|" + MODEL + "y|3|y",
        " 2|length|1|0|1||Bay|" + MODEL + "yes|3|Yes",
        INPUT + "2.|  2|12| 1|400|.3|-.5|y|3|y",
        INPUT + "1|400/||2*.3|lots|-.5,7|y|5.|3/|y",
        INPUT + MODEL + "| y|y|3|y",
        INPUT + MODEL + "x|y|11|3|y",
        INPUT + MODEL + "0|1.|11|3|y",
        INPUT + MODEL + "n|6||10||||11|3|y",
        INPUT + MODEL + "n|3|12|?|11|11|3|y",
        INPUT + MODEL + "y|5000|3|y",
    ],
)
def test_answers_stay_in_step_with_the_listing(answers):
    assert recognised(NAMES + answers).options == OPTIONS


@pytest.mark.parametrize(
    "head, names",
    [
        ("C:\\FISH\\d.dat|A:D.OUT|", ("d.dat", "D.OUT", None)),
        ("D.DAT|D.OUT|y|Y|", ("D.DAT", "D.OUT", None)),
        ("D.DAT|D.OUT|y|n|2.PRN|", ("D.DAT", "D.OUT", "2.PRN")),
        ("D.DAT|D.OUT|n|G.PRN|", ("D.DAT", "D.OUT", "G.PRN")),
        ("D.DAT|D.OUT| y|1988.OUT|y|", ("D.DAT", "1988.OUT", None)),
        ("D.DAT|D.PRN|n|E.PRN|n|GRAPH2.PRN|", ("D.DAT", "E.PRN", "GRAPH2.PRN")),
        ("D.DTA|D.DAT|D.OUT|", ("D.DAT", "D.OUT", None)),
        ("D.DAT|NO\\D.OUT|E.OUT|", ("D.DAT", "E.OUT", None)),
        ("fish|out|", ("fish", "out", None)),
    ],
)
def test_the_names_that_the_original_ended_up_with(head, names):
    found = recognised(head + REST)
    assert (found.data_file, found.output_file, found.graph_file) == names
    assert found.options == saved_options("any", (head + REST).split("|")) == OPTIONS


@pytest.mark.parametrize("end, encoding", [("\n", "utf-8-sig"), ("\r", "cp850"), ("\r\n", "utf-16"), ("  \n", "ascii")])
def test_any_line_ends_and_encoding(end, encoding):
    assert recognised(NAMES + REST + "|\x1a", end, encoding).options == OPTIONS


def test_answers_may_stop_early():
    found = recognised("fish|out|2|2|(I2,F5.1,2F5.0)")
    assert found.options == {"measure": "weight", "input_format": "2", "record_format": "(I2,F5.1,2F5.0)"}
    assert recognised(NAMES + INPUT + "5|400").options.keys() == {"measure", "input_format", "title", "model"}


@pytest.mark.parametrize(
    "text",
    [
        "",
        "\0\1\2",
        NAMES + "1",
        NAMES + "1|2",
        "age|years|1|1|2|3|1|4|5|6|7|11|3|4",
        "Notes|todo|1|2",
        "A.DAT|B.DAT|C.DAT|D.DAT|E.DAT",
        "A.DAT|B.DAT|1. Ask about the herring|2. Retype the cards|3. Print",
        "A.DAT|B.DAT|1. Ask about the herring|3. Print",
        "1 100.5|2 180.1|1 99.0|1 101.2",
    ],
)
def test_other_text_is_not_answers(text):
    assert recognised(text) is None


def test_only_one_sample_is_answers():
    files = [path for path in SAMPLES.iterdir() if path.is_file()]
    assert [path.name for path in files if recognise_answers(Source("any", path.read_bytes()))] == ["answers.txt"]


def test_a_job_file_may_have_answers_in_any_column():
    assert saved_options("any", (NAMES + " 1| 1| n|Bay|  1|400|.3|-.5| y|3.| y").split("|")) == OPTIONS
