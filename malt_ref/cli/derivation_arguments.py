"""The arguments that `derive`, `draw`, `debug` and `check` share.

They choose a sentence (FILE or --text, and --sentence), a transition system (--system and --root),
and whether the oracle or a model (--model) chooses the moves.
"""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from malt_ref.cli import arguments, choices, typed
from malt_ref.derivation import Derivation, derive
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.pseudo_projective import SCHEMES
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, MaltNote, Place
from malt_ref.systems import TransitionSystem, get_system
from malt_ref.wellformed import require_tree

if TYPE_CHECKING:
    from malt_ref.model import Model


class Deriver(NamedTuple):
    """Makes derivations in a transition system. A model chooses the moves, or else the oracle."""

    system: TransitionSystem
    model: Model | None = None
    lift: str | None = None  # the pseudo-projective scheme that lifts a tree for the oracle

    def derive(self, sentence: Sentence, gold: Sentence | None = None) -> Derivation:
        """Return the derivation of a sentence.

        If `gold` is given, the derivation is compared with that tree instead of the sentence's own.
        `gold` is lifted with the same pseudo-projective scheme as the derivation.
        """
        if self.model:
            made = self.model.derive(sentence)
        else:
            made = derive(sentence, self.system, lift=self.lift)
        if gold is None:
            return made
        require_tree(gold)
        return made.with_gold(gold)


def add_arguments(
    parser: argparse.ArgumentParser,
    *,
    sentence: str = "1",
    system: str = "arc-eager",
    model: bool = True,
    own_parts: tuple[str, ...] = ("features", "learner"),
) -> None:
    """Add the arguments that choose the sentence, the transition system and the model.

    `sentence` and `system` are the defaults that the help shows for --sentence and --system. If
    `model` is false, the command gets no --model flag. Otherwise it also gets a flag for each of
    the `own_parts` that the model may need.
    """
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="the treebank file to read, or - for standard input"
    )
    typed.add_arguments(
        parser,
        "the sentence; without --heads or --model, a small built-in English model parses it"
        if model
        else "the words of the sentence, separated by spaces",
    )
    arguments.add_reading(parser)
    parser.add_argument(
        "--sentence",
        type=arguments.positive,
        metavar="K",
        help=f"use sentence number K of the input, counted from 1 (default: {sentence})",
    )
    choices.add_system(parser, system)
    parser.add_argument(
        "--pseudo-projective",
        choices=SCHEMES,
        metavar="SCHEME",
        help="first make the tree projective by lifting its crossing arcs, and record the lifts "
        f"in the labels by this scheme: {', '.join(SCHEMES)}",
    )
    arguments.add_code(parser)
    if model:
        parser.add_argument(
            "--model",
            metavar="MODEL",
            help="let this trained model choose the moves (default: the oracle chooses the "
            "correct moves for the given tree)",
        )
        choices.add_for_model(parser, *own_parts)
        parser.set_defaults(only_with_model=(*own_parts, "beam", "member"))
    else:
        parser.set_defaults(model=None, only_with_model=())


def prepare(args: argparse.Namespace, moves: bool = True) -> None:
    """Check that there is exactly one input, and choose the toy model if --text needs a parser.

    --text needs a parser if neither --heads nor --model is given. The toy model then chooses the
    moves. But if `moves` is false, or --system, --root or --pseudo-projective is given, the toy
    model only supplies the tree, and is stored in `args.toy`.

    Call this before the other functions of this module that read `args`.
    """
    typed.require_one_source(args)
    for flag in args.only_with_model:
        if getattr(args, flag) is not None and not args.model:
            raise MaltError(f"--{flag} is for a trained model; give --model too, or leave it out")
    args.loaded = args.toy = None
    if args.text is not None and args.heads is None and not args.model:
        from malt_ref.loading import load
        from malt_ref.model.toy import TOY

        typed.words(args)  # report an error in --tags or --labels before the toy is trained
        message = (
            f"using the toy model {TOY}, which was trained on only a few hundred English "
            "sentences; choose another with --model"
        )
        warnings.warn(message, MaltNote, stacklevel=2)
        if moves and not (args.system or args.root or args.pseudo_projective):
            args.model = TOY
        else:
            args.toy = load(TOY)


