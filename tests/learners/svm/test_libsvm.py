"""The same decisions as svm-train and svm-predict, on real parser instances."""

import subprocess
from itertools import islice

import pytest

from malt_ref import formats
from malt_ref.learners.base import symbols
from malt_ref.model.training import training_instances
from tests.learners.svm.problems import best, examples, fit


@pytest.fixture(scope="module")
def swedish(treebanks):
    def first(name):
        sentences = islice(formats.stream(treebanks / name), 300)
        pairs = training_instances(sentences, [], system="arc-eager", features="phi5")
        return list(islice(pairs, 2500))

    return first("sv-train.conllu"), first("sv-test.conllu")


def unlabelled(pairs):
    """Remove the labels from the moves, so that the SVM needs 6 machines and not 700."""
    return [(instance, str(["SH", "RE", "LA", "RA"].index(move[:2]))) for instance, move in pairs]


@pytest.fixture
def libsvm(program, tmp_path):
    """A function that runs LIBSVM and returns its output lines, split. Classes must be numbers."""

    def run(options, train, test):
        seen = dict.fromkeys(s for instance, _ in train for s in symbols(instance))
        number = {symbol: n for n, symbol in enumerate(seen, 1)}
        for name, pairs in ("train", train), ("test", test):
            with open(tmp_path / name, "w") as file:
                for instance, label in pairs:
                    ones = sorted(number[s] for s in symbols(instance) if s in number)
                    print(label, *(f"{n}:1" for n in ones), file=file)
        probability = ["-b", "1"] if "-b 1" in options else []
        for command in (
            [program("svm-train"), *options.split(), "train", "model"],
            [program("svm-predict"), *probability, "test", "model", "answers"],
        ):
            subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        return [line.split() for line in (tmp_path / "answers").read_text().splitlines()]

    return run


def agreement(libsvm, options, train, test, plain=False):
    svm, theirs = fit(options, *zip(*train), plain=plain), libsvm(options, train, test)
    assert len({words[0] for words in theirs}) > 2, "agreeing on one class would show nothing"
    return sum([best(svm, x)] == words for (x, _), words in zip(test, theirs)) / len(test)


@pytest.mark.parametrize(
    "kernel", ["-t 0 -c 0.1", "-t 1 -d 2 -g 0.2 -c 0.5", "-t 2 -g 0.1", "-t 3 -g 0.05 -r -0.5"]
)
def test_each_kernel_predicts_as_libsvm(libsvm, swedish, kernel):
    assert agreement(libsvm, f"{kernel} -e 0.001", *map(unlabelled, swedish)) >= 0.995


def test_voting_among_many_classes_predicts_as_libsvm(libsvm, swedish):
    train, test = swedish[0][:300], swedish[1][:1000]
    moves = sorted({move for _, move in train + test}, reverse=True)
    train, test = ([(x, str(moves.index(move))) for x, move in pairs] for pairs in (train, test))
    assert agreement(libsvm, "-t 1 -d 2 -g 0.2", train, test) >= 0.995


def numbered(seed, n, sets):
    return [(x, label[1:]) for x, label in zip(*examples(seed, n, sets=sets))]


@pytest.mark.parametrize("plain", [True, False])
@pytest.mark.parametrize("options", ["-c 20", "-t 1 -r 1", "-g 0.3 -w1 4 -w2 0.5"])
def test_defaults_weights_and_sets_predict_as_libsvm_in_both_versions(libsvm, options, plain):
    train, test = numbered(1, 80, sets=True), numbered(2, 200, sets=True)
    assert agreement(libsvm, options, train, test, plain) >= 0.995


def test_probabilities_differ_from_libsvms_only_as_random_folds_do(libsvm, swedish):
    train, test = unlabelled(swedish[0][:600]), unlabelled(swedish[1][:200])
    options = "-t 1 -d 2 -g 0.2 -e 0.1 -b 1"
    (_, *labels), *theirs = libsvm(options, train, test)
    svm = fit(options, *zip(*train))
    assert labels == svm.classes
    differences = [
        abs(ours - float(p))
        for (x, _), (_, *ps) in zip(test, theirs)
        for ours, p in zip(svm.scores(x).values(), ps)
    ]
    assert sum(differences) / len(differences) < 0.015
