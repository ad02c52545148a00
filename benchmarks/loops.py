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

    bench.ours(*train, "-o", "greedy.malt")
    parse = "parse", "greedy.malt", bench.treebank("sv-train")
    yield compare("Greedy parsing of `sv-train`", "a `Search` of width 1", "parsing", *parse)
