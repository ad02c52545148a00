"""FILE or --text, --sentence, --system, --root and --model: what to follow, and who moves."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from malt_ref.cli import arguments, choices, typed
from malt_ref.derivation import Derivation, derive
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.pseudo_projective import SCHEMES, Lifter
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, MaltNote, Place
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
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="a treebank, or - for standard input"
    )
    typed.add_arguments(
        parser, "without --heads or --model, a toy model parses it" if model else "its words"
    )
    arguments.add_reading(parser)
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


def settle(args: argparse.Namespace, moves: bool = True) -> None:
    """Words with no tree go to the toy model. A system that is named then derives its parse."""
    typed.require_one_source(args)
    args.loaded = args.toy = None
    if args.text is not None and args.heads is None and not args.model:
        from malt_ref.loading import load
        from malt_ref.model.toy import TOY

        typed.words(args)  # a fault in them should not wait for the training
        said = f"{TOY} is a toy, trained on a few hundred English sentences; --model names another"
        warnings.warn(said, MaltNote, stacklevel=2)
        if moves and not (args.system or args.root or args.pseudo_projective):
            args.model = TOY
        else:
            args.toy = load(TOY)


def sentence(args: argparse.Namespace, path: str | None = None) -> Sentence:
    """The sentence that --sentence names, or else the first; of the input, or of another path."""
    wanted, count, path = args.sentence or 1, 0, path or args.file
    for count, found in enumerate(rest := sentences(args, path), 1):
        if count == wanted:
            if path is None and not args.sentence and next(rest, None):
                said = "the text has several sentences, and this is the first; try --sentence 2"
                warnings.warn(said, MaltNote, stacklevel=2)
            return found
    remedy = f"choose --sentence from 1 to {count}" if count else "give a file that has some"
    said = f"there is no sentence {wanted}: the {'file' if path else 'text'} has {count or 'none'}"
    raise MaltError(f"{said}; {remedy}", Place(textio.name_of(path)) if path else None)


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
    from malt_ref.loading import load

    own = None if isinstance(args.system, str) else args.system
    loaded: Model = args.loaded or load(args.model, system=own)
    args.loaded = loaded
    if args.tag_column:
        loaded.columns = loaded.columns._replace(tag_column=args.tag_column)
    system = getattr(loaded.parser, "system", None)
    for option, asked, trained in (
        (
            "--system",
            None if own else args.system,
            system.name if system else loaded.settings["system"],
        ),
        ("--root", args.root, system and system.root),
        ("--pseudo-projective", args.pseudo_projective, loaded.lifter and loaded.lifter.scheme),
    ):
        if asked not in (None, trained):
            said = f"this model was trained with {option} {trained or 'none'}, not {asked}"
            place = Place(textio.name_of(args.model))
            raise MaltError(f"{said}; leave {option} out, or train another", place)
    return loaded


def sentences(args: argparse.Namespace, path: str | None) -> Iterator[Sentence]:
    parser = model(args) if args.model else args.toy
    if path is not None and not parser:
        return arguments.sentences(args, path)
    own = typed.words(args) if path is None else None
    found = iter([own]) if own else typed.sentences(args, parser, path)
    return args.toy.stream(found) if args.toy and path is None else found
