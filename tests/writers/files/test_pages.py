"""Pages, as headless Chromium shows them."""

import html
import json
import os
import re
import shlex
import shutil
import subprocess

import pytest

import lifebatch
from lifebatch.writers.files import html_tables
from tests.support import ONE_OF_EACH, SAMPLES, US_1960, saved

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
MARKUP = "<script>document.title='run'</script><img src=x>"
PHONE = """<iframe style="width: {}px; height: 700px; border: 0" srcdoc="{}" onload="
const d = this.contentDocument, img = d.querySelector('figure img');
d.querySelectorAll('details').forEach(fold => fold.open = true);
document.body.textContent = JSON.stringify({{
  overflow: d.documentElement.scrollWidth - d.documentElement.clientWidth,
  cut: [...d.querySelectorAll('.scroll')].filter(box => box.scrollWidth > box.clientWidth + 1).length,
  tall: img && img.naturalHeight > img.naturalWidth,
  foreign: d.querySelectorAll('script, link, iframe, img:not([src^=data])').length,
  text: d.body.innerText }})"></iframe>"""


@pytest.fixture
def chromium(tmp_path):
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)

    def call(page, *words):
        command = [CHROMIUM, *FLAGS.split(), *as_root, f"--user-data-dir={tmp_path / 'profile'}", *words, page.as_uri()]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=100, check=True).stdout

    return call


def on_a_phone(chromium, page):
    return seen_at(chromium, page, 360)


def seen_at(chromium, page, width, *, in_print=False):
    """The page with every fold open."""
    text = page.read_text(encoding="utf-8")
    if in_print:
        text = text.replace("@media print", "@media all")
    frame = saved(page.with_name("phone.html"), '<meta charset="utf-8">' + PHONE.format(width, html.escape(text)))
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", chromium(frame, "--dump-dom"), re.DOTALL)[1]))


@pytest.mark.parametrize(
    "name, answer", [("life", "69.65"), ("growth", "258.5"), ("fertility", "0.1664"), ("studbook", "lambda")]
)
def test_a_page_fits_a_phone_and_leads_with_the_answer(name, answer, chromium, tmp_path):
    getattr(lifebatch, name)(ONE_OF_EACH[name]).write(tmp_path / "r.html")
    seen = on_a_phone(chromium, tmp_path / "r.html")
    assert (seen["overflow"], seen["tall"], seen["foreign"]) == (0, True, 0)
    places = [seen["text"].index(text) for text in (answer, "\nTables in full", "\nMethod", f"lifebatch {name}")]
    assert places == sorted(places)


@pytest.mark.parametrize("name", ["life", "studbook"])
def test_no_table_is_cut_off_on_a_screen_or_on_paper(name, chromium, tmp_path):
    getattr(lifebatch, name)(ONE_OF_EACH[name]).write(tmp_path / "r.html")
    a4_less_margins = 688
    assert seen_at(chromium, tmp_path / "r.html", 1200)["cut"] == 0
    assert seen_at(chromium, tmp_path / "r.html", a4_less_margins, in_print=True)["cut"] == 0


def test_users_text_is_shown_and_not_run(chromium, tmp_path):
    lifebatch.life({"g": [MARKUP] * 2, "age": [0, 1], "alive": [9, 1]}, by="g").write(tmp_path / "r.html")
    seen = on_a_phone(chromium, tmp_path / "r.html")
    assert seen["foreign"] == 0 and MARKUP in seen["text"]


def test_a_page_prints_on_few_sheets(chromium, tmp_path):
    lifebatch.life(US_1960).write(tmp_path / "r.html")
    chromium(tmp_path / "r.html", f"--print-to-pdf={tmp_path / 'r.pdf'}")
    assert 1 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "r.pdf").read_bytes())) <= 2


def test_the_index_puts_failures_first(cli, chromium, tmp_path):
    saved(tmp_path / "in/a #1 & b.dat", US_1960.read_bytes())
    saved(tmp_path / "in/z.csv", f"age,population,deaths\n0,{MARKUP},1\n")
    assert cli("run", "in", "-o", "out", "--format", "html").status == 1
    seen = on_a_phone(chromium, tmp_path / "out/index.html")
    assert (seen["overflow"], seen["foreign"]) == (0, 0) and seen["text"].index("z.csv") < seen["text"].index("a #1")
    assert 'href="./a%20%231%20%26%20b.dat.html"' in (tmp_path / "out/index.html").read_text(encoding="utf-8")


def test_the_command_on_the_page_gives_the_page_again(cli, tmp_path):
    cli(
        "growth",
        SAMPLES / "fish.csv",
        "--where",
        "sex=F",
        "--start=400,.3,-1",
        "--boot",
        30,
        "--level",
        90,
        "-o",
        "a.html",
    )
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    cli(*shlex.split(html.unescape(re.search("<pre>(.*)</pre>", page)[1]))[1:], "-o", "b.html")
    assert (tmp_path / "b.html").read_text(encoding="utf-8") == page


def test_a_shortened_table_says_so(monkeypatch, tmp_path):
    monkeypatch.setattr(html_tables, "SHOWN_ROWS", 5)
    lifebatch.life(US_1960).write(tmp_path / "r.html")
    assert re.search(r"21 rows.*first 5 rows", (tmp_path / "r.html").read_text(encoding="utf-8"), re.DOTALL)
