"""`malt-ref debug`: step through the derivation of one sentence interactively."""

import argparse
import io
import os
import sys

from malt_ref.cli import choices, derivation_arguments
from malt_ref.support import shell
from malt_ref.support.errors import MaltError
from malt_ref.teaching.debugger import Debugger

EXAMPLE = "malt-ref debug sample:economic-news.conllu --system arc-standard"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    derivation_arguments.add_arguments(parser, own_parts=("learner",))
    choices.add_features(parser, "that of --model, or else the one that k-NN uses with the system")


def run(args: argparse.Namespace) -> int:
    if "-" in (args.file, args.model, args.features):
        raise MaltError("debug reads its commands from standard input, so name a file, not -")
    if sys.stdin is None:
        raise MaltError(
            "debug reads its commands from standard input, which is closed; run it in a terminal, "
            "or pipe commands to it"
        )
    derivation_arguments.prepare(args)
    system, model, scheme = derivation_arguments.deriver(args)
    sentence = derivation_arguments.sentence(args)
    debugger = Debugger(
        sentence,
        None if model else system,
        model=model,
        features=choices.features(args),
        lift=scheme,
    )
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(encoding="utf-8", errors="replace")
    if shell.is_old_console():
        os.environ["NO_COLOR"] = "1"
    debugger.interact()
    return 0
