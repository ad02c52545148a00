"""`malt-ref demo`: train a parser on the samples, show one derivation, and print the scores."""

import argparse
import sys

from malt_ref import formats
from malt_ref.cli import arguments
from malt_ref.evaluation import evaluate
from malt_ref.learners import NAMES
from malt_ref.model import train
from malt_ref.render.evidence.neighbours import closest_vote
from malt_ref.render.output.terminal import arcs_text
from malt_ref.render.tables import table_text
from malt_ref.support import shell
from malt_ref.support.resources import sample

EXAMPLE = "malt-ref demo\nmalt-ref demo --quick svm"

MOVES = """\
SH shifts the next word from the buffer to the stack, and RE pops the stack. LA and RA build an arc
between the top of the stack and the next word, pointing left or right."""
VOTES = """\
w is a word and p its tag; stack[0] is the top of the stack, and input[0] the next word.
The distance is a sum over all the features of the feature model phi5. Only four are shown here.
"""
SCORES = "UAS is the percentage of words with the right head; for LAS, the label must be right too."
NEXT = """
Try next:
  {command} debug sample:economic-news.conllu
      Step through a parse, and make the moves yourself.
  {command} demo --quick
      Get a score in seconds. Then edit `distance` in malt_ref/learners/knn/ib1.py, and compare.
  tutorials/minimalt.py is a whole parser in one file. The course starts at tutorials/README.md."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--quick",
        nargs="?",
        const="knn",
        choices=NAMES,
        help="train and test this learner (default: knn) on only a few sentences, and print only "
        "the scores; use this to try out a change to the code",
    )
    arguments.add_code(parser)


def run(args: argparse.Namespace) -> int:
    treebank, unseen = (formats.read(sample(f"en-{part}.conllu")) for part in ("train", "test"))
    if args.quick:
        treebank, unseen = treebank[::20], unseen[::8]
    model = train(treebank, learner=args.quick or "knn")
    parts = "{system}, the features {features} and the learner {learner}".format(**model.settings)
    print(f"Trained on {len(treebank)} model-labelled sentences: {parts}.", flush=True)
    if model.slow and not args.quick:
        print(
            "The plain version of k-NN will take many minutes; `demo --quick` takes seconds.",
            file=sys.stderr,
        )
    trees = model.parse(unseen)
    right = [tree for tree, gold in zip(trees, unseen) if tree.graph == gold.graph]
    if right and not args.quick:
        derivation = model.derive(min(right, key=lambda tree: abs(len(tree) - 7)))
        print(f"\nAn unseen sentence that it gets right: {derivation}")
        print("", MOVES, "", arcs_text(derivation.tree), "", sep="\n")
        print(table_text(closest_vote(derivation)), VOTES, sep="\n\n")
    scores = evaluate(unseen, trees)
    summary = f"UAS {scores.uas:.1f}  LAS {scores.las:.1f}; {len(right)} completely right"
    print(f"On {len(unseen)} unseen sentences: {summary}.")
    if not args.quick:
        as_module = sys.argv[0].endswith("__main__.py")
        command = f"{shell.python()} -m malt_ref" if as_module else "malt-ref"
        print(SCORES, NEXT.format(command=command), sep="\n")
    return 0
