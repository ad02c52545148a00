"""MaltParser's XML feature models, and the functions that only they have."""

import pytest

import malt_ref as malt
from malt_ref.features import FeatureModel, maltparser, read_features
from malt_ref.features.functions import FUNCTIONS
from malt_ref.features.notation import read_feature
from malt_ref.features.xml_model import translate
from malt_ref.guide import Guide
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.systems import Config, get_system
from tests.trees import all_trees, tree

NULL = "#null#"


def model_of(*features):
    lines = [f"<feature>{feature}</feature>" for feature in features]
    return ["<featuremodels>", '<featuremodel name="m">', *lines, "</featuremodel></featuremodels>"]


@pytest.fixture(scope="module")
def c():
    """0 → 2, 2 → 1, 2 → 4, 4 → 3, with 5 in the buffer. Column 9 has the heads 2 0 4 2 4."""
    gold = tree([2, 0, 4, 2, 4], forms=["a-b", "bb", "cc", "dd", "e_f--g"])
    words = [word._replace(deps=str(word.head), misc="m", feats="A=1|B=2") for word in gold]
    c = Config.start(malt.Sentence(words), (0, 2, 4), (5,))
    for arc in (0, 2, "root"), (2, 1, "x"), (2, 4, "obj|acl%"), (4, 3, "y"):
        c = c.with_arc(*arc)
    return c.but(context=(3, 1))


VALUES = {
    "InputColumn(ID, rdep2(Stack[1]))": "4",
    "InputColumn(ID, rdep2(Stack[2]))": NULL,
    "InputColumn(ID, anc(Input[0]))": "5",
    "InputColumn(ID, panc(Input[0]))": NULL,
    "InputColumn(ID, ldesc(Stack[1]))": "1",
    "InputColumn(ID, rdesc(Stack[0]))": "4",
    "InputColumn(ID, prdesc(Stack[0]))": "3",
    "InputColumn(ID, pldesc(Stack[2]))": NULL,
    "InputColumn(ID, LeftContext[0])": "1",
    "InputColumn(ID, RightContext[0])": "3",
    "InputColumn(PHEAD, Stack[0])": "2",
    "InputColumn(PDEPREL, Stack[0])": "m",
    "OutputColumn(DEPREL, Stack[0])": "obj",
    "Exists(panc(Stack[0]))": "1",
    "Exists(Input[1])": NULL,
    "OutputArc(HEAD, Stack[1], Stack[0])": "RIGHT",
    "OutputArc(HEAD, Stack[0], Stack[1])": "LEFT",
    "Distance(Stack[1], Input[0], 0|1|2|5)": "2",
    "Distance(Stack[2], Input[0], 0|1|2|5)": NULL,
    "NumOf(Stack[1], DEPS, 0|1|2)": "2",
    "NumOf(Stack[2], RDEPS, 0|1|2)": "1",
    "InputArc(PHEAD, Stack[0], Input[0])": "RIGHT",
    "InputArc(PHEAD, Stack[1], Stack[2])": "LEFT",
    "InputArc(PHEAD, Stack[1], Input[0])": NULL,
    "InputArcDir(PHEAD, Stack[1])": "ROOT",
    "InputArcDir(PHEAD, Stack[0])": "LEFT",
    "InputArcDir(PHEAD, ldep(Stack[0]))": "RIGHT",
    r"Split(InputColumn(FEATS, Stack[0]),\|)": ("A=1", "B=2"),
    r"Split(Split(InputColumn(FEATS, Stack[0]),\|), =)": ("1", "2", "A", "B"),
    'Split(InputColumn(FORM, Input[0]), _|-+|")': ("e", "f", "g"),
    "Suffix(InputColumn(FORM, Input[0]), 2)": "-g",
    "Prefix(InputColumn(FORM, Input[1]), 2)": NULL,
    "Merge(Merge(Exists(Input[0]), Exists(Input[1])), InputColumn(FORM, Left[0]))": "1~#null#~dd",
    "InputColumn(FORM, head(Stack[0])": "bb",  # a bracket too few, which MaltParser accepts
}


@pytest.mark.parametrize("text", VALUES)
def test_a_feature_has_its_value_and_survives_printing(c, text):
    feature = translate(text)
    assert FeatureModel([feature])(c) == (VALUES[text],)
    assert read_feature(str(feature)) == feature


def test_the_buffer_divides_into_what_was_swapped_back_and_what_was_never_shifted():
    most = 0
    for gold in all_trees(5):
        shifted = set()
        for c in malt.derive(gold, "swap-eager").configs:
            shifted |= set(c.stack)
            back = [maltparser.swapped(c, k) for k in range(5)]
            ahead = [maltparser.lookahead(c, k) for k in range(5)]
            assert list(filter(None, back)) == [b for b in c.buffer if b in shifted]
            assert list(filter(None, ahead)) == [b for b in c.buffer if b not in shifted]
            most = max(most, 5 - back.count(None))
    assert most >= 3


def test_input_is_the_swapped_nodes_only_beside_lookahead():
    input_, lookahead = "InputColumn(FORM, Input[0])", "InputColumn(FORM, Lookahead[0])"
    assert read_features(model_of(input_, input_), "f").names == ("w(input[0])",)
    assert read_features(model_of(input_, lookahead), "f").names[0] == "w(swapped[0])"


