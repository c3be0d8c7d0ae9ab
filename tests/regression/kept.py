"""The forms in which a printout is kept. Each keeps every figure as it is."""

import random
import re
import textwrap

from tests.support import GOLDEN

LIFE = GOLDEN / "life/rebuilt-single/SINGLE"
FISH, FREQUENCIES = GOLDEN / "growth/rebuilt-vb3/VB3LEN", GOLDEN / "growth/rebuilt-frequencies/VB3FREQ"
MISREAD = dict(zip("aceghilmnorstuPQS", "oeeqb1Inm0n5fvFO5", strict=True))


def printed(stem):
    return stem.with_suffix(".OUT").read_text(encoding="ascii")


def paged(text, header, length):
    lines = text.splitlines(True)
    return "".join(
        header.format(n // length + 1) + "".join(lines[n : n + length]) for n in range(0, len(lines), length)
    )


def scanned(text):
    """One letter in eight of each caption is misread, and the columns are parted by tabs."""
    chance = random.Random(1974)

    def misread(word):
        return "".join(MISREAD.get(c, c) if chance.random() < 1 / 8 else c for c in word[0])

    text = re.sub(r"[A-Za-z]{3,}", misread, text.replace("Loo", "L∞"))
    return "".join(re.sub(r" {2,}", "\t", line.strip()) + "\n" for line in text.splitlines())


def wrapped(text, width, skip=0):
    lines = (line[skip:] for line in text.splitlines())
    return "".join(f"{line[:width]}\n{line[width:]}\n" if "." in line[:width][-40:] and len(line) > 90 else line + "\n"
                   for line in lines)  # fmt: skip


FORMS = {
    "as printed": lambda text: text,
    "dated pages": lambda text: paged(text, "\fRUN.OUT    03-14-89   09:12    Page {}\n\n", 11),
    "pages with no word for them": lambda text: paged(text, "\f 14 MAR 89   {}\n", 7),
    "numbered at the foot": lambda text: paged(text, "\n       - {} -\n\f", 13),
    "job banners": lambda text: f"JOB 0412 USER 77 03/14/89\n 12 7 1\n\f{text}\fEND OF JOB 0412 09:14\n 0.42 112 3\n",
    "notes": lambda text: paged(text, "checked against the 1987 sheets, note {}: looks about 2.5 too low\n", 17),
    "pages headed by figures": lambda text: paged(text, "\f 890314  0912  {}\n", 9),
    "a compiler's pages": lambda text: paged(text, "FTN 4.8+552  89/03/14. 09.12.44  PAGE {}\nMarch 14, 1989\n", 8),
    "block letters": lambda text: f"{text}**** JOB 4127 ****\n  00  00  4 44  111  22\n",
    "notes like captions": lambda text: paged(text, "Growth model agreed, with the sample size = {}\n", 10),
    "notes in the margin": lambda text: re.sub(r"(?m)^( +3 .*\d\.?)$", r"\1  <-- see p. 41", text),
    "struck twice": lambda text: re.sub(r"\S", "\\g<0>\b\\g<0>", text),
    "every line cut": lambda text: re.sub(r"(?m)^(.{80})(?=.*\S)", "\\1\n", text),
    "wrapped between words": lambda text: "".join(textwrap.fill(line, 80) + "\n" for line in text.splitlines()),
    "printer codes": lambda text: "\x1bE\x1b&l1O\x1b(s16.66H\x0f" + text.replace("\n   ", "\x1b-1\n\x1bW0  \x1b[0m "),
    "leftovers": lambda text: f"{text}\x1a{text[len(text) // 2 :].replace('1', '7')}\0\x01\x81",
    "scanned": scanned,
    "wrapped": lambda text: wrapped(text, 80),
    "wrapped with no column 1": lambda text: wrapped(text, 80, skip=text.startswith("1")),
}
