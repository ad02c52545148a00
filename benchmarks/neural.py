"""The training time and the accuracy of the neural learner, and of the PyTorch recipe.

The rows are made for this Python, and for the one in MALT_REF_TORCH_PYTHON, which has PyTorch.
"""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial

from benchmarks.harness import PROJECT, TURNS, Bench, Row, Unavailable, compared, turns

NEURAL = ("--learner", "neural")
RECIPE = ("--learner", f"{PROJECT / 'docs/recipes/torch_network.py'}:ChenManning")


def run(bench: Bench) -> Iterator[Row]:
    if not (with_torch := os.environ.get("MALT_REF_TORCH_PYTHON")):
        raise Unavailable("PyTorch is missing; set MALT_REF_TORCH_PYTHON to a Python that has it")
    samples = [PROJECT / f"data/samples/en-{part}.conllu" for part in ("train", "test")]
    swedish = [bench.treebank(f"sv-{part}") for part in ("train", "test")]
    for python in dict.fromkeys([sys.executable, with_torch]):
        learners = {"`neural`": NEURAL}
        yield from rows(bench, python, "the samples", samples, learners, TURNS)
        if python == with_torch:
            learners["the PyTorch recipe"] = RECIPE
            learners["the recipe with `dense-stack`"] = (*RECIPE, "--features", "dense-stack")
        yield from rows(bench, python, "Swedish", swedish, learners, 1)


def rows(
    bench: Bench,
    python: str,
    name: str,
    files: Sequence[os.PathLike[str]],
    learners: dict[str, tuple[str, ...]],
    count: int,
) -> Iterator[Row]:
    """Yield a row for each learner, beside the default parser. `files` are to train and test on."""
    version = subprocess.check_output([python, "--version"], text=True).strip().rpartition(".")[0]
    command, (train, test) = partial(bench.run, python, "-m", "malt_ref"), files
    flags = [(), *learners.values()]
    training = [
        partial(command, "train", train, "--tagger", "none", *more, "-o", f"model-{k}")
        for k, more in enumerate(flags)
    ]
    runs, scores = turns(*training, count=count), []
    for k, more in enumerate(flags):
        own_code = RECIPE if more[:2] == RECIPE else ()
        usage = command("parse", f"model-{k}", test, *own_code, "-o", "parsed.conllu")
        scores.append(f"{bench.las(test, 'parsed.conllu'):.1f} (parsed in {usage.seconds:.1f} s)")
    for k, learner in enumerate(learners, 1):
        row = compared(
            f"Training {learner} on {name}, {version}", "the default parser", runs[k], runs[0]
        )
        yield row._replace(note=f"test LAS {scores[k]}; the peer has {scores[0]}")
