import pytest

from lifebatch.cli import analyse, check, compare, run
from tests.support import SAMPLES


@pytest.mark.parametrize(
    "parser, words, flag, name, last",
    [
        (lambda: analyse.parser("growth"), "--boot 10 f --boot=20", "--boot", "boot", "20"),
        (lambda: analyse.parser("life"), "f -o a.csv --output b.csv", "--output", "output", "b.csv"),
        (lambda: analyse.parser("life"), "f --format csv --format json", "--format", "format", "json"),
        (run.parser, "a --jobs 1 b -o out --jobs 2", "--jobs", "jobs", "2"),
        (run.parser, "a -o out --plot svg --plot", "--plot", "plot", "png"),
        (compare.parser, "--relative 0 a --relative 0.5 b", "--relative", "relative", "0.5"),
        (check.parser, "--junit a d --junit b", "--junit", "junit", "b"),
    ],
)
def test_the_last_of_two_values_is_used_with_one_warning(capsys, parser, words, flag, name, last):
    assert str(getattr(parser().parse_intermixed_args(words.split()), name)) == last
    said = capsys.readouterr()
    assert not said.out and said.err.count("warning: ") == 1 and flag in said.err


@pytest.mark.parametrize("words", ["f --boot 10", "f --boot 10 --boot 10", "f --where a=1 --where a=2"])
def test_one_value_or_a_repeatable_flag_gets_no_warning(capsys, words):
    parser = analyse.parser("growth")
    parser.parse_intermixed_args(["f", "--boot", "5"])
    parser.parse_intermixed_args(words.split())
    assert capsys.readouterr().err == ""


def test_the_command_uses_the_last_value(cli):
    words = ["life", SAMPLES / "areas.csv", "--by", "area"]
    said = cli(*words, "--level", "80", "--level", "90")
    assert said.out == cli(*words, "--level", "90").out and "90% limits" in said.out
    assert 'warning: --level takes one value, but was given "80" and then "90"' in said.err
