"""One deck imports only what it needs, and each short cut gives what the long way gives."""

import subprocess
import sys
from statistics import NormalDist

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifebatch import InputError
from lifebatch.descriptors import parse
from lifebatch.numerics.normal import z_value
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.life.inputs import read_life
from lifebatch.readers.life.layouts import read_any_layout
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.reading import Reading
from lifebatch.writers.fortran import _descriptors
from tests.support import ENVIRONMENT, US_1960, saved

DECK = US_1960.read_text(encoding="utf-8")
TITLED = "United States, 1960\n" + DECK
LIBRARIES = "scipy matplotlib pandas fortranformat tabulate wcwidth tqdm jinja2 xlsxwriter xlrd python_calamine".split()
STANDARD = "importlib.metadata email zipfile gzip xml html csv json statistics".split()
OURS = [
    f"lifebatch.{name}"
    for name in (
        "batch regression analyses.growth analyses.fertility analyses.studbook analyses.life.data readers.choose "
        "readers.table readers.life.table readers.text_cells readers.files.sheet readers.files.workbook "
        "writers.files writers.figures"
    ).split()
]


def heavy_imports(module, *words):
    """The heavy packages that a command imports, beyond those that Python and numpy bring."""
    code = (
        "import sys, numpy; before = set(sys.modules)\n"
        f"from lifebatch.cli.{module} import main; status = main()\n"
        "print(*sys.modules.keys() - before, file=sys.stderr); sys.exit(status)"
    )
    done = subprocess.run([sys.executable, "-c", code, *words], capture_output=True, env=ENVIRONMENT, check=True)
    assert done.stdout
    return set(done.stderr.decode().splitlines()[-1].split()) & {*LIBRARIES, *STANDARD, *OURS}


@pytest.mark.parametrize(
    ("command", "deck"),
    [(["life"], DECK), (["life"], TITLED), (["main", "life"], DECK)],
    ids=["life", "life, titled", "lifebatch life"],
)
def test_a_deck_imports_nothing_heavy(command, deck, tmp_path):
    assert heavy_imports(*command, saved(tmp_path / "deck.dat", deck)) == set()


def test_a_table_is_seen_to_import_its_reader(tmp_path):
    table = saved(tmp_path / "table.csv", "age,population,deaths\n0,1850,24\n1,7420,6\n5,18900,500\n")
    assert {"lifebatch.readers.table", "lifebatch.readers.choose", "csv"} <= heavy_imports("main", "life", table)


def test_numpy_is_not_loaded_before_a_command_can_set_its_threads():
    code = "import sys, lifebatch.cli.life, lifebatch.cli.main; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], env=ENVIRONMENT, check=False).returncode == 0


def outcome(read):
    reading = Reading()
    try:
        return read(reading), list(reading.table()), reading.warnings
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "text",
    [
        DECK,
        TITLED,
        "          population    deaths\n" + DECK,
        DECK + "END\n",
        DECK.replace("110873", "11O873"),
        DECK[: len(DECK) // 2],
        "    0    3    0\nage,population,deaths\n0,1850,24\n1,7420,6\n5,18900,500\n",
        "0 1850 24\n1 7420 6\n5 18900 500\n",
        "",
    ],
    ids=["bare", "titled", "headed", "ended", "mistyped", "cut off", "card over table", "bare table", "empty"],
)
@pytest.mark.parametrize(
    "given",
    [{}, {"fractions": (0.1,)}, {"by": ("sex",)}, {"cause": ("flu",)}, {"layout": "table"}, {"range": "2:9"}],
    ids=str,
)
def test_a_deck_is_read_as_the_choice_among_all_layouts_reads_it(text, given):
    source, wishes = Source("deck.dat", text.encode()), LifeWishes(**given)
    short = outcome(lambda reading: read_life(source, None, wishes, reading))
    assert short == outcome(lambda reading: read_any_layout(Document(source, reading), None, wishes))


COUNT, REPEAT = st.integers(1, 30), st.sampled_from(["", "1", "2", "12"])
ITEM = (
    st.builds("{}I{}".format, REPEAT, COUNT)
    | st.builds("{}F{}.{}".format, REPEAT, COUNT, st.integers(0, 9))
    | st.builds("{}X".format, COUNT)
    | st.sampled_from(["G12.4", "'a,I5,b'", "2(I3,F5.1)", "/", "A8"])
)


@given(st.lists(ITEM, min_size=1, max_size=6))
def test_a_plain_format_is_read_as_fortranformat_reads_it(items):
    fortran = f"({','.join(items)})"
    assert _descriptors(fortran) == parse(fortran)[0]


def test_the_usual_z_against_the_standard_library():
    assert z_value(95) == pytest.approx(NormalDist().inv_cdf(0.975), rel=1e-15)
