import random
from dataclasses import replace
from itertools import permutations

import pytest

from malt_ref.fast import mst as features_fast
from malt_ref.graph import Sentence, Word
from malt_ref.mst import features
from malt_ref.mst.features import ArcFeatures, attributes


def test_the_attributes_of_each_node():
    sentence = Sentence([Word("Markets", upos="N", feats="Plur"), Word("fell", "fall", "V")])
    assert attributes(sentence) == {
        "w": ["<root>", "markets", "fell"],
        "l": ["<root>", "marke", "fall"],
        "s": ["<root>", "ts", "ll"],
        "p": ["<root>", "N", "V"],
        "m": ["<root>", "Plur", "_"],
        "w-1": ["<root>", "", "markets"],
        "p-2": ["<root>", "", ""],
        "p-1": ["<root>", "", "N"],
        "p+1": ["<root>", "V", ""],
    }


def test_the_part_of_speech_comes_from_the_tag_column():
    sentence = Sentence([Word("fell", upos="VERB", xpos="VBD")])
    assert attributes(replace(sentence, tag_column="xpos"))["p"][1] == "VBD"


def test_each_tag_between_the_ends_counts_once():
    f = ArcFeatures(Sentence([Word("w", upos=tag) for tag in "ABCBDE"]))
    assert [b for a, b in f(5, 1) if a == f.ends(5, 1)] == ["B", "C"]
    assert len(set(f(5, 1))) == len(f(5, 1))


@pytest.mark.parametrize("n", [0, 1, 2, 7, 26])
def test_the_fast_version_gives_the_same_scores(n):
    rng = random.Random(n)
    f = ArcFeatures(Sentence([Word(*rng.choices("abc_", k=5)) for _ in range(n)]))
    weights = {}
    for h, d in permutations(f.nodes, 2):
        for a, b in rng.sample(f(h, d), 10):
            weights.setdefault(a, {})[b] = rng.randint(-(10**6), 10**6)
    assert features_fast.score_table(weights, f) == features.score_table(weights, f)
