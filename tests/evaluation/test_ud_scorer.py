"""Compare our scores with those of the official UD scorer, on real parses written by `parse`."""

import json
import random
import string
from itertools import islice

import pytest

from malt_ref import formats, model
from malt_ref.graph import Sentence, Word
from malt_ref.support.resources import sample

udeval = pytest.importorskip("udtools.udeval")


def official(gold, parsed):
    with open(gold, encoding="utf-8") as a, open(parsed, encoding="utf-8") as b:
        return udeval.evaluate(
            udeval.load_conllu(a, "gold", {}), udeval.load_conllu(b, "parse", {})
        )


def agree(cli, folder, train, test):
    gold, parsed, saved = folder / "gold.conllu", folder / "parsed.conllu", folder / "m.malt"
    formats.write(test, gold)
    model.train(train, system="arc-eager", features="phi2", learner="knn").save(saved)
    assert cli("parse", saved, gold, "--retag", "-o", parsed).status == 0
    ours = json.loads(cli("eval", gold, parsed, "--subtypes", "cut", "--json").out)
    theirs = official(gold, parsed)
    for key, name in ("uas", "UAS"), ("las", "LAS"), ("ta", "UPOS"):
        assert 30 < ours[key] < 100
        assert ours[key] == pytest.approx(100 * theirs[name].f1, abs=1e-9)
    return saved


def test_on_the_samples_and_on_plain_text(cli, tmp_path):
    train, test = (formats.read(sample(f"en-{part}.conllu")) for part in ("train", "test"))
    saved, out = agree(cli, tmp_path, train, test), tmp_path / "text.conllu"
    assert cli("parse", saved, "--text", "It isn't raining. Go (now)!", "-o", out).status == 0
    assert official(out, out)["Words"].gold_total == 10


@pytest.mark.parametrize("language", ["en", "sv"])
def test_on_real_treebanks(cli, tmp_path, treebanks, language):
    train, test = (formats.stream(treebanks / f"{language}-{p}.conllu") for p in ("dev", "test"))
    agree(cli, tmp_path, list(islice(train, 150)), list(islice(test, 150)))


def random_trees(rng, text):
    """Return trees for the text, divided at random into sentences, tokens and multiword tokens."""
    trees, words, extras = [], [], []
    while text:
        token, text = text[: (size := rng.randint(1, 3))], text[size:]
        forms = [token]
        if rng.random() < 0.2:
            forms = [token[:1], token[1:] or "x"]
            extras.append((len(words), f"{len(words) + 1}-{len(words) + 2}\t{token}" + "\t_" * 8))
        for form in forms:
            lemma, upos, label = rng.choice("a_"), rng.choice("NV"), rng.choice(["a", "a:x", "b"])
            feats = rng.choice(["_", "Case=Nom", "Case=Nom|Typo=Yes"])
            words.append(Word(form, lemma, upos, "_", feats, len(words), label))
        if rng.random() < 0.15 or not text:
            trees.append(Sentence(words, tuple(extras)))
            words, extras = [], []
    return trees


def test_aligned_scores_are_the_official_ones(cli, tmp_path):
    gold, parsed = tmp_path / "gold", tmp_path / "parsed"
    names = "Tokens", "Sentences", "Words", "UPOS", "XPOS", "UFeats", "Lemmas", "UAS", "LAS"
    for rng in map(random.Random, range(25)):
        text = "".join(rng.choices(string.ascii_letters, k=200))
        for path in gold, parsed:
            formats.write(random_trees(rng, text), path)
        ours = json.loads(cli("eval", gold, parsed, "--json", "--from=conllu").out)["f1"]
        theirs = official(gold, parsed)
        assert list(ours.values()) == pytest.approx([100 * theirs[name].f1 for name in names])
    assert "needs the same words" in cli("eval", gold, parsed, "--by=label").err
    formats.write(random_trees(rng, text[:99] + "?" + text[100:]), parsed)
    status, _, err = cli("eval", gold, parsed)
    assert status == 2 and "score a parse of the same text" in err
