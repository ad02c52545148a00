import pytest

from malt_ref.support.errors import MaltError
from malt_ref.systems import TransitionSystem, get_system
from malt_ref.teaching.checker.notation import read_moves


def read(text, system="arc-eager", labels=()):
    return " ".join(map(str, read_moves(text, get_system(system), labels)))


@pytest.mark.parametrize(
    "text",
    [
        "SH LA+nmod:poss RE",
        "shift la.nmod:poss reduce",
        "S, Left-Arc(nmod:poss), Reduce",
        "SHIFT LEFTARC,nmod:poss REDUCE",
        "SHIFT,LEFTARC,nmod:poss,REDUCE",
        "SHIFT LEFTARC:nmod:poss REDUCE",
        "shift left_arc_nmod:poss re",
        "Shift(my); Left Arc (nmod:poss); Reduce(house)",
        "SH LA-nmod:poss RE",
        "“Shift”, Left\u2011Arc\u00a0(nmod:poss) \u2013 Reduce",
        "1. SH\n2. LA nmod:poss  # my house\r\n3) RE\n",
        "['SH', ('LA', 'nmod:poss'), 'RE']",
        "SH -> LA_{nmod:poss} → RE.",
        "sh L[nmod:poss] rd",
    ],
)
def test_notations_for_the_same_three_moves(text):
    assert read(text) == read(text, labels=["nmod:poss"]) == "SH LA+nmod:poss RE"


@pytest.mark.parametrize(
    "text",
    ["S L R", "SH,LA,RA", "sh, la, ra", "SH-LA-RA", "shift left arc right arc", "s left right"],
)
def test_a_move_that_follows_an_arc_is_not_its_label(text):
    assert read(text) == read(text, labels=["RA", "R"]) == "SH LA RA"


def test_labels_that_look_like_moves_or_punctuation():
    labels = ["RA", "++", "+F", "a,b", "acl|nsubj"]
    text = "LEFTARC,RA LA+RA RA+++ RA(+F) LA+a,b RA+acl|nsubj"
    assert read(text, labels=labels) == "LA+RA LA+RA RA+++ RA++F LA+a,b RA+acl|nsubj"


def test_a_bare_r_is_reduce_only_beside_another_right_arc():
    assert read("S LA RA R") == "SH LA RA RE"
    assert read("S L R RE") == "SH LA RA RE"
    assert read("reduce left-arc") == "RE LA"


def test_left_and_right_are_yamada_and_matsumotos_own_in_their_system():
    assert read("Shift Left Right(det) LA Right-Arc", "yamada-matsumoto") == "SH RA LA+det LA RA"


def test_a_users_system_may_have_its_own_move_names():
    class Own(TransitionSystem):
        kinds = ("SHIFT", "LEFT", "LEFT-2", "UNSHIFT")

    assert read("sh la+det left2(x) unshift", Own) == "SHIFT LEFT+det LEFT-2+x UNSHIFT"


def test_the_error_for_an_unreadable_move_has_its_line_and_column():
    with pytest.raises(
        MaltError, match=r"a.txt:2:4: cannot read 'shft' as move 3; did you mean SH\?"
    ):
        read_moves("SH\nLA shft", get_system("arc-eager"), file="a.txt")
    for text in "SH+det", "SH xyzzy", "SH ſh", "LA+", "sé":
        with pytest.raises(MaltError, match="cannot read"):
            read(text)


def test_a_label_keeps_its_own_dash():
    assert read("LA+a\u2013b SH", labels=["a\u2013b"]) == "LA+a\u2013b SH"
