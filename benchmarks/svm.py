"""The SVM beside the C LIBSVM, and the SVM parser beside MaltParser with the Java LIBSVM."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from benchmarks.harness import Bench, Row, Usage, total
from malt_ref import formats
from malt_ref.formats.instances import write_libsvm, write_timbl
from malt_ref.learners import get_learner
from malt_ref.learners.base import Instance
from malt_ref.learners.split import Split
from malt_ref.learners.svm.options import FOR_PARSING
from malt_ref.model.training import training_instances
from malt_ref.support import atomic

OURS = ("--system", "arc-eager", "--features", "phi5", "--learner", "svm", "--jobs", 1)
THEIRS = ("-l", "libsvm", "-d", "POSTAG", "-s", "Input[0]", "-T", 1000, "-grl", "root")
NEXT_TAG = 1  # the index of p(input[0]) in phi5
KERNELS = ("-t 0", "-t 1 -d 2 -g 0.2 -c 0.5", "-t 2 -g 0.1", "-t 3 -g 0.05")
SAMPLE = 2500


def run(bench: Bench) -> Iterator[Row]:
    yield from parsers(bench)
    yield from kernels(bench)


def parsers(bench: Bench) -> Iterator[Row]:
    work = "SVM parser, training on Swedish `phi5`"
    training = bench.ours("train", bench.treebank("sv-train"), *OURS, "-o", "sv.malt")
    note = "ours is the whole `train` command; the peer starts from instance files"
    yield Row(work, "`svm-train` on the same parts", training, svm_train(bench), note)

    theirs = bench.maltparser("-c", "sv", "-m", "learn", "-i", bench.conllx("sv-train"), *THEIRS)
    english = bench.ours("train", bench.treebank("en-train"), *OURS, "-o", "en.malt")
    note = f"on English ours takes {english.seconds:.0f} s and {english.megabytes:.0f} MB"
    yield Row(work, "MaltParser `-l libsvm`", training, theirs, note)

    gold, copy = bench.treebank("sv-test"), bench.conllx("sv-test")
    ours = bench.ours("parse", "sv.malt", gold, "-o", "ours.conllu")
    theirs = bench.maltparser("-c", "sv", "-m", "parse", "-i", copy, "-o", "theirs.conll")
    note = f"LAS {bench.las(gold, 'ours.conllu'):.2f} against {bench.las(gold, 'theirs.conll'):.2f}"
    work = "SVM parser, parsing the Swedish test set, loading included"
    yield Row(work, "MaltParser `-l libsvm`", ours, theirs, note)


def svm_train(bench: Bench) -> Usage:
    split = Split(get_learner("svm"), NEXT_TAG, threshold=1000)
    usages = []
    for part in split.divide(*zip(*instances(bench, "sv-train"))).values():
        with atomic.writing(bench.work / "part") as file:
            write_libsvm(zip(*part), file)
        usages.append(bench.run("svm-train", *FOR_PARSING.split(), "part", "model"))
    return total(usages)


def kernels(bench: Bench) -> Iterator[Row]:
    train, test = (list(islice(instances(bench, name), SAMPLE)) for name in ("sv-train", "sv-test"))
    for name, pairs in ("train.tsv", train), ("test.tsv", test):
        with atomic.writing(bench.work / name) as file:
            write_timbl(pairs, file)
    write_numbered(bench, train, test)
    classes = list(dict.fromkeys(label for _, label in train))

    for kernel in KERNELS:
        options = f"{kernel} -e 0.001"
        learner = ("--learner", "svm", f"--learner-options={options}")
        ours = bench.ours("classify", "train.tsv", "test.tsv", *learner, output="ours")
        training = bench.run("svm-train", *options.split(), "train", "model")
        theirs = total([training, bench.run("svm-predict", "test", "model", "theirs")])
        answers = [(bench.work / name).read_text().split() for name in ("ours", "theirs")]
        same = sum(label == classes[int(n) - 1] for label, n in zip(*answers, strict=True))
        work = f"SVM `{options}`, {SAMPLE:,} instances and as many queries"
        yield Row(work, "LIBSVM", ours, theirs, note=f"{same / SAMPLE:.2%} the same answers")


def write_numbered(
    bench: Bench, train: list[tuple[Instance, str]], test: list[tuple[Instance, str]]
) -> None:
    """LIBSVM's files, numbered alike. Symbols that only the test set has are left out."""
    with atomic.writing(bench.work / "both") as file:
        write_libsvm(train + test, file)
    rows = [line.split() for line in (bench.work / "both").read_text().splitlines()]
    seen = {one for _, *ones in rows[: len(train)] for one in ones}
    lines = [" ".join([label, *filter(seen.__contains__, ones)]) + "\n" for label, *ones in rows]
    (bench.work / "train").write_text("".join(lines[: len(train)]))
    (bench.work / "test").write_text("".join(lines[len(train) :]))


def instances(bench: Bench, name: str) -> Iterator[tuple[Instance, str]]:
    sentences = formats.stream(bench.treebank(name))
    return training_instances(sentences, [], system="arc-eager", features="phi5")