def sentence(args: argparse.Namespace, path: str | None = None) -> Sentence:
    """Return the sentence that --sentence chooses, or else the first one.

    It is read from `path` if that is given, and otherwise from FILE or --text.
    """
    wanted, count, path = args.sentence or 1, 0, path or args.file
    for count, found in enumerate(rest := sentences(args, path), 1):
        if count == wanted:
            if path is None and not args.sentence and next(rest, None):
                message = (
                    "the text has several sentences, and only the first is used; choose another "
                    "with --sentence, such as --sentence 2"
                )
                warnings.warn(message, MaltNote, stacklevel=2)
            return found
    raise no_sentence(wanted, count, path, f"choose --sentence from 1 to {count}")


def no_sentence(wanted: int, count: int, path: str | None, remedy: str) -> MaltError:
    """Return the error for a file, or for --text, that has only `count` sentences."""
    cause = f"there is no sentence {wanted}: the {'file' if path else 'text'} has {count or 'none'}"
    remedy = remedy if count else "give a file that has sentences"
    return MaltError(f"{cause}; {remedy}", Place(textio.name_of(path)) if path else None)


def deriver(args: argparse.Namespace) -> Deriver:
    """Return the `Deriver` for the flags: the model of --model, or else the oracle of --system."""
    if not args.model:
        system = get_system(args.system or "arc-eager", args.root)
        return Deriver(system, lift=args.pseudo_projective)
    trained = model(args)
    if trained.members:
        cause = "this model is a blend, and each of its parsers makes different moves"
        place = Place(textio.name_of(args.model))
        raise MaltError(f"{cause}; {choices.member_choices(trained)}", place)
    if trained.backwards:
        message = "this parser reads backwards, so the words are shown from the last to the first"
        warnings.warn(message, MaltNote, stacklevel=2)
    if not isinstance(trained.parser, Guide):
        message = f"this model is graph-based ({trained.settings['system']}), so it makes no moves"
        remedy = (
            "use a transition-based model, or see this model's parse with `malt-ref draw --tree`"
        )
        raise MaltError(f"{message}; {remedy}", Place(textio.name_of(args.model)))
    return Deriver(trained.parser.system, trained)


def model(args: argparse.Namespace) -> Model:
    """Return the model that --model names. It is loaded only once.

    Raise an error if --system, --root or --pseudo-projective differs from how it was trained.
    """
    own = None if isinstance(args.system, str) else args.system
    loaded: Model = args.loaded or _load(args, own)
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
            message = f"this model was trained with {option} {trained or 'none'}, not {asked}"
            place = Place(textio.name_of(args.model))
            raise MaltError(f"{message}; leave {option} out, or train another model", place)
    return loaded


def _load(args: argparse.Namespace, system: object) -> Model:
    """Load the model of --model, with the user's own parts, as the other flags change it.

    In `debug`, --features can also choose what is shown. So it is used only if the model needs it.
    """
    from malt_ref.loading import load
    from malt_ref.model.own_parts import NeedsOwnParts

    load_model = partial(load, args.model, system=system, learner=args.learner)
    try:
        loaded = load_model(features=args.features if "features" in args.only_with_model else None)
    except NeedsOwnParts as error:
        if "features" not in error.needed:
            raise
        loaded, args.features = load_model(features=args.features), None
    return choices.chosen_model(loaded, args)


def sentences(args: argparse.Namespace, path: str | None) -> Iterator[Sentence]:
    """Return the sentences of the file at `path`, or those of --text if `path` is None.

    If `prepare` has put the toy model in `args.toy`, that model first parses the sentences of
    --text.
    """
    parser = model(args) if args.model else args.toy
    if path is not None and not parser:
        return arguments.sentences(args, path)
    own = typed.words(args) if path is None else None
    found = iter([own]) if own else typed.sentences(args, parser, path)
    return args.toy.stream(found) if args.toy and path is None else found
