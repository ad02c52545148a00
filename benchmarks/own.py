"""What a user's own feature costs, and what a learner's `rank_batch` saves."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import malt_ref as malt
from benchmarks.harness import PROJECT, Bench, Row, Unavailable, Usage, alternately
from malt_ref.guide import Guide

FEATURES = """
import malt_ref as malt

def depth(c):
    return min(len(c.stack), 4)

features = malt.get_features("arc-hybrid").plus(depth)
"""


def run(bench: Bench) -> Iterator[Row]:
    (bench.work / "more.py").write_text(FEATURES)
    own, peer = ("--features", "more.py:features"), "the default parser"
    train = partial(bench.ours, "train", bench.treebank("sv-train"), "--tagger", "none", "-o")
    yield alternately(
        "Training with a Python feature", peer, partial(train, "own", *own), partial(train, "usual")
    )
    text = bench.treebank("sv-train")
    yield alternately(
        "Parsing `sv-train` with a Python feature",
        peer,
        partial(bench.ours, "parse", "own", text, *own),
        partial(bench.ours, "parse", "usual", text),
    )
    yield scikit_learn()


def scikit_learn() -> Row:
    """Run the recipe in the docs, and parse with its model, in batches and one by one."""
    names: dict[str, Any] = {"malt": malt}
    page = (PROJECT / "docs" / "recipes.md").read_text(encoding="utf-8")
    try:
        exec(re.findall(r"```python\n(from sklearn.*?)```", page, re.DOTALL)[0], names)
    except ImportError as error:
        raise Unavailable(f"the package {error.name} is missing") from None
    model, sentences, trees = names["model"], names["train"], {}
    batched = model.parser

    def parse(parser: Guide) -> Usage:
        model.parser, start = parser, time.process_time()
        trees[parser] = model.parse(sentences)
        return Usage(time.process_time() - start, 0)

    single = Guide(batched.system, batched.features, batched.classifier)
    work, peer = "Parsing the samples with `rank_batch`", "`rank` alone"
    row = alternately(work, peer, partial(parse, batched), partial(parse, single))
    same = trees[batched] == trees[single]
    return row._replace(note="the same trees" if same else "THE TREES DIFFER")
