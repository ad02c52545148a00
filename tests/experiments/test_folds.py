import pytest

from malt_ref import formats
from malt_ref.experiments import folds
from malt_ref.support.errors import MaltError
from tests.trees import tree


@pytest.fixture
def split(tmp_path):
    """A function that returns each run's training and test sentence numbers, out of twenty."""
    formats.write([tree([0], forms=[str(i)]) for i in range(1, 21)], tmp_path / "t")

    def numbers(settings):
        settings = {"train": tmp_path / "t", **settings}
        runs = [folds.Treebanks().split(settings, fold) for fold in folds.tested_folds(settings)]
        return [[[int(str(sentence)) for sentence in part] for part in run] for run in runs]

    return numbers


def test_cross_validation_tests_each_sentence_once_and_never_on_itself(split):
    runs = split({"folds": 3})
    assert sorted(i for _, test in runs for i in test) == list(range(1, 21))
    assert all(sorted(train + test) == list(range(1, 21)) for train, test in runs)


def test_the_papers_split(split):
    nine = list(range(1, 10))
    [(train, test)] = split({"folds": 10, "test-folds": [0]})
    assert test == [10, 20] and len(train) == 18
    development = split({"folds": 10, "train-folds": nine, "test-folds": nine})
    assert [test for _, test in development] == [[i, i + 10] for i in nine]
    assert all(len(train) == 16 and 10 not in train for train, _ in development)


def test_size_cuts_only_the_training_set(split):
    assert split({"folds": 10, "test-folds": [1], "size": "3"}) == [[[2, 3, 4], [1, 11]]]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"folds": 21}, "cannot fill 21 folds"),
        ({"folds": 2, "size": "11"}, "there are 10 training sentences"),
        ({"folds": 2, "train-folds": [0]}, "fold 0 is held out"),
    ],
)
def test_impossible_splits(split, settings, message):
    with pytest.raises(MaltError, match=message):
        split(settings)
