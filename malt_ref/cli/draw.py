"""`malt-ref draw`"""

import argparse
import shutil
import sys

from malt_ref.cli import arguments, following
from malt_ref.render.drawing import FORMATS, Picture, draw, format_of
from malt_ref.support.errors import MaltError

EXAMPLE = """\
malt-ref draw --text "The cat sat on the mat." -o cat.svg
malt-ref draw data/samples/economic-news.conllu
malt-ref draw data/samples/economic-news.conllu -o tree.svg
malt-ref draw data/samples/economic-news.conllu --system arc-eager -o steps.html
malt-ref draw parsed.conllu --gold data/samples/en-test.conllu --sentence 3 -o errors.svg"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    following.add_arguments(parser, system="none, so the tree is drawn and not its derivation")
    parser.add_argument(
        "--step",
        type=arguments.natural,
        metavar="N",
        help="draw only the configuration after N moves",
    )
    parser.add_argument(
        "--gold", metavar="GOLD", help="mark what differs from the same sentence of this treebank"
    )
    parser.add_argument(
        "--tree",
        action="store_true",
        help="with --model: draw only its parse, against FILE's tree if there is one",
    )
    arguments.add_output(parser)
    parser.add_argument(
        "--to", choices=FORMATS, help="the format (default: the ending of OUT, or else txt)"
    )
    parser.add_argument(
        "--graphviz", action="store_true", help="let Graphviz make SVG, as it does PNG and PDF"
    )


def run(args: argparse.Namespace) -> int:
    to = args.to or format_of(args.output)
    terminal = args.output == "-" and sys.stdout.isatty()
    if terminal and to in ("png", "pdf"):
        raise MaltError(f"a terminal cannot show {to.upper()}; name a file with -o")
    if args.graphviz and to not in ("svg", "png", "pdf", "dot"):
        raise MaltError(f"Graphviz does not make {to}; leave out --graphviz, or draw SVG")
    following.settle(args, moves=to == "html" or args.step is not None or args.tree)
    picture = _picture(args)
    if terminal:
        print(picture.source(to, shutil.get_terminal_size().columns), end="")
    else:
        picture.save(args.output, to, graphviz=args.graphviz)
    return 0


def _picture(args: argparse.Namespace) -> Picture:
    if args.tree and (not args.model or args.step is not None):
        raise MaltError("--tree draws a model's finished parse; give --model, and no --step")
    sentence = following.sentence(args)
    gold = following.sentence(args, args.gold) if args.gold else None
    if args.tree:
        tree = following.model(args).parse(sentence)
        return draw(tree, gold=gold or sentence, lift=args.pseudo_projective)
    if args.system or args.root or args.model or args.step is not None:
        return draw(following.follower(args).derive(sentence, gold), step=args.step)
    return draw(sentence, gold=gold, lift=args.pseudo_projective)
