import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given

from malt_ref import evaluation, formats, mst
from malt_ref.graph import Sentence, Word
from malt_ref.model import storage
from malt_ref.model.own_parts import OwnParts
from malt_ref.model.storage import archive
from malt_ref.support.errors import MaltError, Place
from malt_ref.wellformed import faults
from tests.trees import tree, trees

TREEBANK = [
    tree([2, 3, 0], ["det", "nsubj", "root"], ["the", "dog", "barks"]),
    tree([2, 0, 4, 2], ["nsubj", "root", "det", "obj"], ["she", "feeds", "a", "cat"]),
    tree([0, 1], ["top", "obj"], ["stop", "it"]),
]
CROSSING = tree([3, 0, 2, 1], forms=["a", "b", "c", "d"])


@pytest.fixture(scope="module", params=mst.DECODERS)
def decoder(request):
    return request.param


@pytest.fixture(scope="module")
def parser(decoder):
    return mst.train(TREEBANK, decoder, "-i 10")


def bare(sentence):
    nothing = [None] * (len(sentence) + 1)
    return sentence.with_arcs(nothing, nothing)


def test_it_learns_its_treebank(parser):
    assert [parser.parse(bare(sentence)) for sentence in TREEBANK] == TREEBANK


def test_only_chu_liu_edmonds_learns_crossing_arcs(decoder):
    parsed = mst.train([CROSSING], decoder, "-i 10").parse(bare(CROSSING))
    assert (parsed == CROSSING) == (decoder == "chu-liu-edmonds")


@given(trees())
def test_any_sentence_gets_a_tree_whatever_arcs_it_had(parser, sentence):
    parsed = parser.parse(sentence)
    assert parsed == parser.parse(bare(sentence))
    assert bare(parsed) == bare(sentence)
    assert not list(faults(parsed, projective=parser.decoder == "eisner"))
    assert parsed.heads.count(0) == 1
    for word in parsed:
        assert word.label in (("root", "top") if word.head == 0 else ("det", "nsubj", "obj"))


def test_heads_that_are_no_tree_are_ignored_too(parser):
    assert parser.parse(tree([2, 1, 99])) == parser.parse(bare(tree([2, 1, 99])))


def test_a_sentence_of_no_words_and_one_of_forms_alone(parser):
    assert parser.parse(Sentence([])) == Sentence([])
    assert not list(faults(parser.parse(Sentence([Word("no"), Word("tags"), Word("")]))))


@pytest.mark.parametrize(("with_one_root", "roots"), [(18, 2), (19, 1)])
def test_one_root_when_nearly_all_trees_have_one(decoder, with_one_root, roots):
    two_roots = tree([0, 0], forms=["yes", "no"])
    parser = mst.train([TREEBANK[0]] * with_one_root + [two_roots], decoder)
    assert parser.parse(two_roots).heads.count(0) == roots


@pytest.mark.parametrize(
    "labels", [[None, None, None], ["det", "nsubj", None], [None, None, "root"]]
)
def test_a_kind_of_arc_that_had_no_labels_gets_none(decoder, labels):
    sentence = tree([2, 3, 0], labels)
    assert mst.train([sentence], decoder).parse(bare(sentence)) == sentence


def test_a_label_seen_on_both_kinds_of_arc_may_go_on_both(decoder):
    sentence = tree([0, 1], ["dep", "dep"])
    assert mst.train([sentence], decoder).parse(bare(sentence)) == sentence


def test_the_state_survives_a_model_file(parser, tmp_path):
    archive.save(tmp_path / "model", {"parser": storage.state(parser)})
    assert storage.restore(archive.load(tmp_path / "model")["parser"], OwnParts()) == parser


def test_the_same_seed_gives_the_same_state_in_any_process(parser):
    script = (
        "import json, sys; from malt_ref import formats, mst;"
        "from malt_ref.model.storage import state;"
        "print(json.dumps(state(mst.train(formats.read('-'), sys.argv[1], '-i 10'))))"
    )
    for hash_seed in "12":
        run = subprocess.run(
            [sys.executable, "-c", script, parser.decoder],
            input=formats.to_text(TREEBANK),
            env={**os.environ, "PYTHONHASHSEED": hash_seed},
            cwd=Path(__file__).parents[2],
            capture_output=True,
            text=True,
            check=True,
        )
        assert run.stdout.strip() == json.dumps(storage.state(parser))


def test_the_seed_and_the_epochs_matter(parser):
    assert mst.train(TREEBANK, parser.decoder, "-i10") == parser
    assert mst.train(TREEBANK, parser.decoder, "-i10", seed=2) != parser
    assert mst.train(TREEBANK, parser.decoder, "-i9") != parser


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ((TREEBANK, "prim"), "unknown decoder 'prim'"),
        ((TREEBANK, "eisner", "-k 5"), "does not support the option -k"),
        ((TREEBANK, "eisner", "-i 0"), "at least 1"),
        (([], "eisner"), "no sentences"),
        (([Sentence([])], "eisner"), "no sentences"),
    ],
)
def test_bad_requests_are_refused(arguments, complaint):
    with pytest.raises(MaltError, match=complaint):
        mst.train(*arguments)


def test_a_state_with_an_unknown_decoder_is_refused(parser):
    with pytest.raises(MaltError, match="unknown decoder"):
        replace(parser, decoder="prim")


def test_too_long_a_sentence_is_refused_with_its_place(parser):
    sentence = replace(tree(range(2001)), place=Place("long.conllu", 7))
    with pytest.raises(MaltError, match=r"long\.conllu:7: this sentence has over 2,000 words"):
        parser.parse(sentence)
    with pytest.raises(MaltError, match="over 2,000 words"):
        mst.train([sentence], parser.decoder)


def test_it_generalises_from_a_little_swedish(decoder, treebanks):
    train = formats.read(treebanks / "sv-train.conllu")[::70]
    dev = formats.read(treebanks / "sv-dev.conllu")[::16]
    parser = mst.train(train, decoder, "-i 2")
    scores = evaluation.evaluate(dev, [parser.parse(sentence) for sentence in dev])
    assert scores.uas > 55
    assert scores.las > 45
