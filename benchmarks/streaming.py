"""Parsing ten times the text should take ten times the time, and no more memory."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.harness import Bench, Row


def run(bench: Bench) -> Iterator[Row]:
    bench.ours("train", bench.treebank("sv-train"), "-o", "sv.malt", "--tagger", "none")
    text = bench.treebank("sv-test").read_bytes() * 3  # enough that start-up does not flatter us
    (bench.work / "once.conllu").write_bytes(text)
    (bench.work / "tenfold.conllu").write_bytes(text * 10)
    once = bench.ours("parse", "sv.malt", "once.conllu")
    tenfold = bench.ours("parse", "sv.malt", "tenfold.conllu")
    growth = f"{tenfold.megabytes / once.megabytes:.2f} of the memory"
    yield Row("parse 30 copies of `sv-test`", "the same on 3 copies", tenfold, once, growth)
