"""The fast transition systems beside arc-hybrid, and a beam beside greedy parsing."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately, compared, turns

SYSTEMS = "arc-hybrid", "arc-eager", "swap"


def run(bench: Bench) -> Iterator[Row]:
    treebank = bench.treebank("sv-train")
    train = partial(bench.ours, "train", "--tagger", "none")

    def parse(model: str, *flags: object) -> partial:
        return partial(bench.ours, "parse", model, treebank, "-o", "out", *flags)

    training = [partial(train, treebank, "--system", s, "-o", f"{s}.malt") for s in SYSTEMS]
    parsing = [parse(f"{system}.malt") for system in SYSTEMS]
    for work, programs in ("Training on Swedish", training), ("Parsing `sv-train`", parsing):
        hybrid, *others = turns(*programs)
        for system, runs in zip(SYSTEMS[1:], others):
            yield compared(f"{work} with {system}", "arc-hybrid", runs, hybrid)

    work = "Parsing `sv-train` with `--beam 8`"
    yield alternately(work, "greedy", parse("arc-hybrid.malt", "--beam", 8), parsing[0])
    train(bench.treebank("da-dev"), "-o", "greedy.malt")
    train(bench.treebank("da-dev"), "-o", "beam.malt", "--beam", 8)
    work = "The same, with a Danish model trained with `--beam 8`"
    yield alternately(work, "one trained greedily", parse("beam.malt"), parse("greedy.malt"))
