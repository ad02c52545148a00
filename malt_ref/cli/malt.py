"""`malt-ref malt`: train or parse with the command-line flags of the Java MaltParser."""

import argparse
import sys
from textwrap import fill

from malt_ref.compat.options import SUPPORTED, Option, read_flags
from malt_ref.support import dispatcher
from malt_ref.support.errors import MaltError

OURS = ("--plain", "--fast")  # the flags that MaltParser does not have
EXAMPLE = """\
malt-ref malt -c lab -m learn -i sample:sv.conllu -if conllu -a stacklazy
malt-ref malt -c lab -m parse -i sample:sv.conllu -o lab.conllu"""

HELP = {
    "-m": "what to do: train a model (learn), parse with it (parse), lift crossing arcs (proj), "
    "lower them again (deproj), change a file's format (convert), print a model's options (info), "
    "or extract the files of a Java model (unpack)",
    "-c": "the model's name; its file is NAME.mco",
    "-w": "the folder of the model file (default: the current folder)",
    "-f": "an XML file with more options; a flag overrides the same option in the file",
    "-i": "the file to read (default: standard input)",
    "-o": "the file to write (default: standard output)",
    "-of": "the output's format (default: the input's format)",
    "-nt": "when parsing with nivreeager, continue after the end of the input until all the words "
    "are in one tree",
    "-di": "write the moves for each sentence to the file of -dif",
    "-dif": "where -di true writes the moves: a file, stdout or stderr",
    "-v": "which messages to print: warn hides the report, and error, fatal and off also hide the "
    "warnings",
    "-if": "the input's format; the part of speech is column 5 in conllx and column 4 in conllu",
    "-ic": "the input's character encoding",
    "-oc": "the output's character encoding",
    "-a": "the transition system",
    "-nr": "for nivreeager and nivrestandard: start with the artificial root node on the stack",
    "-ne": "for nivreeager: allow the reduce move for a word that has no head",
    "-cr": "for covproj and covnonproj: start with the artificial root node on the stack",
    "-cs": "for covproj and covnonproj: allow the shift move",
    "-prh": "for planar and 2planar: normal starts with the artificial root node on the stack, "
    "and relaxed parses without it",
    "-pacy": "for planar and 2planar: forbid an arc that would make a cycle",
    "-pcov": "for planar and 2planar: forbid the reduce move for a word that has no head, so that "
    "no arc passes above a root",
    "-pcon": "for planar: reduceonly allows the reduce move only for a word that is connected to "
    "a word beside it; full also requires the last word to be connected to the first",
    "-2pr": "for 2planar: make a reduce move after each switch between the two stacks",
    "-grl": "the label for a word that the parser leaves without a head",
    "-F": "the feature model: an XML or .par file, or a value of -a for that system's built-in "
    "feature model (default: the built-in one for -a)",
    "-nv": "the value of a feature that has nothing to read: one uses a single null value; "
    "rootnode adds another for the root node; novalue adds a third for a word with no label yet; "
    "none leaves the feature out",
    "-l": "the learner: a linear SVM (liblinear), or an SVM with a kernel (libsvm)",
    "-lo": "options for the learner, with _ in place of each space, such as -c_0.5",
    "-gds": "how a move is chosen: with +, one classifier chooses the kind of move (T.TRANS) and "
    "its label (A.DEPREL) together; with a comma, a second classifier chooses the label; with ; "
    "or #, left arcs and right arcs each have a classifier for the label",
    "-d": "train one classifier for each value of this column, such as POSTAG; needs -s",
    "-s": "the word whose column -d reads, such as Input[0]",
    "-T": "with -d and -s: the values that have at most this many training instances share one "
    "classifier",
    "-pp": "lift crossing arcs, and record the lifts in the labels by this scheme (see `malt-ref "
    "projectivize --help`)",
    "-pcr": "what to do with a root word that lies under another arc: lift that arc (none), leave "
    "it (ignore), or attach the word to the left end, right end or head of that arc",
    "-plo": "which non-projective arc to lift first: the shortest, or the deepest in the tree",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    listing = [_described(flag, option) for flag, option in SUPPORTED.items()]
    parser.add_argument_group("MaltParser's flags, each followed by a value", "\n".join(listing))
    parser.add_argument_group(
        "flags that MaltParser does not have",
        "--plain  run the plain version of the code, which is easy to read but slow\n"
        "--fast   run the fast version even if you have edited the plain version",
    )
    parser.add_argument("words", nargs="*", help=argparse.SUPPRESS)
    parser.set_defaults(print_help=parser.print_help)
    parser.usage = "malt-ref malt -c NAME -m MODE -i INPUT [FLAG VALUE ...] [--plain | --fast]"
    # argparse would read -cl as -c l, and would refuse the value in -lo -s_4. So we tell it that
    # nothing is a flag, and `read_flags` reads the words instead.
    parser.prefix_chars = ""


def run(args: argparse.Namespace) -> int:
    if not args.words or {"-h", "--help"} & set(args.words):
        args.print_help()
        return 0
    from malt_ref.compat import modes

    codes = {word[2:] for word in args.words if word in OURS}
    if len(codes) > 1:
        raise MaltError("--plain and --fast cannot be used together; leave one out")
    with dispatcher.requesting(next(iter(codes), None)):
        report = modes.run(read_flags(word for word in args.words if word not in OURS))
    for line in report:
        print(line, file=sys.stderr)
    return 0


def _described(flag: str, option: Option) -> str:
    """Return the help for one flag: its short and long name, meaning, choices and default."""
    default = f" (default: {option.default})" if option.default else ""
    choices = f" {{{','.join(option.choices)}}}" if option.choices else ""
    indent = " " * 6
    text = fill(HELP[flag] + default, 77, initial_indent=indent, subsequent_indent=indent)
    return f"{flag}, --{option.name}{choices}\n{text}"
