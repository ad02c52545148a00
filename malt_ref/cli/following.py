"""FILE, --sentence, --system, --root and --model: which sentence to follow, and who moves."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from malt_ref.cli import arguments, choices
from malt_ref.derivation import Derivation, derive
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.pseudo_projective import SCHEMES, Lifter
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import TransitionSystem, get_system
from malt_ref.wellformed import require_tree

if TYPE_CHECKING:
    from malt_ref.model import Model


class Follower(NamedTuple):
    """A system, and the model that chooses its moves, or None for the oracle."""

    system: TransitionSystem
    model: Model | None = None
    lift: str | None = None  # the scheme by which the oracle's trees are lifted first

    def derive(self, sentence: Sentence, gold: Sentence | None = None) -> Derivation:
        """`gold` is a tree to compare with in place of the sentence's own. It is lifted alike."""
        if self.model:
            made, lifter = self.model.derive(sentence), self.model.lifter
        else:
            lifter = Lifter(self.lift) if self.lift else None
            made = derive(lifter.lift(sentence) if lifter else sentence, self.system)
        if gold is None:
            return made
        require_tree(gold)
        return replace(made, gold=lifter.lift(gold) if lifter else gold)


def add_arguments(
    parser: argparse.ArgumentParser,
    *,
    sentence: str = "1",
    system: str = "arc-eager",
    model: bool = True,
) -> None:
    """`sentence` and `system` say in the help what happens without those options."""
    arguments.add_treebank(parser)
    parser.add_argument(
        "--sentence",
        type=arguments.positive,
        metavar="K",
        help=f"which sentence, counted from 1 (default: {sentence})",
    )
    choices.add_system(parser, system)
    parser.add_argument(
        "--pseudo-projective",
        choices=SCHEMES,
        metavar="SCHEME",
        help=f"lift the tree's crossing arcs first: {', '.join(SCHEMES)}",
    )
    arguments.add_code(parser)
    if model:
        parser.add_argument("--model", metavar="MODEL", help="follow this model, not the oracle")
    else:
        parser.set_defaults(model=None)


def sentences(args: argparse.Namespace) -> Iterator[Sentence]:
    """The sentence that --sentence names, or else every one."""
    return iter([sentence(args)]) if args.sentence else _read(args, args.file)


def sentence(args: argparse.Namespace, path: str | None = None) -> Sentence:
    """The sentence that --sentence names, or else the first; of FILE, or of another path."""
    wanted, count, path = args.sentence or 1, 0, path or args.file
    for count, found in enumerate(_read(args, path), 1):
        if count == wanted:
            return found
    remedy = f"choose --sentence from 1 to {count}" if count else "give a file that has some"
    said = f"there is no sentence {wanted}: the file has {count or 'none'}; {remedy}"
    raise MaltError(said, Place(textio.name_of(path)))


def follower(args: argparse.Namespace) -> Follower:
    """Who makes the moves. A model brings its own system, which the options must not contradict."""
    if not args.model:
        system = get_system(args.system or "arc-eager", args.root)
        return Follower(system, lift=args.pseudo_projective)
    trained = model(args)
    if not isinstance(trained.parser, Guide):
        said = f"this model is graph-based ({trained.settings['system']}), so it makes no moves"
        remedy = "use a model of a transition system, or `malt-ref draw --tree` to see its parse"
        raise MaltError(f"{said}; {remedy}", Place(textio.name_of(args.model)))
    return Follower(trained.parser.system, trained)


def model(args: argparse.Namespace) -> Model:
    """The model that --model names."""
    from malt_ref.model import load

    loaded = load(args.model)
    if args.tag_column:
        loaded.columns = loaded.columns._replace(tag_column=args.tag_column)
    system = getattr(loaded.parser, "system", None)
    for option, asked, trained in (
        ("--system", args.system, system.name if system else loaded.settings["system"]),
        ("--root", args.root, system and system.root),
        ("--pseudo-projective", args.pseudo_projective, loaded.lifter and loaded.lifter.scheme),
    ):
        if asked not in (None, trained):
            said = f"this model was trained with {option} {trained or 'none'}, not {asked}"
            place = Place(textio.name_of(args.model))
            raise MaltError(f"{said}; leave {option} out, or train another", place)
    return loaded


def _read(args: argparse.Namespace, path: str) -> Iterator[Sentence]:
    if not args.model:
        return arguments.sentences(args, path)
    from malt_ref.formats import text

    return arguments.sentences(args, path, otherwise=text.read)  # a model needs no gold tree
