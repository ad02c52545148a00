"""How long `compare` takes, with its 10,000 resamples, beside `eval` on the same test set."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately

SYSTEMS = "arc-hybrid", "arc-eager", "swap"


def run(bench: Bench) -> Iterator[Row]:
    gold = bench.treebank("en-test")
    for system in SYSTEMS:
        options = "--system", system, "--tagger", "none"
        bench.ours("train", bench.treebank("en-dev"), *options, "-o", "model")
        bench.ours("parse", "model", gold, "-o", f"{system}.conllu")
    a, b, c = (f"{system}.conllu" for system in SYSTEMS)
    scoring = partial(bench.ours, "eval", gold, a, "-o", "scores.txt")
    for work, words in (
        ("`compare` on two parsers", ["-o", "tests.txt"]),
        ("`compare --by distance` on three, as a chart", [c, "--by", "distance", "-o", "a.svg"]),
        ("`compare --by label` on three, as text", [c, "--by", "label", "-o", "tests.txt"]),
    ):
        yield alternately(
            work, "`eval`", partial(bench.ours, "compare", gold, a, b, *words), scoring
        )
