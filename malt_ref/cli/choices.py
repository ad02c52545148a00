"""The arguments that choose a system, features and a sentence, which several commands share."""

import argparse
import os

from malt_ref.features import Features, get_features, named_models
from malt_ref.pseudo_projective import SCHEMES
from malt_ref.systems import GRAPH_BASED, ROOTS, SYSTEMS


def add_system(parser: argparse.ArgumentParser, default: str) -> None:
    """--system and --root. `default` is for the help; both are None unless given."""
    names = ", ".join([*SYSTEMS, *GRAPH_BASED])
    said = f"{names}, or FILE.py:CLASS to run your own (default: {default})"
    parser.add_argument("--system", metavar="S", help=said)
    parser.add_argument("--root", choices=ROOTS, help="where node 0 starts (default: stack)")


def add_features(parser: argparse.ArgumentParser, default: str) -> None:
    names = ", ".join(named_models())
    parser.add_argument(
        "--features", metavar="NAME|FILE", help=f"a feature file, or {names} (default: {default})"
    )


def features(args: argparse.Namespace) -> Features | None:
    """The value of --features. A file is read at once if it needs --encoding."""
    if args.features and args.encoding and os.path.isfile(args.features):
        return get_features(args.features, args.encoding)
    name: str | None = args.features
    return name


def add_pseudo_projective(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pseudo-projective",
        choices=("none", *SCHEMES),
        help="how to lift crossing arcs; with none, trees that cannot be derived are left out "
        "(default: head, if the system is projective)",
    )
