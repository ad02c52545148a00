"""`malt-ref draw`: draw a tree, a derivation or one configuration."""

import argparse
import shutil
import sys
import warnings
from functools import partial
from itertools import islice

from malt_ref.cli import arguments, derivation_arguments
from malt_ref.derivation import Derivation
from malt_ref.graph import Sentence
from malt_ref.model import Model, assessing
from malt_ref.render.drawing import FORMATS, LAYOUTS, Picture, draw, format_of
from malt_ref.support import atomic, limits, textio
from malt_ref.support.direction import DIRECTIONS
from malt_ref.support.errors import MaltError, MaltWarning, Underivable
from malt_ref.support.progress import track

SLIDE_FORMATS = ("pdf", "svg", "png", "beamer")
EXAMPLE = """\
malt-ref draw --text "The cat sat on the mat." -o cat.svg
malt-ref draw sample:economic-news.conllu
malt-ref draw sample:economic-news.conllu -o tree.svg
malt-ref draw sample:economic-news.conllu --system arc-eager -o steps.html
malt-ref draw sample:economic-news.conllu --system arc-eager --to beamer -o slides.tex
malt-ref draw sample:economic-news.conllu --layout lattice --moves "SH LA SH SH" -o all.svg
malt-ref draw parsed.conllu --gold sample:en-test.conllu --sentence 3 -o errors.svg"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    derivation_arguments.add_arguments(
        parser,
        sentence="1, or all for HTML",
        system="none; the tree is drawn, and not the moves that build it",
    )
    parser.add_argument(
        "--step",
        type=_step,
        metavar="N|all",
        help="draw only the parser's configuration (stack, buffer and arcs) after N moves; the "
        "closing step, if there is one, is the step after the last move; all draws every step at "
        "the same size, as the pages of a PDF file or as numbered SVG or PNG files",
    )
    parser.add_argument(
        "--ask",
        action="store_true",
        help="with --step all or --to beamer: add a slide before each move that asks for it",
    )
    parser.add_argument(
        "--gold",
        metavar="GOLD",
        help="a treebank with the correct trees; the picture marks the arcs that differ from the "
        "same sentence in it",
    )
    parser.add_argument(
        "--tree",
        action="store_true",
        help="with --model: draw only the model's finished parse, and mark its errors if FILE has "
        "the correct tree; the arcs show a blend's votes, and a calibrated model's confidence",
    )
    parser.add_argument(
        "--moves",
        metavar="MOVES",
        help='draw these moves, such as "SH LA", instead of the correct moves',
    )
    parser.add_argument(
        "--layout",
        choices=LAYOUTS,
        default="arcs",
        help="arcs draws the arcs above a line of words; top-down draws each head above its "
        "dependents; lattice draws all the sequences of moves that build the tree (default: arcs)",
    )
    parser.add_argument(
        "--direction",
        choices=DIRECTIONS,
        default="auto",
        help="write the words from left to right (ltr) or from right to left (rtl) (default: "
        "auto, the direction of their writing system)",
    )
    arguments.add_output(parser)
    parser.add_argument(
        "--to",
        choices=(*FORMATS, "beamer"),
        help="the picture's format; beamer is a LaTeX slide that shows one step at a time "
        "(default: from the ending of OUT; without -o, txt for --layout arcs and dot for the "
        "other layouts)",
    )
    parser.add_argument(
        "--graphviz",
        action="store_true",
        help="use the Graphviz program to make SVG (it is always used for PNG and PDF)",
    )


def run(args: argparse.Namespace) -> int:
    to = args.to or format_of(args.output)
    if not args.to and args.output == "-" and args.layout != "arcs":
        to = "dot"
    terminal = args.output == "-" and sys.stdout.isatty()
    if terminal and to in ("png", "pdf"):
        raise MaltError(f"a terminal cannot show {to.upper()}; name a file with -o")
    if args.graphviz and to not in ("svg", "png", "pdf", "dot"):
        raise MaltError(f"Graphviz does not make {to}; leave out --graphviz, or draw SVG")
    if args.moves is not None and args.model:
        raise MaltError("--moves and --model both choose the moves; leave one of them out")
    if as_slides := _wants_slides(args, to):
        args.step = 0  # the other flags then act as they do for the picture of one step
    shows_moves = (to == "html" and args.layout == "arcs") or args.step is not None or args.tree
    derivation_arguments.prepare(
        args, moves=shows_moves and args.moves is None and args.layout != "lattice"
    )
    if args.model and args.step is None and args.layout != "lattice":
        args.tree |= bool(derivation_arguments.model(args).members)  # a blend itself has no moves
    _check_tree_flag(args)
    if to == "html" and args.sentence is None and args.step is None and args.moves is None:
        return _draw_all(args)
    sentence = derivation_arguments.sentence(args)
    gold = derivation_arguments.sentence(args, args.gold) if args.gold else None
    if as_slides:
        return _draw_slides(args, _derivation(args, sentence, gold), to)
    picture = _picture(args, sentence, gold)
    if args.output == "-" and to == "txt":
        with atomic.writing("-") as out:
            out.write(picture.source(to, shutil.get_terminal_size().columns))
    else:
        picture.save(args.output, to, graphviz=args.graphviz)
    return 0


def _draw_all(args: argparse.Namespace) -> int:
    """Write a web page with every sentence of the input, up to a limit."""
    from malt_ref.render.gallery import gallery

    limit = limits.PAGE_SENTENCES
    found = list(islice(derivation_arguments.sentences(args, args.file), limit.value + 1))
    sentences, name = found[: limit.value], textio.name_of(args.file or "--text")
    golds: list[Sentence | None] = [None] * len(sentences)
    if args.gold:
        golds = list(islice(derivation_arguments.sentences(args, args.gold), len(sentences)))
    if not sentences or len(golds) < len(sentences):
        path, remedy = args.gold if sentences else args.file, "draw one with --sentence"
        raise derivation_arguments.no_sentence(len(golds) + 1, len(golds), path, remedy)

    def picture(sentence: Sentence, gold: Sentence | None) -> Picture | str:
        try:
            return _picture(args, sentence, gold)
        except Underivable as error:
            if len(sentences) == 1:
                raise
            warnings.warn(str(error), MaltWarning, stacklevel=2)
            return f"Not drawn: {error.cause}."

    pictures = list(track(map(picture, sentences, golds), "drawing", len(sentences)))
    excess = limit.error(None).cause if len(found) > len(sentences) else ""
    only = pictures[0] if len(found) == 1 else ""
    with atomic.writing(args.output) as file:
        file.write(
            only.source("html") if isinstance(only, Picture) else gallery(name, pictures, excess)
        )
    if excess:
        warnings.warn(f"{name}: {excess}", MaltWarning, stacklevel=2)
    return 0


def _check_tree_flag(args: argparse.Namespace) -> None:
    """Raise an error if --tree cannot be used with the other flags."""
    if args.tree and args.layout == "lattice":
        raise MaltError(
            "--layout lattice draws moves, so it cannot be used with --tree; leave out --tree"
        )
    if args.tree and (not args.model or args.step is not None):
        raise MaltError("--tree draws a model's finished parse; give --model, and leave out --step")


def _parsed(model: Model, sentence: Sentence) -> Sentence:
    """Return the model's parse, with the votes and the confidences that the model can give."""
    votes, confidence = bool(model.members), bool(model.calibration)
    if not (votes or confidence):
        return model.parse(sentence)
    return next(assessing.trees(model, [sentence], confidence=confidence, votes=votes))