def test_a_negative_context_index_counts_from_the_other_end():
    names = read_features(["POS CONTEXT -1", "POS CONTEXT -2"], "f").names
    assert names == ("p(rightcontext[0])", "p(rightcontext[1])")
    with pytest.raises(MaltError, match="list offset cannot be negative"):
        read_features(["POS STACK -1"], "f")


@pytest.mark.parametrize(
    "feature, cause",
    [
        ("", "ends where the feature function"),
        ("OutputTable(CS.DEPREL, Stack[0])", "unknown feature function 'OutputTable'"),
        ("InputColumn(COLOUR, Stack[0])", "unknown input column 'COLOUR'"),
        ("InputColumn(FORM, Heap[0])", "unknown address function 'Heap'"),
        ("InputColumn(FORM, Stack[-1])", "whole number"),
        ("InputColumn(FORM, Stack[0], 3)", "one argument too many"),
        ("Merge(InputColumn(FORM, Stack[0]))", "ends where"),
        ("Distance(Stack[0], Input[0], 1|2)", "ascend from 0"),
        ("NumOf(Stack[0], DEPS, 0|2|1)", "ascend from 0"),
        ("NumOf(Stack[0], KIDS, 0|1)", "unknown kind"),
        ("Split(InputColumn(FORM, Stack[0]), a*a*a*a*a*a*b)", "cannot split"),
        ("Split(InputColumn(FORM, Stack[0]), \\)", "cannot split"),
        ("InputColumn(FORM, " + "head(" * 5000, "nested"),
        ("Merge(" * 5000, "nested"),
        ("a & b", "not well-formed"),
    ],
    ids=lambda value: value[:30],
)
def test_errors_give_the_line(feature, cause):
    with pytest.raises(MaltError, match=f"^f.xml:4: .*{cause}"):
        read_features(["", *model_of(feature)], "f.xml")


@pytest.mark.parametrize("separator", ["(a+)+b", "(a|a)*b", "a{9999999999}", "[", r"\p{P}", ""])
def test_the_notation_refuses_a_separator_that_could_hang_or_fail(separator):
    with pytest.raises(MaltError, match=r"^f:1:1: cannot split"):
        read_features([f'split(w(stack[0]), "{separator}")'], "f")


@pytest.mark.parametrize(
    "lines, cause",
    [
        (
            ['<!DOCTYPE f [<!ENTITY a "b">]>', *model_of("&a;")],
            "1: XML entity declarations are refused",
        ),
        (['<!DOCTYPE f SYSTEM "f.dtd">', *model_of("&a;")], "4: the entity &a; is not defined"),
        (["<treebank/>"], "1: <treebank> is not supported"),
        (model_of(), "2: this <featuremodel> is empty"),
        (
            ["<featuremodels><featuremodel><submodel/></featuremodel></featuremodels>"],
            "1: this <submodel> is empty",
        ),
    ],
)
def test_other_xml_is_refused(lines, cause):
    with pytest.raises(MaltError, match=f"^f:{cause}"):
        read_features(lines, "f")


def test_only_the_first_model_is_used():
    *lines, _ = model_of("Exists(Stack[0])")
    with pytest.warns(MaltWarning, match="only the first"):
        model = read_features([*lines, "</featuremodel><featuremodel/></featuremodels>"], "f")
    assert model.names == ("exists(stack[0])",)


@pytest.mark.parametrize("system", ["arc-eager", "arc-hybrid", "swap", "covington-nonprojective"])
def test_a_perceptron_learns_saves_and_parses_with_every_function(tmp_path, system):
    """Its parses must be those of the plain loop, which calls each function as it is written."""
    simple = [f"InputColumn({x}, {a})" for x in ("FORM", "POSTAG") for a in ("Left[0]", "Right[0]")]

    features = [*read_features(model_of(*VALUES, *simple), "f"), "p(swapped[0])", "p(lookahead[0])"]
    own = {
        name for name, function in FUNCTIONS.items() if function.body in vars(maltparser).values()
    }
    assert own - {"rc"} <= {term.name for term in FeatureModel(features).terms}

    gold = malt.read(malt.sample("en-train.conllu"))[::40]
    gold = [malt.Sentence([w._replace(deps=str(w.head)) for w in sentence]) for sentence in gold]
    malt.train(gold, system=system, features=features).save(tmp_path / "m")
    model = malt.load(tmp_path / "m")
    parsed = model.parse(gold)
    assert malt.evaluate(gold, parsed).uas > 75

    plain, chosen = FeatureModel(features), get_system(system)
    guide = Guide(chosen, plain, model.parser.classifier)
    assert [model.parser.parse(sentence) for sentence in gold] == list(map(guide.parse, gold))


def test_train_knows_an_xml_model_by_its_content(cli, tmp_path):
    (tmp_path / "features").write_text("\n".join(model_of("InputColumn(POSTAG, Input[0])")))
    sample, path = malt.sample("sv.conllu"), tmp_path / "m"
    assert cli("train", sample, "--features", tmp_path / "features", "-o", path).status == 0
    assert malt.load(path).parser.features.names == ("p(input[0])",)
