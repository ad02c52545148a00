"""Models that MaltParser trained with LIBLINEAR, run by us and by it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately
from malt_ref import formats

MODELS = [  # the language, its training and test sets, and the jar's flags
    ("Danish", "da-dev", "da-test", "-a nivreeager -pp head"),
    ("Dutch", "nl-dev", "nl-test", "-a covnonproj"),
    ("Swedish", "sv-train", "sv-test", "-a stacklazy -d POSTAG -s Stack[0] -T 1000"),
    ("English", "en-train", "en-test", "-a nivreeager -pp head"),
]


def run(bench: Bench) -> Iterator[Row]:
    for language, train, test, flags in MODELS:
        bench.maltparser("-c", "java", "-m", "learn", "-i", bench.conllx(train), *flags.split())
        parse = "-c", "java", "-m", "parse", "-i", bench.conllx(test), "-o"
        row = alternately(
            f"{language}, `{flags}`: parsing the test set",
            "MaltParser",
            partial(bench.ours, "malt", *parse, "ours.conll"),
            partial(bench.maltparser, *parse, "theirs.conll"),
        )
        ours, theirs = (formats.read(bench.work / f"{side}.conll") for side in ("ours", "theirs"))
        same = sum(a.words == b.words for a, b in zip(ours, theirs, strict=True))
        yield row._replace(note=f"{same:,} of {len(theirs):,} trees equal")
