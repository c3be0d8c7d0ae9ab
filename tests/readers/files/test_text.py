"""Each input is made from the lines that it should give."""

import pytest

from lifebatch import limits
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.text import SEARCHED_AT_ONCE, read_text
from tests.support import file, refusal

LINES = ["age,length", "", "1,7", "2,8"]


def read(data, encoding=None):
    return read_text(Source("t", data), encoding)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n", "\x85"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp037", "cp500"])
def test_line_ends_and_the_limit_on_lines(end, encoding, monkeypatch):
    data = (end.join(LINES) + end * 3).encode(encoding)
    given = encoding if encoding.startswith("cp") else None
    monkeypatch.setattr(limits, "CELLS", 4)
    assert read(data, given) == (LINES, None, [])
    monkeypatch.setattr(limits, "CELLS", 3)
    with pytest.raises(InputError, match="number of lines is 4; the limit is 3"):
        read(data, given)


def test_nel_ends_no_line_among_other_line_ends():
    assert read("a\x85b\nc".encode()).lines == ["a\x85b", "c"]


def test_ebcdic_cards_without_line_ends():
    cards = [line.ljust(80) for line in LINES]
    assert read("".join(cards).encode("cp037"), "cp037").lines == cards


def test_what_follows_ctrl_z_is_warned_of():
    found = read(b"1,7\r\n\x1a2,8\r\n\x1a")
    assert found.lines == ["1,7"]
    assert found.warnings[0].startswith("left out 3 bytes after the DOS end-of-file mark")
    assert not read(b"1,7\r\n\x1a\x1a\0").warnings


@pytest.mark.parametrize("first", ["age", "âge"])
def test_the_first_control_character_is_placed(first):
    with pytest.raises(InputError, match=r"t:3: the file is binary .* 0x1F"):
        read(f"{first},length\n1,7\n2\x1f8\x01\n".encode())


def test_text_that_python_decoded_is_not_decoded_again():
    assert read_text(Source("t", "Río,1".encode(), encoding="utf-8"), "cp1252").lines == ["Río,1"]


@pytest.mark.parametrize("place", [SEARCHED_AT_ONCE - 1, SEARCHED_AT_ONCE])
def test_a_control_character_is_found_at_the_edge_of_a_search(place):
    text = ("a\n" * SEARCHED_AT_ONCE)[:place] + "\x01b\n"
    assert f":{place // 2 + 1}: the file is binary" in refusal(read_text, file(text))
