"""The docs' commands run, their blocks of output are real, and their links lead somewhere."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.support import ENVIRONMENT, ROOT, posix_only

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("formats/*.md"))]
BLOCK = re.compile(r"^```([^\n]+)\n(.*?)^```", re.DOTALL | re.MULTILINE)
RULER = "....+....1"
# The number of iterations can differ from one processor to another.
UNSTABLE = re.compile(r"(?<=iterations =) +\d+")


def pages(chosen):
    return pytest.mark.parametrize("page", chosen, ids=[page.relative_to(ROOT).as_posix() for page in chosen])


def lines(text):
    return "\n".join(line.rstrip() for line in UNSTABLE.sub("", text).splitlines() if not line.startswith(RULER))


@posix_only
@pages([page for page in PAGES if "```sh" in page.read_text(encoding="utf-8")])
def test_commands_and_their_output(page, tmp_path):
    """`sh` and `python` blocks run. A `bash` block installs or starts a server, so it does not."""
    for folder in ("formats", "golden"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for kind, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        commands = {"sh": [["sh", "-c", line] for line in body.splitlines()], "python": [[sys.executable, "-c", body]]}
        for words in commands.get(kind, []):
            done = subprocess.run(
                words,
                cwd=tmp_path,
                env=ENVIRONMENT | {"PYTHONUTF8": "1"},
                capture_output=True,
                encoding="utf-8",
                timeout=300,
            )
            assert done.returncode == int(words[-1].partition("# exit status")[2] or 0), (words, done.stderr)
        if kind == "text output":
            assert lines(body) in lines(done.stdout or done.stderr)
        elif "file=" in kind:
            assert lines((ROOT / kind.split("file=")[1]).read_text(encoding="utf-8")).startswith(lines(body))


@pages(PAGES)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert not [target for target in targets if not (page.parent / target).exists()]
