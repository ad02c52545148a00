"""Features that are Python functions: what they see, and that the fast parser agrees on them."""

from functools import partial

import pytest

import malt_ref as malt
from malt_ref.fast.search.guide import FastGuide
from malt_ref.systems import ArcEager
from tests.own_learner import depth, ending

TRAIN = malt.read(malt.sample("en-train.conllu"))[::40]
TEST = malt.read(malt.sample("en-test.conllu"))[::25]
SIMPLE = malt.FeatureModel(["p(stack[0]) & p(input[0])", "p(stack[1])", "d(lc(input[0]))"])


def everything(c):
    return hash((c.stack, c.buffer, c.heads, c.children, c.context)) % 7, *filter(None, c.labels)


def test_plus_makes_a_new_model_that_keeps_the_defaults_of_the_old_one():
    phi1 = malt.get_features("phi1")
    more = phi1.plus(depth, "w(input[0])")
    assert more.names == (*phi1.names, "depth", "w(input[0])") and len(phi1) == 3
    assert more(ArcEager().initial(TEST[0]))[3:] == ("1", "The")
    settings = malt.train(TRAIN, features=more).settings
    assert (settings["system"], settings["tagger"]) == ("arc-eager", "hmm")
    assert settings["features"] == "phi1 + depth + w(input[0])"


def test_a_name_is_the_same_in_every_process():
    assert "0x" not in malt.FeatureModel([partial(depth)]).names[0]


@pytest.mark.parametrize("format", ["conllu", "conllx"])
@pytest.mark.parametrize(
    "how",
    [{}, {"plain": True}, {"beam": 2}, {"system": "swap"}, {"learner": "knn"}],
    ids=str,
)
def test_a_function_never_sees_the_gold_tree(how, format):
    seen = set()

    def cheat(c):
        seen.update((w.head, w.label, w.deps, "gold" in w.misc) for w in c.sentence)
        assert not any(c.sentence.heads) and not any(c.sentence.dependents)
        return ""

    misc = "gold" if format == "conllx" else "_"  # PDEPREL
    trees = [
        malt.Sentence([w._replace(deps=str(w.head), misc=misc) for w in s], format=format)
        for s in TRAIN[:3]
    ]
    model = malt.train(trees, features=SIMPLE.plus(cheat), tagger="none", **how)
    model.parse(trees)
    malt.Debugger(trees[0], model=model).step(2).why()
    assert seen == {(None, None, "_", False)}


@pytest.mark.parametrize("beam", [1, 2])
@pytest.mark.parametrize("system", ["arc-hybrid", "arc-eager", "covington-nonprojective"])
def test_the_fast_parser_learns_and_parses_like_the_plain_one(system, beam, tmp_path):
    features = malt.FeatureModel([depth, *SIMPLE, everything, ending(1)])
    how = {"system": system, "beam": beam, "learner_options": "-i 3 -m 3", "tagger": "none"}
    fast, plain = (malt.train(TRAIN, features=features, plain=p, **how) for p in (False, True))
    assert isinstance(fast.parser, FastGuide) and not fast.slow
    assert dict(fast.parser.classifier.kinds.weights) == plain.parser.classifier.kinds.weights
    trees = plain.parse(TEST)
    assert fast.parse(TEST) == trees
    for model in fast, plain:  # each version reads what the other wrote
        model.save(tmp_path / "m")
        assert (
            malt.load(tmp_path / "m", features=features, plain=model is fast).parse(TEST) == trees
        )


def test_loading_names_only_the_functions_and_accepts_only_them(tmp_path):
    model = malt.train(TRAIN, features=malt.get_features("arc-hybrid").plus(depth), tagger="none")
    model.save(tmp_path / "m")
    with pytest.raises(malt.MaltError, match="the features depth; give --features") as error:
        malt.load(tmp_path / "m")
    assert len(error.value.cause) < 200
    assert malt.load(tmp_path / "m", features=depth).parse(TEST) == model.parse(TEST)
    with pytest.raises(malt.MaltError, match="number 85 is depth in the model, but missing here"):
        malt.load(tmp_path / "m", features="arc-hybrid")
