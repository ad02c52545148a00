"""Flags that several commands share: --system, --root, --features, --learner and others."""

import argparse
import os
from typing import TYPE_CHECKING

from malt_ref.cli import arguments
from malt_ref.features import Features, get_features, named_models
from malt_ref.learners import NAMES
from malt_ref.pseudo_projective import SCHEMES
from malt_ref.support.errors import MaltError
from malt_ref.systems import GRAPH_BASED, ROOTS, SYSTEMS

if TYPE_CHECKING:
    from malt_ref.model import Model

OWN_PARTS = {"system": "FILE.py:CLASS", "features": "FILE.py:NAME", "learner": "FILE.py:CLASS"}


def add_system(parser: argparse.ArgumentParser, default: str) -> None:
    """Add the flags --system and --root. Both are None unless the user gives them.

    `default` is only the text that the help shows as the default system.
    """
    transition_based, graph_based = ", ".join(SYSTEMS), ", ".join(GRAPH_BASED)
    parser.add_argument(
        "--system",
        metavar="S",
        help=f"the parsing algorithm: a transition system ({transition_based}), a graph-based "
        f"algorithm, which makes no moves ({graph_based}), or FILE.py:CLASS for your own "
        f"transition system (default: {default})",
    )
    parser.add_argument(
        "--root",
        choices=ROOTS,
        help="where the artificial root node (node 0) starts: on the stack or at the front of the "
        "buffer; none parses without it (default: stack)",
    )


def add_features(parser: argparse.ArgumentParser, default: str) -> None:
    names = ", ".join(named_models())
    parser.add_argument(
        "--features",
        metavar="NAME|FILE|FILE.py:NAME",
        help="the feature model, which lists the features that the classifier uses: a feature "
        f"file, one of {names}, or FILE.py:NAME for features in Python (default: {default})",
    )


def features(args: argparse.Namespace) -> Features | None:
    """Return the value of --features: a name, a path, a feature model, or None.

    If it is a file and --encoding was given, read the file now and return its feature model.
    """
    if isinstance(args.features, str) and args.encoding and os.path.isfile(args.features):
        return get_features(args.features, args.encoding)
    chosen: Features | None = args.features
    return chosen


def add_learner(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--learner",
        metavar="NAME|FILE.py:CLASS",
        help=f"the learning algorithm: {', '.join(NAMES)}, or FILE.py:CLASS for your own (default: "
        f"{default})",
    )


def add_for_model(parser: argparse.ArgumentParser, *own_parts: str) -> None:
    """Add the flags for running a saved model: --beam, --member, and one for each own part."""
    for part in own_parts:
        parser.add_argument(
            f"--{part}",
            metavar=OWN_PARTS[part],
            help=f"your own {part}, if the model was trained with code of your own",
        )
    parser.add_argument(
        "--beam",
        type=arguments.positive,
        metavar="N",
        help="parse with beam search, which keeps the N best partial parses at each step; this "
        "needs the perceptron, or a learner that gives probabilities, such as maxent (default: "
        "the width that the model was trained with)",
    )
    parser.add_argument(
        "--member",
        type=arguments.positive,
        metavar="K",
        help="if the model is a blend, use only its parser number K, counted from 1",
    )


def chosen_model(model: "Model", args: argparse.Namespace) -> "Model":
    """Return the model, or the member that --member names, with the beam that --beam sets."""
    if args.member:
        if not model.members:
            raise MaltError("this model is a single parser, and not a blend; leave out --member")
        if args.member > len(model.members):
            raise MaltError(f"this blend has no member {args.member}; {member_choices(model)}")
        model = model.members[args.member - 1]
    return model.with_beam(args.beam) if args.beam else model


def member_choices(blend: "Model") -> str:
    """Return the advice that lists a blend's members, each with the flag that chooses it."""
    choices = (
        f"--member {k} ({member.settings['system']}{', backwards' if member.backwards else ''})"
        for k, member in enumerate(blend.members, 1)
    )
    return f"choose one with {', '.join(choices)}"


def add_pseudo_projective(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pseudo-projective",
        choices=("none", *SCHEMES),
        help="lift crossing arcs before training, and record the lifts in the labels by this "
        "scheme (see `malt-ref projectivize --help`); with none, trees that the system cannot "
        "build are skipped (default: head, if the system builds only projective trees)",
    )
