"""How `parse` treats the lines and paragraphs of plain text."""

import re

import pytest

import malt_ref as malt

WRAPPED = "The old dog barked at the\nlittle cat. It ran into the\nhouse.\n"


@pytest.fixture
def parse(cli, tmp_path):
    def run(text, *flags):
        (tmp_path / "text").write_bytes(text.encode())
        return cli("parse", "sample:en.malt", tmp_path / "text", *flags)

    return run


def texts(outcome):
    return re.findall("# text = (.*)", outcome.out)


def test_with_lines_each_line_is_one_tokenised_sentence(parse):
    lines = ["Dogs chase cats. They don't bite.", "a heading\tin two parts", "Dogs/NOUN", "?"] * 50
    outcome = parse("\n".join(lines), "--lines")
    assert texts(outcome) == [line.replace("\t", " ") for line in lines]
    assert "\n4\t.\t" in outcome.out and "\tn't\t" in outcome.out
    assert len(malt.load("sample:en.malt").tokenise("\n".join(lines), lines=True)) == 200


@pytest.mark.parametrize("flags", [[], ["--lines"], ["--wrapped"], ["--tokenised"]])
def test_a_blank_line_starts_a_paragraph(parse, flags):
    out = parse("\nDogs bark.\nCats purr.\n\n \u200b\n\nBirds sing.\nFish swim.\n\n", *flags).out
    assert re.findall(r"# newpar\n# sent_id = (\d)", out) == ["3"] and out.count("newpar") == 1


def test_wrapped_lines_get_a_warning_that_names_both_flags(parse):
    outcome = parse(WRAPPED)
    assert len(texts(outcome)) == 4 and re.search("text:1: .*--wrapped.*--lines", outcome.err)
    joined = parse(WRAPPED, "--wrapped")
    assert texts(joined) == ["The old dog barked at the little cat.", "It ran into the house."]
    assert joined.err == parse(WRAPPED, "--lines").err == ""


@pytest.mark.parametrize("space", "\u2028\u2029\f\x85\r")
def test_a_string_is_cut_as_a_file_is(cli, parse, space):
    text = f"The dog{space}barked at us"
    found = [str(tree) for tree in malt.load("sample:en.malt").parse(text)]
    assert found == texts(parse(text)) == texts(cli("parse", "sample:en.malt", "--text", text))
    assert len(found) == (2 if space == "\r" else 1)


@pytest.mark.parametrize(
    "text", ["Dogs\0 bark.\n", "Dogs \0bark.\n", "Hi\0 a\0 dog barks.\n", "å\0"]
)
def test_a_stray_zero_byte_does_not_make_utf_16(parse, text):
    status, out, err = parse(text, "--from", "text")
    assert (status, out) == (2, "") and "text:1: this line has a zero byte" in err


@pytest.mark.parametrize("text", ["Go\n", "Собаки лают громко.\n", "कुत्ते भौंकते हैं ।\n"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_real_utf_16_needs_no_mark(cli, tmp_path, text, encoding):
    (tmp_path / "text").write_bytes(text.encode(encoding))
    assert texts(cli("parse", "sample:en.malt", tmp_path / "text")) == [text.strip()]
