"""k-NN beside TiMBL: whole processes on the same Swedish `phi5` instances, answers compared."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately

PAPERS = "-mM -k5 -dID -L3"

# Options and queries. Under -w 2 to 4 words weigh much, and TiMBL needs many minutes for
# 8,000 queries. Fewer queries count against us, since reading and indexing take us longer.
RUNS = (
    (f"{PAPERS} -w0", 8000),
    (f"{PAPERS} -w1", 8000),
    (f"{PAPERS} -w2", 1000),
    (f"{PAPERS} -w3", 500),
    (f"{PAPERS} -w4", 1000),
    ("-mO -k1 -w1", 8000),  # TiMBL's defaults
)


def run(bench: Bench) -> Iterator[Row]:
    for part in "train", "test":
        treebank = bench.treebank(f"sv-{part}")
        bench.ours("instances", treebank, "--features", "phi5", "-o", f"{part}.tsv")
    for options, queries in RUNS:
        yield compare(bench, options, queries)


def compare(bench: Bench, options: str, queries: int) -> Row:
    lines = (bench.work / "test.tsv").read_bytes().splitlines(keepends=True)
    (bench.work / "queries.tsv").write_bytes(b"".join(lines[:queries]))
    own = "train.tsv", "queries.tsv", f"--learner-options={options}", "-o", "ours.txt"
    files = "-F Tabbed -f train.tsv -t queries.tsv -o theirs.txt"
    row = alternately(
        f"k-NN, {queries:,} Swedish `phi5` queries, `{options}`",
        "TiMBL",
        partial(bench.ours, "classify", *own),
        partial(bench.run, "timbl", *files.split(), *options.split()),
    )
    pairs = zip(answers(bench, "ours.txt"), answers(bench, "theirs.txt"), strict=True)
    return row._replace(note=f"{sum(a == b for a, b in pairs):,} of {queries:,} answers equal")


def answers(bench: Bench, name: str) -> list[bytes]:
    """The last column of a file."""
    return [line.rpartition(b"\t")[2] for line in (bench.work / name).read_bytes().splitlines()]
