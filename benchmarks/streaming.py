"""More text should take no more memory, and a second core should nearly halve its time."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately

COPIES = 2


def run(bench: Bench) -> Iterator[Row]:
    bench.ours("train", bench.treebank("en-train"), "-o", "en.malt", "--tagger", "none")
    (bench.work / "long").write_bytes(bench.treebank("en-train").read_bytes() * COPIES)
    parse = "parse", "en.malt", "-o", "out"
    yield alternately(
        f"parsing {COPIES} copies of `en-train`",
        "one copy",
        partial(bench.ours, *parse, "long"),
        partial(bench.ours, *parse, bench.treebank("en-train")),
    )
    yield alternately(
        "the same with `--jobs 2`, by the clock",
        "one job",
        partial(bench.by_the_clock, *parse, "long", "--jobs", 2),
        partial(bench.by_the_clock, *parse, "long"),
    )
