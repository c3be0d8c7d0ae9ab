"""lifebatch in a user's program and in a notebook."""

import io
import json
import subprocess
import sys

import pandas
import pytest

import lifebatch
from tests.support import ENVIRONMENT, ROOT, SAMPLES

MARKUP = "<img src=x onerror=alert(1)> $1 and $2 \u00e9"
FISH = pandas.read_csv(SAMPLES / "fish.csv").replace({"F": MARKUP})
PROGRAM = """
import lifebatch
result = lifebatch.growth("fish.csv", by="sex", model=["vb3", "gompertz"], fix={"t0": 0}, predict=[1, 2.5], boot=0)
lifebatch.studbook("animals.csv", from_=1990, where={"sex": "F"}).figure().savefig("book.png")
lifebatch.growth("fish.csv", modle="vb3")
lifebatch.life("deaths.csv", compare="yes")
"""


@pytest.fixture(scope="module")
def result():
    return lifebatch.growth(FISH, by="sex", boot=100, replicates=True)


def test_mypy_finds_a_misspelt_keyword_and_a_wrong_type(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "program.py").write_text(PROGRAM, encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "program.py"]
    done = subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT | {"MYPYPATH": str(ROOT)}, capture_output=True)
    errors = [line for line in done.stdout.decode().splitlines() if ": error:" in line]
    assert [line.split(":")[1] for line in errors] == ["5", "6"]
    assert 'Unexpected keyword argument "modle"' in errors[0]


def test_keywords_can_be_spelt_as_flags_and_an_unknown_one_is_an_input_error():
    found = lifebatch.studbook(
        source=SAMPLES / "animals.csv", boot=0, level=None, **{"from": 1995, "age-unit": "years"}
    )
    assert found.provenance["options"]["age_unit"] == "years" and "1995" in found.provenance["options"]["from"]
    with pytest.raises(lifebatch.InputError, match="model"):
        lifebatch.growth(FISH, modle="vb3")


def test_a_notebook_shows_users_text_as_text(result):
    for html in (result._repr_html_(), result.tables["parameters"]._repr_html_()):
        assert "<img" not in html and "&lt;img src=x onerror=alert(1)&gt; $1 and $2" in html
        assert html.startswith('<div class="tex2jax_ignore mathjax_ignore"') and "<table>" in html


def test_a_notebook_shows_the_ends_of_a_long_table(result):
    html = result.tables["replicates"]._repr_html_()
    assert html.count("<tr>") == 22 and "200 rows" in html
    assert "0 rows" in result.tables["fit"][:0]._repr_html_()


def test_to_pandas_equals_the_csv_as_pandas_reads_it(result):
    for name in ("parameters", "fit", "replicates"):
        text = io.StringIO()
        result.write(text, format="csv", table=name)
        expected = pandas.read_csv(io.StringIO(text.getvalue()))
        pandas.testing.assert_frame_equal(result.tables[name].to_pandas(), expected)


def test_to_pandas_says_what_to_install(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result.tables["fit"].to_pandas()


def test_each_figure_is_the_users_own(result):
    first = result.figure()
    first.axes[0].set_xlabel("Winters")
    assert result.figure().axes[0].get_xlabel() == "age"


@pytest.mark.parametrize("format", ["report", "csv", "json", "png"])
def test_an_open_file_gets_what_a_path_gets(result, tmp_path, format):
    file = io.BytesIO()
    result.write(file, format=format)
    result.write(tmp_path / "out", format=format)
    assert file.getvalue() == (tmp_path / "out").read_bytes()


def test_an_open_text_file_keeps_its_encoding_and_its_name_gives_the_format(result, tmp_path):
    with open(tmp_path / "out.json", "w", encoding="utf-16") as file:
        result.write(file)
    assert json.loads((tmp_path / "out.json").read_text("utf-16"))["tables"]["fit"][0]["group"] in (MARKUP, "M")


def test_open_files_that_cannot_be_written(result, tmp_path):
    closed = io.BytesIO()
    closed.close()
    for file, format, words in [
        (io.StringIO(), "xlsx", "binary"),
        (io.BytesIO(), None, "format="),
        (closed, "csv", "cannot be written"),
        (7, "csv", "found int"),
    ]:
        with pytest.raises(lifebatch.InputError, match=words):
            result.write(file, format=format)
    FISH.to_csv(tmp_path / "fish.csv", index=False)
    with (
        open(tmp_path / "fish.csv", "a", encoding="utf-8") as file,
        pytest.raises(lifebatch.InputError, match="is an input"),
    ):
        lifebatch.growth(tmp_path / "fish.csv", boot=0).write(file)
