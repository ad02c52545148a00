import pytest

from malt_ref.formats import brackets
from malt_ref.support.errors import MaltError, MaltWarning


def labels(text):
    trees = brackets.read(text.splitlines(), "f")
    return [" ".join(node.label for node in tree.bottom_up()) for tree in trees]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("(S (NP (N a))\n (V b))(X (Y c))", ["N NP V S", "Y X"]),
        ("( (S (V a)) ) (ROOT (S (V a))) (TOP (V a))", ["V S", "V S", "V"]),
        ("((S (V a)) (. .))", ["V S . ROOT"]),
        ("(S (SBAR (-NONE- 0) (S (-NONE- *T*-1))) (V a))", ["V S"]),
        ("(NP-SBJ-TMP=2-1 (-LRB- -LRB-) (PRP$ my) (A-B c))", ["-LRB- PRP$ A-B NP-SBJ-TMP"]),
        ("*x* Copyright (C) *x*\n<S ID=1>\n(N a)\n</S>", ["N"]),
        ("(CD 1\N{NO-BREAK SPACE}000)", ["CD"]),
    ],
)
def test_reading(text, found):
    assert labels(text) == found


def test_a_tree_of_empty_elements_is_left_out_with_a_warning():
    with pytest.warns(MaltWarning, match="f:2: this tree has only empty elements"):
        assert labels("(N a)\n(S (-NONE- *))") == ["N"]
    with pytest.warns(MaltWarning, match="f holds no trees"):
        assert labels("\n") == []


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("(N a)\n(S (N b)\n(N c)", "f:2: the bracket that opens here never closes"),
        ("(N a)\n(N b))", r"f:2: '\)' is outside"),
        ("1\tword\t_", "f:1: '1' is outside"),
        ("(S\n(N two words))", "f:2: these brackets must hold"),
        ("(S bare (N a))", "f:1: these brackets must hold"),
        ("(S (N))", "f:1: these brackets must hold"),
        ("()", "f:1: these brackets must hold"),
    ],
)
def test_faults_name_their_line(text, said):
    with pytest.raises(MaltError, match=said):
        labels(text)
