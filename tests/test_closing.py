"""The closing step: what it changes, why, and that every last picture shows the parser's output."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref import Arc, Debugger, Derivation, Move
from malt_ref.closing import Closer
from malt_ref.learners import NAMES
from malt_ref.model.roots import Roots
from malt_ref.pseudo_projective import SCHEMES, Lifter
from malt_ref.render.content.history import at_step, history
from malt_ref.render.content.mistakes import deciding_step, mistakes
from malt_ref.render.drawing import FORMATS
from malt_ref.render.output.transition_table import transitions
from malt_ref.systems import SYSTEMS, get_system
from malt_ref.systems.base import ROOTS
from malt_ref.teaching.debugger import views
from malt_ref.teaching.debugger.screen import Screen
from tests.conftest import some
from tests.render.last_pictures import check_last_pictures
from tests.trees import replay, tree

pytestmark = pytest.mark.filterwarnings("ignore:the input has no")

SAVED = Path(__file__).with_name("models") / "v2"  # small models, which make many mistakes
UNSEEN = malt.read(malt.sample("en-test.conllu"))
CROSSING = malt.read(malt.sample("nonprojective.conllu"))
ABOUT = "What did you talk to him about?"
RULES = Roots(True, ["root"], ["root"], {"T1": "amod"}, "dep")
# The arc from w1 to w3 crosses the root's arc. Lifting gives w3 the head w2 and the label b|a.
LIFTED = tree([2, 0, 1], ["a", "root", "b"])


@pytest.fixture(scope="module")
def toy():
    return malt.load("sample:en.malt")


def closed(moves, gold, scheme="head"):
    """Return the arc-eager derivation with these moves, and with a closing step like a model's."""
    system = get_system("arc-eager")
    steps = replay(system, gold, map(Move.read, moves.split()))
    return Derivation(system, gold, steps, closer=Closer(Lifter(scheme), RULES)).with_gold(gold)


@pytest.mark.parametrize(
    ("moves", "scheme", "changes"),
    [
        ("SH LA+a RA+root RA+b", "head", []),
        ("SH LA+a RA+root RA+b|a", "head", [
            ((2, 3, "b|a"), (1, 3, "b"),
             "The head of w3(3) changes from w2(2) to w1(1), and its label becomes b, because b|a "
             "marks an arc that was lifted from a head with the label a."),
        ]),
        ("SH LA+a RA+root RA+b|x", "head", [
            ((2, 3, "b|x"), (2, 3, "b"),
             "The label of w3(3) changes from b|x to b, but its head stays, because the mark of a "
             "lifted arc leads to no word below w2(2)."),
        ]),
        ("SH LA+a% RA+root RA+b|", "path", [
            ((2, 1, "a%"), (2, 1, "a"),
             "The label of w1(1) changes from a% to a, because the mark was needed only to undo "
             "lifting."),
            ((2, 3, "b|"), (1, 3, "b"),
             "The head of w3(3) changes from w2(2) to w1(1), and its label becomes b, because b| "
             "marks an arc that was lifted along the arcs that have the mark %."),
        ]),
        ("RA+root RE SH LA+a RA+root", "head", [
            ((0, 1, "root"), (3, 1, "amod"),
             "The word w1(1) is one of several root words, and this model allows only one root "
             "word, so it is attached to w3(3). It gets the label amod, the most common label for "
             "the tag T1 in training."),
        ]),
        ("SH LA+a SH SH", "head", [
            (None, (0, 2, "root"),
             "The word w2(2) has no head, so it becomes a root word. It gets the label root, the "
             "model's label for root words."),
            (None, (2, 3, "dep"),
             "The word w3(3) has no head, and this model allows only one root word, so it is "
             "attached to w2(2). It gets the label dep, the model's default label."),
        ]),
        ("SH LA+a RA+b RA+root", "head", [
            ((0, 2, "b"), (0, 2, "root"),
             "The word w2(2) has the label b, which is not for root words. It gets the label "
             "root, the model's label for root words."),
            ((2, 3, "root"), (2, 3, "dep"),
             "The word w3(3) has the label root, which is only for root words. It gets the label "
             "dep, the model's default label."),
        ]),
    ],
)  # fmt: skip
def test_each_change_says_what_changed_and_why(moves, scheme, changes):
    derivation = closed(moves, LIFTED, scheme)
    assert list(derivation.closing) == changes
    assert len(derivation) == len(derivation.moves) == len(moves.split())
    assert {change.after for change in derivation.closing} <= set(derivation.output.graph.arcs)
    check_last_pictures(derivation, derivation.output)