def _picture(args: argparse.Namespace, sentence: Sentence, gold: Sentence | None) -> Picture:
    """Return the picture that the flags ask for: a tree, a derivation or one configuration."""
    drawn = partial(draw, layout=args.layout, direction=args.direction)
    if args.tree:
        tree = _parsed(derivation_arguments.model(args), sentence)
        return drawn(tree, gold=gold or sentence, lift=args.pseudo_projective)
    if args.moves is not None or args.system or args.root or args.model or args.step is not None:
        return drawn(_derivation(args, sentence, gold), step=args.step)
    return drawn(sentence, gold=gold, lift=args.pseudo_projective)


def _derivation(args: argparse.Namespace, sentence: Sentence, gold: Sentence | None) -> Derivation:
    """Return the derivation to draw: the moves of --moves, or else of the model or the oracle."""
    if args.moves is None:
        return derivation_arguments.deriver(args).derive(sentence, gold)
    from malt_ref.teaching.debugger import Debugger

    system, _, scheme = derivation_arguments.deriver(args)
    return Debugger(gold or sentence, system, lift=scheme).move(args.moves).derivation


def _step(text: str) -> int | str:
    """Convert the value of --step, which is a whole number or "all"."""
    if text != "all" and limits.whole_number(text) is None:
        raise argparse.ArgumentTypeError(f"needs a whole number from 0 up, or all, not {text!r}")
    return text if text == "all" else arguments.natural(text)


def _wants_slides(args: argparse.Namespace, to: str) -> bool:
    """Return whether the flags ask for slides. Raise an error if other flags conflict with that."""
    if args.step != "all" and to != "beamer":
        if args.ask:
            raise MaltError("--ask is for slides; add --step all or --to beamer, or leave it out")
        return False
    if args.step not in (None, "all"):
        raise MaltError("--to beamer shows every step; leave out --step")
    if args.tree or args.layout != "arcs":
        raise MaltError("slides show the moves with the layout arcs; leave out --tree and --layout")
    if to not in SLIDE_FORMATS:
        remedy = "name a .pdf, .svg or .png file with -o, or add --to beamer for LaTeX"
        raise MaltError(f"--step all cannot be written as {to}; {remedy}")
    return True


def _draw_slides(args: argparse.Namespace, derivation: Derivation, to: str) -> int:
    """Write a slide for each step. If they are in several files, print the files' names."""
    from malt_ref.render.slides import save_slides

    rtl = draw(derivation, direction=args.direction).rtl
    options = {"ask": args.ask, "rtl": rtl, "graphviz": args.graphviz}
    first, *others = save_slides(derivation, args.output, to, **options)
    if others:
        print(f"wrote {len(others) + 1} files, from {first} to {others[-1]}", file=sys.stderr)
    return 0
