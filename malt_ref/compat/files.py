"""The files that the options name: the input, the output, the diagnostics and NAME.mco."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import TextIO

from malt_ref import formats
from malt_ref.compat.java_file import is_java
from malt_ref.compat.mco.archive import Archive
from malt_ref.compat.mco.columns import DataFormat
from malt_ref.compat.mco.guide import JavaArcEagerTree
from malt_ref.compat.options import FILES, FORMATS, MODEL, Options
from malt_ref.derivation import Derivation
from malt_ref.graph import Sentence
from malt_ref.model import Model
from malt_ref.model.storage import archive
from malt_ref.pseudo_projective import Lifter, marks
from malt_ref.support import atomic, spared
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.systems.covington_projective import CovingtonProjective

KEY = "maltparser"  # under which a model's settings hold the options

TRUTH = {True: "#true#", False: "#false#"}


def sentences(
    options: Options, arcs: bool = True, own: DataFormat | None = None
) -> Iterator[Sentence]:
    """The input. The format alone says which column is the part of speech.

    `own` is that of a Java model, if it is none of the usual ones.
    """
    if not options["-i"] and sys.stdin and sys.stdin.isatty():
        raise MaltError("there is no input; name a file with -i")
    encoding = None if options["-ic"] == "UTF-8" else options["-ic"]
    if own:
        return own.sentences(options["-i"] or "-", encoding, arcs)
    return _read(options["-i"] or "-", _usual("-if", options["-if"]), encoding, arcs)


def _usual(flag: str, format: str) -> str:
    if format not in FORMATS:
        raise MaltError(f"{flag} {format} is not supported; choose from {', '.join(FORMATS)}")
    return format


def _read(path: str, format: str, encoding: str | None, arcs: bool) -> Iterator[Sentence]:
    """The format is a default, or the model's, so the user may not know that one was chosen."""
    try:
        found = formats.opened(path, FORMATS[format], encoding)
        yield from found.sentences("upos" if format == "conllu" else "xpos", arcs=arcs)
    except MaltError as error:
        if not (error.place and error.place.line):
            raise
        cause = error.cause.replace("--encoding", "-ic")
        raise MaltError(f"{cause} (the file is read as -if {format})", error.place) from None


def write(trees: Iterable[Sentence], options: Options, own: DataFormat | None = None) -> None:
    destination, name = options["-o"] or "-", options["-of"] or options["-if"]
    if own and name not in FORMATS:
        text = "".join(own.texts(trees))
    elif options["-oc"] == "UTF-8":
        return formats.write(trees, destination, FORMATS[_usual("-of", name)])
    else:
        text = formats.to_text(trees, FORMATS[_usual("-of", name)])
    try:
        data = text.encode(options["-oc"])
    except UnicodeEncodeError as error:
        cause = f"{options['-oc']} has no {error.object[error.start]!r}; write with -oc UTF-8"
        raise MaltError(cause) from None
    with atomic.writing_bytes(destination, spared.WRITE_TREES) as file:
        file.write(data)


def diagnostics(options: Options) -> AbstractContextManager[TextIO]:
    """Where the moves go."""
    if options["-dif"] == "stderr":
        return nullcontext(sys.stderr)
    return atomic.writing("-" if options["-dif"] == "stdout" else options["-dif"])


def check_writable(options: Options) -> None:
    atomic.check_writable(options["-o"] or "-", spared.WRITE_TREES)
    if options["-di"] == "true" and options["-dif"] not in ("stdout", "stderr"):
        atomic.check_writable(options["-dif"])


def model_path(options: Options) -> str:
    if not options.get("-c"):
        raise MaltError("name the model with -c NAME; its file is NAME.mco")
    return os.path.join(options.get("-w", ""), options["-c"].removesuffix(".mco") + ".mco")


def save(options: Options, model: Model | None = None) -> None:
    """Write NAME.mco. After -m proj it holds the options alone, where a model would have them."""
    kept = {flag: options[flag] for flag in MODEL | FILES}
    if model is None:
        archive.save(model_path(options), {"pipeline": {"settings": {KEY: kept}}})
    else:
        model.settings[KEY] = kept
        model.save(model_path(options))


def saved(given: Options) -> Options:
    """The options in NAME.mco. A model from `malt-ref train` has none."""
    path = model_path(given)
    if is_java(path):
        return Archive.of(path).options()
    parts = archive.load(path)
    if "parser" not in parts and given.get("-m", "parse") == "parse":
        raise MaltError("this was made by -m proj and cannot parse; use -m learn", Place(path))
    try:
        kept = parts["pipeline"]["settings"].get(KEY, {})
        if all(_is_possible(flag, value) for flag, value in kept.items()):
            return dict(kept)
    except (LookupError, TypeError, AttributeError):
        pass
    raise MaltError("this model is damaged; copy it again, or train it again", Place(path))


def _is_possible(flag: str, value: object) -> bool:
    return isinstance(value, str) and value in ((MODEL | FILES)[flag].choices or [value])


def moves_line(number: int, derivation: Derivation, lifter: Lifter | None) -> str:
    """The moves of a derivation as `-di true` writes them, after the sentence's number.

    Without a root node, our systems make moves that MaltParser's do not choose. Its Nivre parsers
    make them too, and star them; its Covington parsers start at the second word, and so do not.

    >>> from malt_ref import Word, derive
    >>> words = [Word("Go", head=0, label="root"), Word("on", head=1, label="prt")]
    >>> moves_line(1, derive(Sentence(words), "arc-eager", root="none"), Lifter("head"))
    '1 * SH RA+prt+#false#'
    """
    system, written = derivation.system, [str(number)]
    for c, move, _ in derivation:
        if not c.stack and isinstance(system, CovingtonProjective):
            continue
        forced = isinstance(system, JavaArcEagerTree) and system.is_forced(c)
        if forced or not c.stack or (not c.buffer and isinstance(system, ArcEager)):
            written.append("*")
        written.append("+".join([move.kind, *_fields(move.label, lifter)]))
    return " ".join(written)


def _fields(label: str | None, lifter: Lifter | None) -> list[str]:
    """The label, and then a field for each kind of mark that is in use."""
    if label is None or lifter is None:
        return [label] if label else []
    mark = marks.parse(label)
    fields = [mark.label]
    if lifter.scheme != "baseline":
        fields.append(mark.head_label or TRUTH[mark.lifted])
    if "path" in lifter.scheme:
        fields.append(TRUTH[mark.on_path])
    if lifter.covered_roots != "none":
        fields.append(TRUTH[mark.covered_root])
    return fields
