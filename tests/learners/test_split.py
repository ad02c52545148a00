from dataclasses import dataclass

import pytest

from malt_ref.learners import get_learner, restore
from malt_ref.learners.saving import state
from malt_ref.learners.split import POOL, Split
from malt_ref.support.errors import MaltError, MaltWarning

ROWS = [
    ("the", "DET", "SH"),
    ("dog", "NOUN", "LA"),
    ("ran", "VERB", "RA"),
    ("cat", "NOUN", "LA"),
    ("a", "DET", "RE"),
    ("home", "NOUN", "RA"),
    ("oh", "INTJ", "SH"),
]
INSTANCES, CLASSES = [row[:2] for row in ROWS], [row[2] for row in ROWS]


@dataclass
class Recorder:
    """A user's learner with no optional methods. `rank` returns its training data and the query."""

    seen: tuple = ()

    def fit(self, instances, classes):
        return Recorder(tuple(instances))

    def rank(self, instance):
        return [self.seen, instance]


def test_a_value_needs_more_than_the_threshold_and_its_part_lacks_the_feature():
    split = Split(Recorder(), feature=1, threshold=2).fit(INSTANCES, CLASSES)
    assert split.rank(("fox", "NOUN")) == [(("dog",), ("cat",), ("home",)), ("fox",)]
    pool = (("the", "DET"), ("ran", "VERB"), ("a", "DET"), ("oh", "INTJ"))
    assert split.rank(("an", "DET")) == [pool, ("an", "DET")]
    assert split.rank(("of", "ADP")) == [pool, ("of", "ADP")]


def test_with_an_empty_pool_the_commonest_value_serves_the_unseen():
    split = Split(Recorder(), feature=1, threshold=0).fit(INSTANCES, CLASSES)
    assert POOL not in split.parts
    assert split.rank(("of", "ADP")) == [(("dog",), ("cat",), ("home",)), ("of",)]


@pytest.mark.parametrize("name", ["svm", "knn"])
@pytest.mark.parametrize("threshold", [0, 1, 99])
def test_any_learner_is_wrapped_and_saved(name, threshold):
    learner = get_learner(name, "-c 100" if name == "svm" else "")
    instances = [(word, (tag, "Sing")) for word, tag in INSTANCES]  # a set is split on as a whole
    split = Split(learner, 1, threshold).fit(instances, CLASSES)
    for classifier in split, restore(state(split)):
        assert [next(iter(classifier.rank(one))) for one in instances] == CLASSES


@pytest.mark.parametrize("name", ["svm", "knn"])
def test_the_only_feature_can_be_split_on(name):
    split = Split(get_learner(name), 0, 1).fit([(tag,) for _, tag in INSTANCES], CLASSES)
    assert next(iter(split.rank(("NOUN",)))) == "LA"


def test_jobs_give_the_same_classifier_and_the_same_warnings():
    results = []
    for jobs in 1, 2:
        with pytest.warns(MaltWarning) as caught:
            split = Split(get_learner("svm", "-wLA 2"), 1, 1, jobs).fit(INSTANCES, CLASSES)
        results.append((state(split), [str(warning.message) for warning in caught]))
    assert results[0] == results[1]
    assert results[0][1] == [
        "the svm option -wLA is ignored, since no instance has that class "
        "(in these parts of the split: DET, the pool)"
    ]


def test_explanations_pass_through_with_the_names_that_the_part_knows():
    split = Split(get_learner("svm"), 0, 2).fit([row[::-1] for row in INSTANCES], CLASSES)
    choice, votes, _, vectors = split.explain(("NOUN", "dog"), ["p", "w"])
    assert choice.rows == (("p", "NOUN", "NOUN"),)
    assert dict(votes.rows) == split.scores(("NOUN", "dog")) == {"LA": 1, "RA": 0}
    assert "w=dog" in [row[-1] for row in vectors.rows]
    assert split.explain(("ADP", "of"), ["p", "w"])[0].rows == (("p", "ADP", "the pool"),)


def test_a_part_without_optional_abilities():
    split = Split(Recorder(), 1, 2).fit(INSTANCES, CLASSES)
    assert [table.title for table in split.explain(INSTANCES[0], ["w", "p"])] == ["Split"]
    assert list(split.scores(INSTANCES[0]).values()) == [0, -1]
    with pytest.raises(MaltError, match="Recorder cannot be saved"):
        state(split)


def test_nothing_to_split_is_an_error():
    with pytest.raises(MaltError, match="no training instances"):
        Split(Recorder(), 0, 1).fit([], [])
    with pytest.raises(MaltError, match="from 0 to 1"):
        Split(Recorder(), 2, 1).fit(INSTANCES, CLASSES)
