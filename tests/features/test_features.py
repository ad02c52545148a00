import pytest

from malt_ref.features import FeatureModel, get_features, named_models, read_features
from malt_ref.features.fspec import read_line
from malt_ref.features.notation import read_feature
from malt_ref.graph import Sentence, Word
from malt_ref.support.errors import MaltError
from malt_ref.systems import Move, get_system
from tests.trees import replay

WORDS = ["The", "old", "Dog", "barked", "loudly", "twice", "at", "the", "3", "cats"]
SENTENCE = Sentence(
    Word(form, f"l{i}", f"U{i}", f"X{i}", "Case=Nom|Animacy=Anim" if i == 3 else "_")
    for i, form in enumerate(WORDS, 1)
)
MOVES = "SH SH LA+amod LA+det SH LA+nsubj RA+root RA+advmod RE RA+obl RE SH SH SH LA+nummod LA+det"
# The stack is [0, barked, at], and the buffer [cats].
C = replay(get_system("arc-eager"), SENTENCE, map(Move.read, MOVES.split()))[-1].after


@pytest.mark.parametrize(
    ("line", "notation", "value"),
    [
        ("POS\tINPUT", "p(input[0])", "U10"),
        ("LEX STACK 1", "w(stack[1])", "barked"),
        ("LEX STACK 0 -2", "w(pred(pred(stack[0])))", "loudly"),
        ("LEX STACK 0 1 1", "w(h(succ(stack[0])))", "cats"),
        ("DEP STACK 1 0 0 -2", "d(lc(lc(stack[1])))", "det"),
        ("DEP STACK 1 0 0 1 -1", "d(ls(rc(stack[1])))", "advmod"),
        ("LEX INPUT 0 0 0 -1 1", "w(rs(lc(input[0])))", "3"),
        ("LEX STACK 1 0 0 -1 1", "w(rs(lc(stack[1])))", "#null#"),
        ("DEP INPUT 0 0 0 1", "d(rc(input[0]))", "#null#"),
        ("LEX STACK 1 0 0 0 0 2", "suffix(w(stack[1]), 2)", "ed"),
        ("LEX INPUT 1 0 0 0 0 2", "suffix(w(input[1]), 2)", "#null#"),
        ("LEX STACK 1 0 0 0 0 0", "w(stack[1])", "barked"),
        ("LEX STACK 2 1", "w(succ(stack[2]))", "#null#"),
        ("POS CONTEXT 0 # a comment", "p(context[0])", "#null#"),
        ("CPOS STACK", "upos(stack[0])", "U7"),
        ("LEMMA STACK", "lemma(stack[0])", "l7"),
        ("FEATS STACK 1 -1", "feats(pred(stack[1]))", ("Animacy=Anim", "Case=Nom")),
    ],
)
def test_fspec_lines(line, notation, value):
    feature = read_line(line)
    assert str(feature) == notation
    assert read_feature(notation) == feature
    assert FeatureModel([feature])(C) == (value,)


@pytest.mark.parametrize(
    ("notation", "value"),
    [
        ("p(σ[0]) & w(τ[0])", "U7~cats"),
        ("p(stack[1]) & feats(lc(stack[1]))", ("U4~Animacy=Anim", "U4~Case=Nom")),
        ("prefix(feats(lc(stack[1])), 2)", ("An", "Ca")),
        ("dist(stack[0], input[0]) & dist(stack[1], input[0])", "3~5"),
        ("lval(stack[1]) & rval(stack[1])", "1~2"),
        ("w(lc2(input[0])) & w(rc2(stack[1]))", "3~loudly"),
        ("llabels(input[0]) & rlabels(input[0])", "{det,nummod}~{}"),
        ("lower(w(lc(stack[1]))) & case(w(lc(stack[1]))) & shape(w(lc2(input[0])))", "dog~title~d"),
        ("p2(input[0]) & morph(lc(stack[1]))", "X10~Case=Nom|Animacy=Anim"),
    ],
)
def test_the_extensions(notation, value):
    assert FeatureModel([notation])(C) == (value,)


@pytest.mark.parametrize(
    ("nulls", "values"),
    [
        ("one", ("#null#", "#null#", "#null#")),
        ("rootnode", ("#null#", "#rootnode#", "#rootnode#")),
        ("novalue", ("#null#", "#rootnode#", "#novalue#")),
        ("none", ((), (), ())),
    ],
)
def test_null_values(nulls, values):
    lines = [f"nulls = {nulls}", "POS STACK 9", "POS STACK 2", "DEP STACK 0"]
    assert read_features(lines, "f")(C) == values


def test_a_model_tells_which_words_its_features_address():
    model = FeatureModel(["d(lc(stack[1]))", "p(input[3]) & dist(stack[0], stack[1])", len])
    assert model.addressed(C) == [[3], [None, 7, 4], []]


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("TAG STACK", 1, "unknown feature type"),
        ("POS", 1, "must be followed"),
        ("POS  HEAP 0", 6, "unknown data structure"),
        ("POS STACK x", 11, "list offset must be a whole number"),
        ("POS STACK 0 0 -1", 15, "head offset cannot be negative"),
        ("POS STACK 0 0 0 0 0 3", 21, "only LEX and LEMMA"),
        ("LEX STACK 0 0 0 0 0 3 1", 23, "at most eight columns"),
        ("LEX STACK 0 999999", 13, "add up"),
        ("p(heap[0])", 3, "unknown function 'heap'"),
        ("p(stack[0]", 11, "expected '\\)'"),
        ("p(stack[-1])", 9, "cannot be negative"),
        ("lc(stack[0])", 1, "only an address"),
        ("suffix(stack[0], 3)", 1, "suffix takes a feature and a number"),
        ("p(stack[0]) p(input[0])", 13, "one feature a line"),
        ("p(stack[0]) &", 14, "the line ends"),
        ("p(stack[0]) & input[0]", 1, "& joins features"),
        ("p(" + "h(" * 5000, 103, "nested"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_give_line_and_column(line, column, cause):
    with pytest.raises(MaltError, match=f"^my.fspec:3:{column}: .*{cause}"):
        read_features(["-- a comment", "", line], "my.fspec")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, end):
    path = tmp_path / "my.fspec"
    path.write_bytes(end.join(["POS STACK 0  ", " \t", "# é", "w(σ[1])"]).encode(encoding))
    assert get_features(path).names == ("p(stack[0])", "w(stack[1])")


def test_the_named_models():
    sizes = {name: len(get_features(name)) for name in named_models()}
    assert [sizes[f"phi{i}"] for i in range(1, 6)] == [3, 7, 9, 11, 14]
    assert (sizes["scholz1"], sizes["scholz2"]) == (15, 11)
    for name in named_models():
        model = get_features(name)
        assert read_features(str(model).splitlines(), name)(C) == model(C)


def test_no_features_and_no_file_are_errors():
    with pytest.raises(MaltError, match="holds no features"):
        read_features(["# nothing"], "f")
    with pytest.raises(MaltError, match=r"neither a file nor a named feature model.*phi5"):
        get_features("phi6")


def test_l_and_r_of_the_papers_are_lc_and_rc():
    assert FeatureModel(["d(l(stack[0]))", "p(r(l(input[0])))"]).names == (
        "d(lc(stack[0]))",
        "p(rc(lc(input[0])))",
    )
