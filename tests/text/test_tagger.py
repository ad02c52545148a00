import json
import math
import random
from itertools import product

import pytest

from malt_ref import formats
from malt_ref.graph import Sentence, Word
from malt_ref.support.errors import MaltError
from malt_ref.support.resources import sample
from malt_ref.text.hmm import EDGE, MOST_TAGS, Tagger, Transitions, viterbi


def trained(*lines):
    tagged = [[token.split("/") for token in line.split()] for line in lines]
    return Tagger.train(Sentence(Word(w, upos=t) for w, t in line) for line in tagged)


def score(tags, emissions, transition):
    padded = [EDGE, EDGE, *tags, EDGE]
    emitted = sum(emission[tag] for emission, tag in zip(emissions, tags))
    return emitted + sum(map(transition, padded, padded[1:], padded[2:]))


def brute_force(emissions, transition):
    return list(max(product(*emissions), key=lambda tags: score(tags, emissions, transition)))


@pytest.fixture(scope="module")
def english():
    return Tagger.train(formats.stream(sample("en-train.conllu")))


def test_viterbi_equals_brute_force_on_random_models():
    chance = random.Random(1)
    for _ in range(200):
        table = {gram: -chance.expovariate(1) for gram in product([EDGE, *"ABC"], repeat=3)}
        emissions = [
            {tag: -chance.expovariate(1) for tag in chance.sample("ABC", chance.randint(1, 3))}
            for _ in range(chance.randint(0, 6))
        ]
        model = emissions, lambda *gram, table=table: table[gram]
        assert viterbi(*model) == brute_force(*model)


def test_the_tagger_equals_brute_force_on_real_words(english):
    for sentence in formats.stream(sample("en-test.conllu")):
        forms = [word.form for word in sentence][:4]
        model = list(map(english.emission, forms)), english.transition
        assert score(english.tag(forms), *model) == pytest.approx(
            score(brute_force(*model), *model)
        )


def test_transitions_are_a_distribution_after_any_history_that_was_seen(english):
    transitions, tags = Transitions(english.trigrams), {c for *_, c in english.trigrams}
    for a, b in {gram[:2] for gram in english.trigrams}:
        total = sum(math.exp(transitions.log_probability(a, b, c)) for c in tags)
        assert total == pytest.approx(1)


def test_unseen_words_are_tagged_by_their_spelling():
    tagger = trained(
        "walking/V", "talking/V", "slowly/R", "badly/R", "Oslo/P", "Rome/P", "12/C", "7/C"
    )
    guessed = [tagger.tag([form])[0] for form in ("jumping", "oddly", "Lund", "1999", "SLOWLY")]
    assert guessed == ["V", "R", "P", "C", "R"]


def test_any_words_get_tags():
    tagger = trained("a/X")
    assert tagger.tag([]) == []
    assert tagger.tag(["", "漢", "\U0010ffff", *["b"] * 2000]) == ["X"] * 2003
    assert len(trained(*(f"w/T{n}" for n in range(300))).emission("w")) == MOST_TAGS


def test_a_restored_tagger_tags_alike(english):
    restored = Tagger.restore(json.loads(json.dumps(english.state(), sort_keys=True)))
    for sentence in formats.stream(sample("en-test.conllu")):
        forms = [word.form for word in sentence]
        assert restored.tag(forms) == english.tag(forms)


def test_ties_do_not_depend_on_the_order_of_the_state():
    tagger = trained("x/B", "x/A")
    state = {"trigrams": tagger.state()["trigrams"][::-1], "lexicon": {"x": {"B": 1, "A": 1}}}
    assert Tagger.restore(state).tag(["x"]) == tagger.tag(["x"])


def test_either_column_can_be_learnt():
    assert Tagger.train([Sentence([Word("a", upos="DET", xpos="DT")])], "xpos").tag(["a"]) == ["DT"]


def test_no_words_is_an_error():
    with pytest.raises(MaltError, match="no words"):
        Tagger.train([])


@pytest.mark.parametrize(("language", "least"), [("sv", 95.0), ("en", 92.3)])
def test_accuracy(treebanks, language, least):
    tagger = Tagger.train(formats.stream(treebanks / f"{language}-train.conllu"))
    right = [
        tag == word.upos
        for sentence in formats.stream(treebanks / f"{language}-test.conllu")
        for word, tag in zip(sentence, tagger.tag(word.form for word in sentence))
    ]
    assert 100 * sum(right) / len(right) >= least
