import io

import pytest

from malt_ref import formats
from malt_ref.support import textio
from malt_ref.support.errors import MaltError
from tests.trees import tree


class Endless(io.RawIOBase):
    """Standard input that repeats forever. A reader that returns cannot have read it all."""

    def __init__(self, monkeypatch, unit):
        self.unit = unit
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(self)))

    def readable(self):
        return True

    def readinto(self, buffer):
        data = self.unit * max(len(buffer) // len(self.unit), 1)
        buffer[: len(data)] = data
        return len(data)


@pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")
@pytest.mark.parametrize("format", formats.NAMES)
def test_the_longest_sentence_and_one_word_more(tmp_path, monkeypatch, format):
    path = tmp_path / "long"
    formats.write([tree(range(2000))], path, format)
    assert [len(sentence) for sentence in formats.read(path)] == [2000]
    formats.write([tree(range(2001))], path, format)
    with pytest.raises(MaltError, match=r"long:\d: .* over 2,000 words.* MALT_REF_MAX_WORDS"):
        formats.read(path)
    monkeypatch.setenv("MALT_REF_MAX_WORDS", "2001")
    assert [len(sentence) for sentence in formats.read(path)] == [2001]


def test_the_limit_on_words_holds_for_other_readers(tmp_path):
    (tmp_path / "in").write_text("plain text here\n")
    with pytest.raises(MaltError, match="over 2,000 words"):
        formats.read(tmp_path / "in", otherwise=lambda lines, file: [tree(range(2001))])


def test_the_longest_line_is_measured_in_bytes(tmp_path, monkeypatch):
    path = tmp_path / "wide"
    path.write_bytes(("a\n" + "ö" * 500_000 + "\n").encode())
    assert len(list(textio.lines(path))) == 2
    path.write_bytes(("a\n" + "ö" * 500_000 + "a\n").encode())
    with pytest.raises(MaltError, match=r"wide:2: .* 1,000,000 bytes.* MALT_REF_MAX_LINE_BYTES"):
        list(textio.lines(path))
    monkeypatch.setenv("MALT_REF_MAX_LINE_BYTES", "2000000")
    assert len(list(textio.lines(path))) == 2


@pytest.mark.parametrize("unit, said", [(b"a", "bytes long"), (b"a\tX\n", "2,000 words")])
def test_endless_input_is_refused(monkeypatch, unit, said):
    Endless(monkeypatch, unit)
    with pytest.raises(MaltError, match=said):
        formats.read("-")


@pytest.mark.parametrize(
    "unit",
    [
        b"a\tX\n\n",
        b"1\ta\t_\tX\t_\t_\t0\troot\t_\t_\n\n",
        b'<body><sentence><word form="a"/></sentence>\n',
    ],
)
def test_every_reader_streams(monkeypatch, unit):
    Endless(monkeypatch, unit)
    assert str(next(formats.stream("-"))) == "a"


def test_a_bad_limit_is_reported(tmp_path, monkeypatch):
    (tmp_path / "in").write_text("a\tX\n")
    monkeypatch.setenv("MALT_REF_MAX_WORDS", "lots")
    with pytest.raises(MaltError, match="MALT_REF_MAX_WORDS must be a whole number"):
        formats.read(tmp_path / "in")
