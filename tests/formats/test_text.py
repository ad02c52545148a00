import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref import formats
from malt_ref.formats.text import read, tokenise
from malt_ref.support.errors import MaltWarning


@pytest.mark.parametrize(
    ("text", "cut"),
    [
        ("A plain sentence.", ["A plain sentence ."]),
        ('He said, "Don\'t go." Then he left!', ['He said , " Do n\'t go . "', "Then he left !"]),
        ('"Why?" she asked. "So."', ['" Why ? " she asked .', '" So . "']),
        ("Ann’s dogs' well-known toys", ["Ann ’s dogs ' well-known toys"]),
        ("$1,000.50 at 10:30, or .5%", ["$ 1,000.50 at 10:30 , or .5 %"]),
        ("Mr. J. Smith of the U.S. Navy", ["Mr. J. Smith of the U.S. Navy"]),
        ("Det är t.ex. 3,5 år.", ["Det är t.ex. 3,5 år ."]),
        ("See https://a.org/x?y=1. Or a.b@c.de.", ["See https://a.org/x?y=1 .", "Or a.b@c.de ."]),
        ("Wait... what?! (No.) Yes -- ok", ["Wait ... what ?!", "( No . )", "Yes -- ok"]),
        ("a heading\n\nno stop here\nnor here", ["a heading", "no stop here", "nor here"]),
        ("cafe\u0301s किताब है। वह", ["cafe\u0301s किताब है ।", "वह"]),
        ("我 喜欢 猫。你 呢？", ["我 喜欢 猫 。", "你 呢 ？"]),
        (
            "See Fig. 2 of Oct. 3, etc. now. No. Go.",
            ["See Fig. 2 of Oct. 3 , etc. now .", "No .", "Go ."],
        ),
        ("`` It 's -LRB- so -RRB- . '' Yes", ["`` It 's -LRB- so -RRB- . ''", "Yes"]),
        ("ሰላም። Ով է։ კი. არა", ["ሰላም ።", "Ով է ։", "კი .", "არა"]),
        (" \t\n", []),
    ],
)
def test_examples(text, cut):
    assert list(map(str, tokenise(text))) == cut


def test_as_conllu():
    lines = formats.to_text(tokenise("Hi,\t you.")).splitlines()
    assert lines[:2] == ["# sent_id = 1", "# text = Hi, you."]
    misc = [line.split("\t")[9] for line in lines[2:6]]
    assert misc == ["SpaceAfter=No", "_", "SpaceAfter=No", "_"]


def test_a_sentence_records_its_line():
    assert [str(s.place) for s in read(["", "One. Two.", "Three"], "f")] == ["f:2", "f:2", "f:3"]


@given(st.text() | st.text("aB1 .'\"-!nts\n\u0301\u2028@:/"))
def test_no_character_is_lost_and_the_text_comment_is_the_words(text):
    sentences = tokenise(text)
    assert "".join(word.form for s in sentences for word in s) == "".join(text.split())
    for sentence in sentences:
        spaced = "".join(word.form + (" " if word.misc == "_" else "") for word in sentence)
        assert sentence.extras[-1] == (0, f"# text = {spaced.rstrip(' ')}")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("The\ndog\nbarks\n\nIt\nruns", "a word on each line"),
        ("The DT\ndog NN\n. .", "a word on each line"),
        ("The;DT;2\ndog;NN;3\nbarks;VB;0", "a word on each line"),
        ("( (S (NP (NN dog))))", "brackets"),
        ("(ROOT\n  (S (NN dog)))", "brackets"),
    ],
)
def test_a_file_that_is_hardly_prose_gets_a_warning(text, doubt):
    with pytest.warns(MaltWarning, match=f"f is read as plain text, .* {doubt}"):
        assert list(read(text.splitlines(), "f"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ["Dogs bark\nCats purr\nGo\n", "(AP) It rained.", "Yes\nNo"])
def test_prose_gets_none(text):
    assert len(list(read(text.splitlines(), "f"))) == len(text.splitlines())
