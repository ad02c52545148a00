"""The SVM beside the C LIBSVM, and the SVM parser beside MaltParser with the Java LIBSVM."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from benchmarks.harness import Bench, Row, Usage, alternately, compared, total, turns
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
JAVA = "MaltParser `-l libsvm`"
NEXT_TAG = 1  # the index of p(input[0]) in phi5
KERNELS = ("-t 0", "-t 1 -d 2 -g 0.2 -c 0.5", "-t 2 -g 0.1", "-t 3 -g 0.05")
SAMPLE = 2500


def run(bench: Bench) -> Iterator[Row]:
    yield from parsers(bench)
    yield from kernels(bench)


def parsers(bench: Bench) -> Iterator[Row]:
    flags = "-c", "sv", "-m", "learn", "-i", bench.conllx("sv-train"), *THEIRS
    parts = write_parts(bench)
    ours, in_c, in_java = turns(
        partial(bench.ours, "train", bench.treebank("sv-train"), *OURS, "-o", "sv.malt"),
        lambda: total(bench.run("svm-train", *FOR_PARSING.split(), p, "model") for p in parts),
        partial(bench.maltparser, *flags),
    )
    work = "SVM parser, training on Swedish `phi5`"
    note = "ours is the whole `train` command; the peer starts from instance files"
    yield compared(work, "`svm-train` on the same parts", ours, in_c)._replace(note=note)
    yield compared(work, JAVA, ours, in_java)

    gold, copy = bench.treebank("sv-test"), bench.conllx("sv-test")
    row = alternately(
        "SVM parser, parsing the Swedish test set",
        JAVA,
        partial(bench.ours, "parse", "sv.malt", gold, "-o", "ours.conllu"),
        partial(bench.maltparser, "-c", "sv", "-m", "parse", "-i", copy, "-o", "theirs.conll"),
    )
    las = bench.las(gold, "ours.conllu"), bench.las(gold, "theirs.conll")
    yield row._replace(note="LAS {:.2f} against {:.2f}".format(*las))


def write_parts(bench: Bench) -> list[str]:
    """A file for each of the classifiers that our parser trains."""
    split = Split(get_learner("svm"), NEXT_TAG, threshold=1000)
    parts = split.divide(*zip(*instances(bench, "sv-train"))).values()
    for k, part in enumerate(parts):
        with atomic.writing(bench.work / f"part{k}") as file:
            write_libsvm(zip(part.instances, part.classes), file)
    return [f"part{k}" for k in range(len(parts))]


def kernels(bench: Bench) -> Iterator[Row]:
    train, test = (list(islice(instances(bench, name), SAMPLE)) for name in ("sv-train", "sv-test"))
    for name, pairs in ("train.tsv", train), ("test.tsv", test):
        with atomic.writing(bench.work / name) as file:
            write_timbl(pairs, file)
    write_numbered(bench, train, test)
    classes = list(dict.fromkeys(label for _, label in train))

    def libsvm(options: str) -> Usage:
        training = bench.run("svm-train", *options.split(), "train", "model")
        return total([training, bench.run("svm-predict", "test", "model", "theirs")])

    for kernel in KERNELS:
        options = f"{kernel} -e 0.001"
        learner = ("--learner", "svm", f"--learner-options={options}")
        row = alternately(
            f"SVM `{options}`, {SAMPLE:,} instances and as many queries",
            "LIBSVM",
            partial(bench.ours, "classify", "train.tsv", "test.tsv", *learner, output="ours"),
            partial(libsvm, options),
        )
        answers = [(bench.work / name).read_text().split() for name in ("ours", "theirs")]
        same = sum(label == classes[int(n) - 1] for label, n in zip(*answers, strict=True))
        yield row._replace(note=f"{same / SAMPLE:.2%} the same answers")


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
