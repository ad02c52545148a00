"""The default parser beside MaltParser: training, parsing, and the scores."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately

PEER = "enriched MaltParser"
LEARN = "-m", "learn", "-pp", "head", "-grl", "root", "-F"
LARGE = {"sv": "Swedish", "zh": "Chinese", "en": "English"}
SMALL = {"da": "Danish", "nl": "Dutch"}  # these have no training set, so they learn from dev


def run(bench: Bench) -> Iterator[Row]:
    for code, language in (LARGE | SMALL).items():
        train, test = f"{code}-{'train' if code in LARGE else 'dev'}", f"{code}-test"
        model, flags = f"{code}.malt", (*LEARN, bench.peer("enriched"))
        row = alternately(
            f"{language}: training",
            PEER,
            partial(bench.ours, "train", bench.treebank(train), "-o", model, "--tagger", "none"),
            partial(bench.maltparser, "-c", code, "-i", bench.conllx(train), *flags),
        )
        yield row._replace(note=f"the model has {bench.megabytes(model):.1f} MB")

        row = parsing(bench, code, test, f"{language}: parsing the test set")
        gold = bench.treebank(test)
        las = bench.las(gold, "ours.conllu"), both_tags(bench, train, test)
        yield row._replace(note="LAS {:.1f} against {:.1f} with both tags".format(*las))
        if code == "en":
            yield parsing(bench, code, train, f"{language}: parsing the training set")


def parsing(bench: Bench, code: str, name: str, work: str) -> Row:
    ours = partial(bench.ours, "parse", f"{code}.malt", bench.treebank(name), "-o", "ours.conllu")
    flags = "-m", "parse", "-i", bench.conllx(name), "-o", "theirs.conll"
    return alternately(work, PEER, ours, partial(bench.maltparser, "-c", code, *flags))


def both_tags(bench: Bench, train: str, test: str) -> float:
    """MaltParser's LAS when it reads the same columns as we do."""
    bench.maltparser("-c", "both", "-i", bench.conllx(train, True), *LEARN, bench.peer("both-tags"))
    bench.maltparser("-c", "both", "-m", "parse", "-i", bench.conllx(test, True), "-o", "out")
    return bench.las(bench.treebank(test), "out")
