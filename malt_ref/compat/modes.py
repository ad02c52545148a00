"""The modes of `malt-ref malt`: one function for each value of -m.

Each takes the options that the user gave, and returns the lines of its report.
"""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import asdict

from malt_ref.compat import files, learnt, lifting, mco, training, translation
from malt_ref.compat.arc_eager_tree import ArcEagerTree
from malt_ref.compat.java_file import is_java
from malt_ref.compat.options import FORMATS, LEVELS, SUPPORTED, Options, resolve
from malt_ref.derivation import Derivation, derive
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.model import Model
from malt_ref.model.storage import archive
from malt_ref.pseudo_projective import Lifter
from malt_ref.render.text import shown
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, MaltWarning, Place
from malt_ref.systems.arc_eager import ArcEager


def run(given: Options) -> list[str]:
    """Run the mode that -m names, and return its report. -v can hide the report and warnings."""
    options = resolve(given)
    level = LEVELS.index(options["-v"])
    files.check_writable(options)
    with warnings.catch_warnings():
        if level < LEVELS.index("warn"):
            warnings.simplefilter("ignore", MaltWarning)
        report = MODES[options["-m"]](given)
    return report if level >= LEVELS.index("info") else []


def learn(given: Options) -> list[str]:
    """Train a model on the input, and save it as NAME.mco."""
    options, path = resolve(given), files.model_path(given)
    atomic.check_writable(path)
    if options["-nt"] == "true":
        message = "-nt true is not saved with a model; give it with -m parse"
        warnings.warn(message, MaltWarning, stacklevel=2)
    model, trees = training.learn(files.sentences(options), options)
    files.save(options, model)
    system = translation.training_system(options)
    _write_moves((derive(tree, system) for tree in trees), model.lifter, options)
    return [*model.report, f"saved the model as {path}"]


def parse(given: Options) -> list[str]:
    """Parse the input file (-i) with the model that -c names, and write the trees."""
    options, path = resolve(given, files.saved(given)), files.model_path(given)
    tree_constraint, own_format = options["-nt"] == "true", None
    model: Model
    if is_java(path):
        enforced = tree_constraint and options["-a"] == "nivreeager"
        model = mco.load(mco.Archive.of(path), enforce_tree=enforced)
    else:
        model, enforced = learnt.restore(archive.load(path), Place(str(path)), plain=False), False
    if tree_constraint and not enforced:
        _enforce_tree(model)
    if isinstance(model, mco.JavaModel) and options["-if"] not in FORMATS:
        options["-if"] = model.format.known or options["-if"]
        own_format = None if model.format.known else model.format
    sentences: Iterable[Sentence] = files.sentences(options, False, own_format)
    if options["-di"] == "true":
        sentences = list(sentences)
        _write_moves(map(model.derive, sentences), model.lifter, options)
    files.write(model.stream(sentences), options, own_format)
    return []


def proj(given: Options) -> list[str]:
    """Write the input with its crossing arcs lifted, and save the options for -m deproj."""
    options = resolve(given)
    atomic.check_writable(files.model_path(given))
    lifter, trees = lifting.lifter(options), files.sentences(options)
    files.write(lifter.lift_for_file(trees) if lifter else trees, options)
    files.save(options)
    return [f"arcs lifted: {lifter.lifted:,}" if lifter else "nothing is lifted without -pp"]


def deproj(given: Options) -> list[str]:
    """Lower the lifted arcs in the input file, and write the trees.

    The pseudo-projective options are those that were saved in the model file that -c names.
    """
    options = resolve(given, files.saved(given))
    options["-if"] = options["-if"].removesuffix(".xml")  # a Java model saves conllx as conllx.xml
    lifter, trees = lifting.lifter(options), files.sentences(options)
    files.write(lifter.lower_from_file(trees) if lifter else trees, options)
    return [f"arcs lowered: {lifter.lowered:,}" if lifter else "nothing is lowered without -pp"]


def convert(given: Options) -> list[str]:
    """Write the input in the output format (-of) and encoding (-oc)."""
    options = resolve(given)
    files.write(files.sentences(options), options)
    return []


def unpack(given: Options) -> list[str]:
    """Extract the files of a Java model into a folder with the model's name."""
    if not is_java(path := files.model_path(given)):
        files.saved(given)  # raises a better error if the model is missing or damaged
        cause = (
            "only a model of the Java MaltParser can be unpacked, and this one was made by "
            "malt-ref; use -m info to see its options"
        )
        raise MaltError(cause, Place(path))
    mco.Archive.of(path).unpack(folder := path.removesuffix(".mco"))
    return [f"unpacked the model into {folder}"]


def info(given: Options) -> list[str]:
    """Print a model's saved options, or for a Java model the report that is stored in it."""
    if is_java(path := files.model_path(given)):
        with atomic.writing("-") as out:
            print(*map(shown, mco.Archive.of(path).info()), sep="\n", file=out)
        return []
    if not (saved := files.saved(given)):
        cause = "this model was made by `malt-ref train`, so it has none of MaltParser's options"
        raise MaltError(
            f"{cause}; use -m info only on a model that was made by -m learn", Place(path)
        )
    with atomic.writing("-") as out:
        for flag, value in saved.items():
            print(f"{SUPPORTED[flag].name:29} {flag:5} {value}".rstrip(), file=out)
    return []


MODES: dict[str, Callable[[Options], list[str]]] = {
    mode.__name__: mode for mode in (learn, parse, proj, deproj, convert, info, unpack)
}


def _enforce_tree(model: Model) -> None:
    """Change an arc-eager model so that it parses with the tree constraint (-nt true).

    Any other model is left unchanged, with a warning.
    """
    guide = model.parser
    if isinstance(guide, Guide) and isinstance(guide.system, ArcEager):
        model.parser = Guide(ArcEagerTree(**asdict(guide.system)), guide.features, guide.classifier)
    else:
        message = (
            "-nt true is ignored: it works only with a model that was trained with -a nivreeager"
        )
        warnings.warn(message, MaltWarning, stacklevel=2)


def _write_moves(
    derivations: Iterable[Derivation], lifter: Lifter | None, options: Options
) -> None:
    """Write one line of moves for each derivation, if `-di true` was given."""
    if options["-di"] == "true":
        with files.diagnostics(options) as out:
            for number, derivation in enumerate(derivations, 1):
                print(files.moves_line(number, derivation, lifter), file=out)
