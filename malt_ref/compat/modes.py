"""What each value of -m does. A mode takes the options that were given, and returns its report."""

import warnings
from collections.abc import Callable, Iterable

from malt_ref.compat import files, translation
from malt_ref.compat.options import LEVELS, SUPPORTED, Options, resolve
from malt_ref.derivation import Derivation, derive
from malt_ref.graph import Sentence
from malt_ref.model import load
from malt_ref.pseudo_projective import Lifter
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, MaltWarning, Place


def run(given: Options) -> list[str]:
    """Do what the options ask. Warnings and the report are kept back if -v says so."""
    options = resolve(given)
    level = LEVELS.index(options["-v"])
    files.check_writable(options)
    with warnings.catch_warnings():
        if level < LEVELS.index("warn"):
            warnings.simplefilter("ignore", MaltWarning)
        report = MODES[options["-m"]](given)
    return report if level >= LEVELS.index("info") else []


def learn(given: Options) -> list[str]:
    options, path = resolve(given), files.model_path(given)
    atomic.check_writable(path)
    if options["-nt"] == "true":
        said = "-nt true is not saved with a model; give it with -m parse"
        warnings.warn(said, MaltWarning, stacklevel=2)
    model, trees = translation.learn(files.sentences(options), options)
    files.save(options, model)
    system = translation.system(options)
    _write_moves((derive(tree, system) for tree in trees), model.lifter, options)
    return [*model.report, f"saved the model as {path}"]


def parse(given: Options) -> list[str]:
    options = resolve(given, files.saved(given))
    model = load(files.model_path(given))
    if options["-nt"] == "true":
        translation.enforce_tree(model)
    sentences: Iterable[Sentence] = files.sentences(options, arcs=False)
    if options["-di"] == "true":
        sentences = list(sentences)
        _write_moves(map(model.derive, sentences), model.lifter, options)
    files.write(model.stream(sentences), options)
    return []


def proj(given: Options) -> list[str]:
    options = resolve(given)
    atomic.check_writable(files.model_path(given))
    lifter, trees = translation.lifter(options), files.sentences(options)
    files.write(lifter.lift_for_file(trees) if lifter else trees, options)
    files.save(options)
    return [f"arcs lifted: {lifter.lifted:,}" if lifter else "nothing is lifted without -pp"]


def deproj(given: Options) -> list[str]:
    options = resolve(given, files.saved(given))
    lifter, trees = translation.lifter(options), files.sentences(options)
    files.write(lifter.lower_from_file(trees) if lifter else trees, options)
    return [f"arcs lowered: {lifter.lowered:,}" if lifter else "nothing is lowered without -pp"]


def convert(given: Options) -> list[str]:
    options = resolve(given)
    files.write(files.sentences(options), options)
    return []


def info(given: Options) -> list[str]:
    if not (saved := files.saved(given)):
        cause = "this model was made by `malt-ref train`, so it has none of MaltParser's options"
        raise MaltError(
            f"{cause}; -m info is for those of -m learn", Place(files.model_path(given))
        )
    with atomic.writing("-") as out:
        for flag, value in saved.items():
            print(f"{SUPPORTED[flag].name:29} {flag:5} {value}".rstrip(), file=out)
    return []


MODES: dict[str, Callable[[Options], list[str]]] = {
    mode.__name__: mode for mode in (learn, parse, proj, deproj, convert, info)
}


def _write_moves(
    derivations: Iterable[Derivation], lifter: Lifter | None, options: Options
) -> None:
    if options["-di"] == "true":
        with files.diagnostics(options) as out:
            for number, derivation in enumerate(derivations, 1):
                print(files.moves_line(number, derivation, lifter), file=out)
