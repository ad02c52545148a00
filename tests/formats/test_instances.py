import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref.formats.instances import read_instances, write_libsvm, write_timbl
from malt_ref.support.errors import MaltError


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        (tmp_path / "in").write_bytes(data.encode() if isinstance(data, str) else data)
        return read_instances(tmp_path / "in", **options)

    return read


CLEAN = "på\tb\tX\nc\td\tY\n"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        CLEAN.rstrip(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", " \t\n \n\n"),
        CLEAN.replace("\t", " "),
        CLEAN.replace("\t", "  \t "),
        " på\tb\tX\n c\td\tY\n",
        "på\tb\tX\nc d\tY\n",
        "på\tb\tX\nc\t\td\tY\n",
    ],
)
def test_files_as_people_save_them(read, data):
    assert read(data) == ([("på", "b"), ("c", "d")], ["X", "Y"])


@pytest.mark.parametrize("word", ["#", "_", "10 000", " ", "a\u2028b", "\xa0", "a,b", "\x85"])
def test_special_words(read, word):
    assert read(f"{word}\t{word}\tX\n") == ([(word, word)], ["X"])


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        ("a\tb\tX\n\nc\tY\n", 3, "found 2 columns, but line 1 has 3"),
        ("a\tb\tX\nc\td\te\tY\n", 2, "found 4 columns"),
        ("a\tb\tX\nc\t\tY\n", 2, "column 2 is empty"),
        ("a\t\tX\n", 1, "column 2 is empty"),
        ("a,b,X\n", 1, "put a tab between them"),
        ("a\tb\tX\nå\td\tY\n".encode("latin-1"), 2, "--encoding"),
    ],
)
def test_errors_name_the_line(read, data, line, cause):
    with pytest.raises(MaltError, match=cause) as error:
        read(data)
    assert error.value.place.line == line


def test_a_named_encoding(read):
    assert read(CLEAN.encode("latin-1"), encoding="latin-1") == read(CLEAN)


@given(st.binary(max_size=30) | st.text("a \t\n\r\xa0", max_size=20))
def test_any_bytes_give_whole_instances_or_our_error(read, data):
    try:
        instances, classes = read(data)
    except MaltError as error:
        assert error.place
    else:
        assert len(instances) == len(classes)
        assert len(set(map(len, instances))) <= 1
        assert all(map(all, instances)) and all(classes)


def test_what_is_written_keeps_its_columns(read):
    file = io.StringIO()
    write_timbl([(("a b", "tab\there", "new\nline", "", (), ("p", "q")), "LA+nmod:poss")], file)
    values = "a b", r"tab\there", r"new\nline", "_", "_", "p|q"
    assert read(file.getvalue()) == ([values], ["LA+nmod:poss"])


def test_libsvm_gets_a_dimension_for_each_member_of_a_set_in_rising_order():
    file = io.StringIO()
    write_libsvm([(("a", ("p", "q")), "X"), (("p", ("q",)), "Y"), (("a", ()), "X")], file)
    assert file.getvalue() == "1 1:1 2:1 3:1\n2 3:1 4:1\n1 1:1\n"
