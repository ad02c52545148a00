import codecs
import gzip
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref.support import sources, textio
from malt_ref.support.errors import MaltError, MaltWarning

LINES = ["1\tmöss", "", "2\t風\u2028車\x85\x0c\x1c", "3\t𝄞"]
TEXT = "\n".join(LINES) + "\n"


@pytest.fixture
def lines(tmp_path):
    def read(data, encoding=None):
        (tmp_path / "in").write_bytes(data)
        return list(textio.lines(tmp_path / "in", encoding))

    return read


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_every_way_of_saving_gives_the_same_lines(lines, monkeypatch, encoding, mark, end):
    data = (mark + TEXT.replace("\n", end)).encode(encoding)
    assert lines(data) == LINES
    assert lines(data.removesuffix(end.encode(encoding))) == LINES
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data), "ascii"))
    assert list(textio.lines("-")) == LINES


@given(st.text("aö𝄞\n\r", max_size=30), st.integers(1, 5))
def test_where_the_chunks_end_makes_no_difference(lines, monkeypatch, text, size):
    monkeypatch.setattr(sources, "CHUNK_BYTES", size)
    expected = re.split("\r\r\n|\r\n|\r|\n", text)
    assert lines(text.encode()) == (expected if expected[-1] else expected[:-1])


def test_utf32_and_joined_files(lines):
    assert lines(TEXT.encode("utf-32")) == LINES
    assert lines(2 * TEXT.encode("utf-8-sig")) == 2 * LINES


def test_standard_input_may_be_text(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(TEXT))
    assert list(textio.lines("-")) == LINES


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("before", [0, 3, 40_000])
def test_a_legacy_encoding_is_refused_at_its_line_until_it_is_named(lines, before, end):
    data = (f"ab{end}" * before + f"öl{end}").encode("latin-1")
    with pytest.raises(MaltError, match=f"in:{before + 1}: the byte 0xF6 .* --encoding"):
        lines(data)
    assert lines(data, "latin-1")[-1] == "öl"


def test_a_byte_order_mark_beats_the_named_encoding(lines):
    assert lines(codecs.BOM_UTF8 + "ö".encode(), "latin-1") == ["ö"]


def test_naming_an_encoding_for_utf8_is_obeyed_with_a_warning(lines):
    with pytest.warns(MaltWarning, match="looks like UTF-8"):
        assert lines("ö".encode(), "latin-1") == ["Ã¶"]


@pytest.mark.parametrize("saved_as", ["latin-1", "utf-8", "utf-16"])
def test_an_xml_declaration_counts_unless_the_file_was_saved_again(lines, saved_as):
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<ö/>'
    assert lines(text.encode(saved_as))[1] == "<ö/>"


@pytest.mark.parametrize(
    "data, encoding, said",
    [
        (b"a", "klingon", "unknown encoding 'klingon'"),
        (b"a", "rot13", "unknown encoding 'rot13'"),
        (b"some\ntext with one stray \0 in it", None, "in:2: this line has a zero byte"),
        (b"\x7fELF\0\xd0 and the rest of a program", None, "in:1: this line has a zero byte"),
        (gzip.compress(gzip.compress(b"a")), None, "an archive"),
        (b"malt-ref model 1\n", None, "order of the arguments"),
        ("a\nö".encode()[:-1], None, "in:2: the byte 0xC3"),
        ("a\nb".encode("utf-16")[:-1], None, "in:2: .* not valid UTF-16"),
    ],
)
def test_what_is_not_text_is_named(lines, data, encoding, said):
    with pytest.raises(MaltError, match=said):
        lines(data, encoding)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in tmp_path / "absent", tmp_path:
        with pytest.raises(MaltError, match="cannot read this file"):
            list(textio.lines(path))
