import pytest

from malt_ref import formats, model
from malt_ref.evaluation import evaluate
from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.formats import brackets
from malt_ref.formats.head_rules import (
    SCHEMES,
    HeadTable,
    read_brackets,
    read_head_table,
    to_dependencies,
)
from malt_ref.support.errors import MaltError
from tests.trees import is_projective

PENN = read_head_table("yamada-matsumoto")
DUMPED = """(S (NP-SBJ (NNS workers))
  (VP (VBD dumped) (NP (NNS sacks)) (PP-DIR (IN into) (NP (DT a) (NN bin)))))"""


def converted(text, table=PENN, scheme="none"):
    [tree] = brackets.read(text.splitlines(), "f")
    return to_dependencies(tree, table, SCHEMES[scheme])


def test_lins_example():
    table = HeadTable(
        [
            "(S right-to-left (Aux VP NP AP PP))",
            "(VP left-to-right (V VP))",
            "(NP right-to-left (Pron N NP))",
        ]
    )
    text = "(S (NP (Pron I)) (VP (ADV really) (VP (V like) (NP (N ice) (N cream)))))"
    assert converted(text, table).heads[1:] == (3, 3, 0, 5, 3)


@pytest.mark.parametrize(
    ("scheme", "labels"),
    [
        ("collins", "NP/S/VP S/START/START NP/VP/VBD PP/VP/VBD DT/NP/NN NP/PP/IN"),
        ("b", "NP-SBJ ROOT NP PP DEP NP"),
        ("g", "SBJ ROOT DEP DEP DEP DEP"),
        ("none", "None " * 6),
    ],
)
def test_collinss_example(scheme, labels):
    sentence = converted(DUMPED, scheme=scheme)
    assert sentence.heads[1:] == (2, 0, 2, 2, 6, 4)
    assert list(map(str, sentence.labels[1:])) == labels.split()


def test_triples_map_to_grammatical_functions():
    labels = map(read_label_map("functions"), converted(DUMPED, scheme="collins").labels[1:])
    assert list(labels) == ["SBJ", "ROOT", "OBJ", "VMOD", "NMOD", "PMOD"]


@pytest.mark.parametrize(
    ("text", "head"),
    [
        ("(VP (VB a) (VBD b) (VBD c))", "b"),  # each candidate in turn, then the direction
        ("(NP (NN a) (NNS b) (JJ c))", "b"),  # alternatives rank alike
        ("(NP (NNS a) (NN b) (JJ c))", "b"),
        ("(FRAG (`` a) (X b) (X c))", "b"),  # no candidate: the first that is not punctuation
        ("(FRAG (, a) (. b))", "a"),
        ("(NEW (X a) (X b) (. c))", "b"),  # no rule: from the right
        ("(S (VP-TPC=1 (VB a)) (VP (-NONE- *)) (NP (NN b)))", "a"),
    ],
)
def test_finding_the_head(text, head):
    assert [word.form for word in converted(text) if word.head == 0] == [head]


def test_no_tree_is_too_deep():
    assert converted("(X " * 5000 + "(N a) (N b)" + ")" * 5000).heads[1:] == (2, 0)


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (["; fine", "(S leftwards (VP))"], "t:2: a head rule must have"),
        (["(S left-to-right VP)"], "t:1: a head rule must have"),
        (["(S left-to-right ((VP)))"], "t:1: a head rule must have"),
        (["(S left-to-right ())", "(S right-to-left ())"], "t:2: S has a rule already"),
        (["(S left-to-right (VP)"], "t:1: the bracket"),
        ([], "no head rules"),
    ],
)
def test_faults_in_a_table(lines, said):
    with pytest.raises(MaltError, match=said):
        HeadTable(lines, "t")


def test_the_shipped_table_is_the_published_one(shared):
    assert PENN.rules == read_head_table(shared / "head-rules.txt").rules


def test_convert(cli, tmp_path):
    (ptb := tmp_path / "a.ptb").write_text(DUMPED)
    command = "convert", ptb, "--to", "tab", "--head-rules", "yamada-matsumoto"
    assert cli(*command).out.startswith("workers\tNNS\t2\tNP-SBJ\n")
    status, out, err = cli(*command, "--labels", "collins", "--relabel", "functions")
    assert (status, err) == (0, "") and out.startswith("workers\tNNS\t2\tSBJ\n")
    for words in [*command, "--from", "tab"], ["convert", ptb, "--labels", "g"]:
        status, _, err = cli(*words)
        assert status == 2 and "--head-rules" in err


def test_every_gum_tree_converts_and_a_parser_learns_from_them(cli, treebanks, tmp_path):
    source, out = treebanks / "en-gum-news.ptb", tmp_path / "gum.conllu"
    assert cli("convert", source, "--head-rules", "yamada-matsumoto", "-o", out).status == 0
    assert cli("validate", out, "--projective").status == 0
    trees = formats.read(out)
    assert len(trees) == source.read_text(encoding="utf-8").count("(ROOT")
    assert all(t.heads.count(0) == 1 and is_projective(t.heads[1:]) for t in trees)
    parser = model.train(trees[40:], system="arc-eager", features="phi2", learner="knn")
    assert evaluate(trees[:40], parser.parse(trees[:40])).las > 65


def test_b_maps_to_g_on_real_trees(treebanks):
    source, to_g = treebanks / "en-gum-news.ptb", read_label_map("b-to-g")
    assert list(read_brackets(source, label_map=to_g)) == list(read_brackets(source, labels="g"))
