"""Read and write the files of `malt-ref malt`: the input, the output, the moves and NAME.mco."""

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
from malt_ref.support import atomic, overwrites
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.systems.covington_projective import CovingtonProjective

TRUTH = {True: "#true#", False: "#false#"}


def sentences(
    options: Options, arcs: bool = True, own: DataFormat | None = None
) -> Iterator[Sentence]:
    """Return the sentences of the input file (-i), read in the format of -if.

    The format alone decides which column is the part of speech. `own` is a Java model's custom data
    format, if it has one. If `arcs` is false, invalid heads are not an error.
    """
    if not options["-i"] and sys.stdin and sys.stdin.isatty():
        raise MaltError("there is no input; name a file with -i")
    encoding = None if options["-ic"] == "UTF-8" else options["-ic"]
    if own:
        return own.sentences(options["-i"] or "-", encoding, arcs)
    return _read(options["-i"] or "-", _supported_format("-if", options["-if"]), encoding, arcs)


def _supported_format(flag: str, format: str) -> str:
    """Return `format` if it is conllx, conllu or malttab. Otherwise raise an error about `flag`."""
    if format not in FORMATS:
        raise MaltError(f"{flag} {format} is not supported; choose from {', '.join(FORMATS)}")
    return format


def _read(path: str, format: str, encoding: str | None, arcs: bool) -> Iterator[Sentence]:
    """Yield the sentences of a file. An error about a line also says which format was used.

    The format may be the default or come from the model, so the user may not know it.
    """
    try:
        found = formats.opened(path, FORMATS[format], encoding)
        yield from found.sentences("upos" if format == "conllu" else "xpos", arcs=arcs)
    except MaltError as error:
        if not (error.place and error.place.line):
            raise
        cause = error.cause.replace("--encoding", "-ic")
        raise MaltError(f"{cause} (the file is read as -if {format})", error.place) from None


def write(trees: Iterable[Sentence], options: Options, own: DataFormat | None = None) -> None:
    """Write the trees to the output file (-o), in the format of -of and the encoding of -oc.

    `own` is a Java model's custom data format, if it has one.
    """
    destination, name = options["-o"] or "-", options["-of"] or options["-if"]
    if own and name not in FORMATS:
        text = "".join(own.texts(trees))
    elif options["-oc"] == "UTF-8":
        return formats.write(trees, destination, FORMATS[_supported_format("-of", name)])
    else:
        text = formats.to_text(trees, FORMATS[_supported_format("-of", name)])
    try:
        data = text.encode(options["-oc"])
    except UnicodeEncodeError as error:
        cause = (
            f"the output encoding {options['-oc']} has no character "
            f"{error.object[error.start]!r}; write with -oc UTF-8"
        )
        raise MaltError(cause) from None
    with atomic.writing_bytes(destination, overwrites.WRITE_TREES) as file:
        file.write(data)


def diagnostics(options: Options) -> AbstractContextManager[TextIO]:
    """Open the file or stream (-dif) to which `-di true` writes the moves."""
    if options["-dif"] == "stderr":
        return nullcontext(sys.stderr)
    return atomic.writing("-" if options["-dif"] == "stdout" else options["-dif"])


def check_writable(options: Options) -> None:
    """Raise an error if the output file or the file for the moves cannot be written."""
    atomic.check_writable(options["-o"] or "-", overwrites.WRITE_TREES)
    if options["-di"] == "true" and options["-dif"] not in ("stdout", "stderr"):
        atomic.check_writable(options["-dif"])


def model_path(options: Options) -> str:
    """Return the path of the model file: NAME.mco for `-c NAME`, in the folder of -w."""
    if not options.get("-c"):
        raise MaltError("name the model with -c NAME; its file is NAME.mco")
    return os.path.join(options.get("-w", ""), options["-c"].removesuffix(".mco") + ".mco")


def save(options: Options, model: Model | None = None) -> None:
    """Save the model and its options as NAME.mco. After -m proj there are only the options."""
    kept = {flag: options[flag] for flag in MODEL | FILES}
    if model is None:
        archive.save(
            model_path(options), {"pipeline": {"settings": {archive.COMPAT_OPTIONS: kept}}}
        )
    else:
        model.settings[archive.COMPAT_OPTIONS] = kept
        model.save(model_path(options))


def saved(given: Options) -> Options:
    """Return the options that are saved in NAME.mco. A model from `malt-ref train` has none."""
    path = model_path(given)
    if is_java(path):
        return Archive.of(path).options()
    parts = archive.load(path)
    if "parser" not in parts and given.get("-m", "parse") == "parse":
        raise MaltError(
            "this file was made by -m proj, so it holds no parser; train a model with -m learn",
            Place(path),
        )
    try:
        kept = parts["pipeline"]["settings"].get(archive.COMPAT_OPTIONS, {})
        if all(_is_valid(flag, value) for flag, value in kept.items()):
            return dict(kept)
    except (LookupError, TypeError, AttributeError):
        pass
    raise MaltError("this model is damaged; copy it again, or train it again", Place(path))


def _is_valid(flag: str, value: object) -> bool:
    """Return whether a value that was read from a model file is valid for this flag."""
    return isinstance(value, str) and value in ((MODEL | FILES)[flag].choices or [value])


def moves_line(number: int, derivation: Derivation, lifter: Lifter | None) -> str:
    """Return the line that `-di true` writes: the sentence's number, and then its moves.

    A star comes before a move that was forced, such as SH when the stack is empty. With a Covington
    system that SH is left out, because MaltParser starts at the second word.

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
    """Split a label into MaltParser's fields: the plain label, then the pseudo-projective ones.

    The later fields say, for example, whether the arc was lifted. `lifter` decides which of them
    there are.
    """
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