def test_a_parse_that_has_not_ended_has_no_closing_step():
    derivation = closed("SH LA+a|b", LIFTED)
    assert (derivation.closing, derivation.output) == ((), derivation.tree)


def test_a_cycle_only_loses_its_marks():
    cycle = tree([2, 1], ["a|b", "b"])
    assert Closer(Lifter()).close(cycle) == tree([2, 1], ["a", "b"])


@pytest.mark.parametrize("name", NAMES)
def test_the_last_picture_is_the_parse_with_each_learner(name):
    model = malt.load(SAVED / f"{name}.malt")
    derivations = list(map(model.derive, UNSEEN))
    for derivation, parsed in zip(derivations, model.parse(UNSEEN)):
        assert derivation.output == parsed
        check_last_pictures(derivation, parsed)
    assert any(derivation.closing for derivation in derivations)


@pytest.mark.parametrize(
    "text",
    [
        "We will forward the draft of that guaranty to you later today.",
        "BREYER filed a concurring opinion, in which KENNEDY, SOUTER, and GINSBURG joined.",
        ABOUT,
    ],
)
def test_the_last_picture_of_the_toy_model_is_its_parse(text, toy):
    [words] = toy.tokenise(text)
    derivation = toy.derive(words)
    assert derivation.closing and derivation.tree.graph != derivation.output.graph
    check_last_pictures(derivation, toy.parse(words))


def test_the_last_picture_is_the_parse_on_the_english_treebank(treebanks, toy):
    sentences = some(malt.read(treebanks / "en-test.conllu"), 4)
    derivations = list(map(toy.derive, sentences))
    for derivation, parsed in zip(derivations, toy.parse(sentences)):
        check_last_pictures(derivation, parsed)
    assert any(derivation.closing for derivation in derivations)


def test_the_last_picture_is_the_parse_with_a_beam():
    model = malt.train(CROSSING, beam=3, features="phi3", tagger="none")
    derivations = list(map(model.derive, CROSSING))
    for derivation, parsed in zip(derivations, model.parse(CROSSING)):
        check_last_pictures(derivation, parsed)
    assert any(derivation.closing for derivation in derivations)


SETTINGS = [(s, root, scheme) for s in SYSTEMS for root in ROOTS for scheme in SCHEMES]


@pytest.mark.parametrize(("system", "root", "scheme"), some(SETTINGS, 11))
def test_the_last_picture_is_the_parse_in_any_system(system, root, scheme):
    options = {"system": system, "root": root, "pseudo_projective": scheme, "tagger": "none"}
    model = malt.train(CROSSING, learner="knn", features=["p(stack[0])", "p(input[0])"], **options)
    for sentence in *CROSSING, *UNSEEN[:3]:
        check_last_pictures(model.derive(sentence), model.parse(sentence))


@pytest.mark.parametrize("root", ROOTS)
@pytest.mark.parametrize("scheme", SCHEMES[1:])
def test_the_closing_step_of_the_oracle_lowers_the_lifted_arcs(scheme, root):
    derivation = malt.derive(LIFTED, root=root, lift=scheme)
    assert derivation.tree == derivation.gold == malt.projectivize(LIFTED, scheme)
    assert derivation.closing[-1].after == Arc(1, 3, "b")
    check_last_pictures(derivation, LIFTED)
    stepped = Debugger(LIFTED, root=root, lift=scheme).run().derivation
    assert (stepped.closing, stepped.output) == (derivation.closing, LIFTED)


@pytest.mark.parametrize("root", ROOTS)
def test_without_lifting_the_oracle_has_no_closing_step(root):
    derivation = malt.derive(LIFTED, "swap", root)
    assert not derivation.closing
    check_last_pictures(derivation, LIFTED)


def test_the_closing_step_follows_the_users_own_moves(toy):
    [words] = toy.tokenise("Birds sing")
    derivation = Debugger(words, model=toy).move("SH RA+root SH RA+root").derivation
    assert (derivation.tree.heads, derivation.output.heads) == ((None, 0, 0), (None, 0, 1))
    check_last_pictures(derivation, toy.closer.close(derivation.tree))


def marks_at(derivation, step):
    return {(*e.arc, *e.marks) for e in at_step(history(derivation), step).edges if e.marks}


