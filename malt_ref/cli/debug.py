"""`malt-ref debug`"""

import argparse
import io
import sys

from malt_ref.cli import choices, following
from malt_ref.pseudo_projective import projectivize
from malt_ref.support.errors import MaltError
from malt_ref.teaching.debugger import Debugger

EXAMPLE = "malt-ref debug sample:economic-news.conllu --system arc-standard"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    following.add_arguments(parser)
    choices.add_features(parser, "the model's, or those that k-NN uses with the system")


def run(args: argparse.Namespace) -> int:
    if "-" in (args.file, args.model, args.features):
        raise MaltError("debug reads its commands from standard input, so name a file, not -")
    if sys.stdin is None:
        raise MaltError("debug reads its commands from standard input, which is closed")
    following.settle(args)
    system, model, scheme = following.follower(args)
    sentence = following.sentence(args)
    debugger = Debugger(
        projectivize(sentence, scheme) if scheme else sentence,
        None if model else system,
        model=model,
        features=choices.features(args),
    )
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(encoding="utf-8", errors="replace")
    debugger.interact()
    return 0
