"""What each of the loops that `fast/` repeats saves: a command with the loop, and without it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.harness import Bench, Row, alternately


def run(bench: Bench) -> Iterator[Row]:
    def compare(work: str, peer: str, loop: str, *words: object) -> Row:
        without = sys.executable, Path(__file__).with_name("_without_loop.py"), loop
        row = alternately(
            work,
            peer,
            partial(bench.ours, *words, "-o", "with"),
            partial(bench.run, *without, *words, "-o", "without"),
        )
        same = (bench.work / "with").read_bytes() == (bench.work / "without").read_bytes()
        return row._replace(note="the same output" if same else "THE OUTPUTS DIFFER")

    train = "train", bench.treebank("da-dev"), "--tagger", "none"
    yield compare("Training on Danish", "the plain `Trainer`", "training", *train)

    bench.ours(*train, "-o", "model")
    for width in 1, 4:
        parse = "parse", "model", bench.treebank("sv-test"), "--beam", width
        work = f"Parsing `sv-test` with `--beam {width}`"
        yield compare(work, "the plain beam search", "parsing", *parse)