def test_moves_are_compared_with_the_lifted_tree_and_the_output_with_the_real_one():
    right = closed("SH LA+a RA+root RA+b|a", LIFTED)
    assert marks_at(right, 4) == {(2, 3, "b|a", "lifted", "new"), (1, 3, "b", "unlifted")}
    assert marks_at(right, 5) == {(1, 3, "b", "crossing", "new")}
    assert mistakes(right) == {}
    # These moves build the lifted tree, but the baseline scheme cannot lower it.
    unmarked = closed("SH LA+a RA+root RA+b", LIFTED, "baseline")
    assert marks_at(unmarked, 4) == {(2, 3, "b", "wrong-head", "new"), (1, 3, "b", "missed")}
    not_lowered = closed("SH LA+a RA+root RA+b|x", LIFTED)
    assert mistakes(not_lowered)[5] == "the gold head of w3(3) is w1(1)"


@pytest.mark.parametrize("gold", [LIFTED, malt.projectivize(LIFTED)])
def test_draw_takes_a_gold_tree_that_is_lifted_or_not(gold):
    derivation = closed("SH LA+a RA+root RA+b|a", LIFTED)
    for step in 4, 5:
        picture = malt.draw(replace(derivation, gold=None), gold=gold, step=step)
        assert repr(picture) == repr(malt.draw(derivation, step=step))


def test_the_step_that_decides_a_word():
    lowered = closed("SH LA+a RA+root RA+b|a", LIFTED)
    assert [deciding_step(lowered, node) for node in range(4)] == [5, 1, 2, 5]
    # The closing step gives w1 a wrong head, but the second move had already lost the right one.
    assert deciding_step(closed("SH SH LA+x RA+y", LIFTED), 1) == 1


@pytest.mark.parametrize("to", [to for to in FORMATS if to not in ("png", "pdf")])
@pytest.mark.parametrize("step", [[], ["--step", "17"]])
def test_the_draw_command_explains_the_closing_step_in_each_format(to, step, cli):
    done = cli("draw", "--text", ABOUT, "--model", "sample:en.malt", "--to", to, *step)
    assert "closing step" in done.out
    assert done.out.count("The head of about(7) changes from talk(4) to him(6)") == 1


def test_there_is_no_step_after_the_closing_step():
    with pytest.raises(malt.MaltError, match="no step 6; choose one from 0 to 5"):
        malt.draw(malt.derive(LIFTED, lift="head"), step=6)


def test_the_closing_step_in_tables_and_in_the_top_down_layout():
    derivation = malt.derive(LIFTED, lift="head")
    assert "   5  closing step  [ROOT w2 w3]  []          w1 → w3\n" in repr(derivation)
    assert r"because b\|a marks" in transitions(derivation, "markdown")
    [change] = json.loads(transitions(derivation, "json"))["closing"]
    assert change["after"] == {"head": 1, "dependent": 3, "label": "b"}
    assert '"s5_w1" -> "s5_w3" [label="b"' in malt.draw(derivation, layout="top-down").source("dot")


def test_the_debugger_ends_on_the_output():
    debugger = Debugger(LIFTED, lift="head").run()
    assert "step 5: closing step\nchange  The head of w3(3)" in repr(debugger)
    assert repr(debugger).endswith("b(w1, w3)\nend     this is the gold tree")
    assert views.tree(debugger, Screen()) == repr(malt.draw(LIFTED))
    assert debugger.why().startswith("step 5") and debugger.why(last=True).startswith("last")
    assert "closing" not in repr(debugger.back()) and debugger.position == 3


def test_old_syntax_is_cleared_from_a_sentence_that_is_normalised(tmp_path):
    """The curly apostrophe makes the model restore the written words after it has parsed."""
    rows = ["# confidence = 0.50", "1\tIt", "2\t’s", "2.1\tis", "3\tmine"]
    text = "".join(row + ("\t_" * 8 if "\t" in row else "") + "\n" for row in rows)
    text = text.removesuffix("_\n") + "Confidence=0.50\n"
    (tmp_path / "in.conllu").write_text(text + "\n", encoding="utf-8")
    [sentence] = malt.read(tmp_path / "in.conllu")
    model = malt.train(malt.read("sample:sv.conllu"), learner="knn", features="phi1")
    tree = model.parse(sentence)
    assert len(sentence.extras) == 2 and tree.extras == () and str(tree) == "It ’s mine"
    assert model.derive(sentence).output == tree
    assert malt.least_certain(model, [sentence], 1)[0].extras == ((0, "# sent_id = 1"),)
    assert model.close(model.parser.parse(model.prepare(sentence)), sentence) == tree
