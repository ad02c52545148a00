"""Read MaltParser's options from flags and option files, into a dict keyed by short flag.

>>> given = read_flags("-m learn --nivre-allow_root=FALSE -lso -c_0.5".split())
>>> given, resolve(given)["-a"]
({'-m': 'learn', '-nr': 'false', '-lo': '-c_0.5'}, 'nivreeager')
"""

import re
import warnings
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from malt_ref.compat.decisions import Decisions
from malt_ref.features.functions import NULLS
from malt_ref.formats.xml_elements import read_document
from malt_ref.pseudo_projective import COVERED_ROOTS, ORDERS, SCHEMES
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, MaltWarning, unknown

Options = Mapping[str, str]


class Option(NamedTuple):
    """One of MaltParser's options: its long name, its default, and its choices if it has any."""

    name: str  # GROUP-NAME, which is also the long flag
    default: str = ""
    choices: tuple[str, ...] = ()


FORMATS = {"conllx": "conllx", "conllu": "conllu", "malttab": "tab"}  # MaltParser's name: ours
ALGORITHMS = (
    "nivreeager", "nivrestandard", "covproj", "covnonproj", "stackproj", "stackeager", "stacklazy",
    "planar", "2planar",
)  # fmt: skip
MODES = ("learn", "parse", "proj", "deproj", "convert", "info", "unpack")
LEVELS = ("off", "fatal", "error", "warn", "info", "debug")
BOOLEAN = ("true", "false")

# These options apply to one run, and are not saved.
RUN = {
    "-m": Option("config-flowchart", "parse", MODES),
    "-c": Option("config-name"),
    "-w": Option("config-workingdir"),
    "-f": Option("system-option_file"),
    "-i": Option("input-infile"),
    "-o": Option("output-outfile"),
    "-of": Option("output-format", "", tuple(FORMATS)),
    "-nt": Option("nivre-enforce_tree", "false", BOOLEAN),
    "-di": Option("singlemalt-diagnostics", "false", BOOLEAN),
    "-dif": Option("singlemalt-diafile", "stdout"),
    "-v": Option("system-verbosity", "info", LEVELS),
}
# These are saved with a model. They only describe files, so a later run may override them.
FILES = {
    "-if": Option("input-format", "conllx", tuple(FORMATS)),
    "-ic": Option("input-charset", "UTF-8"),
    "-oc": Option("output-charset", "UTF-8"),
}
# These define a model. They are saved with it, and a later run cannot override them.
MODEL = {
    "-a": Option("singlemalt-parsing_algorithm", "nivreeager", ALGORITHMS),
    "-nr": Option("nivre-allow_root", "true", BOOLEAN),
    "-ne": Option("nivre-allow_reduce", "false", BOOLEAN),
    "-cr": Option("covington-allow_root", "true", BOOLEAN),
    "-cs": Option("covington-allow_shift", "false", BOOLEAN),
    "-prh": Option("multiplanar-planar_root_handling", "normal", ("normal", "relaxed")),
    "-pacy": Option("planar-acyclicity", "true", BOOLEAN),
    "-pcov": Option("planar-no_covered_roots", "false", BOOLEAN),
    "-pcon": Option("planar-connectedness", "none", ("none", "reduceonly", "full")),
    "-2pr": Option("2planar-reduceonswitch", "false", BOOLEAN),
    "-grl": Option("graph-root_label", "ROOT"),
    "-F": Option("guide-features"),
    "-nv": Option("singlemalt-null_value", "one", tuple(NULLS)),
    "-l": Option("guide-learner", "liblinear", ("liblinear", "libsvm")),
    "-lo": Option("lib-options"),
    "-gds": Option("guide-decision_settings", "T.TRANS+A.DEPREL"),
    "-d": Option("guide-data_split_column"),
    "-s": Option("guide-data_split_structure"),
    "-T": Option("guide-data_split_threshold", "50"),
    "-pp": Option("pproj-marking_strategy", "none", ("none", *SCHEMES)),
    "-pcr": Option("pproj-covered_root", "none", COVERED_ROOTS),
    "-plo": Option("pproj-lifting_order", "shortest", ORDERS),
}
# These change neither a model nor a parse, so any value is accepted and ignored.
IGNORED = {
    "-cl": Option("config-logging"),
    "-lfi": Option("config-logfile"),
    "-lv": Option("lib-verbosity"),
    "-sm": Option("singlemalt-mode"),
    "-gsl": Option("graph-max_sentence_length"),
    "-gcs": Option("guide-classitem_separator"),
}
# These are not implemented. Only their defaults are accepted, because option files often list them.
UNSUPPORTED = {
    "-u": Option("config-url"),
    "-t": Option("config-type", "singlemalt"),
    "-gm": Option("singlemalt-guide_model", "single"),
    "-up": Option("singlemalt-use_partial_tree", "false"),
    "-fp": Option("singlemalt-propagation"),
    "-ir": Option("input-reader", "tab"),
    "-iro": Option("input-reader_options"),
    "-it": Option("input-iterations", "1"),
    "-ow": Option("output-writer", "tab"),
    "-owo": Option("output-writer_options"),
    "-ghr": Option("graph-head_rules"),
    "-lx": Option("lib-external"),
    "-li": Option("lib-save_instance_files", "false"),
    "-k": Option("guide-kbest", "-1"),
    "-kt": Option("guide-kbest_type", "rank"),
}
SUPPORTED = RUN | FILES | MODEL
OPTIONS = SUPPORTED | IGNORED | UNSUPPORTED
OLDER_NAMES = ("-lso", "-llo", "--libsvm-libsvm_options", "--liblinear-liblinear_options")  # of -lo


def read_flags(arguments: Iterable[str]) -> dict[str, str]:
    """Return the options of a command line, with those of the option file that -f names.

    A flag overrides the same option in the file.
    """
    given: dict[str, str] = {}
    words = iter(arguments)
    for word in words:
        written, equals, joined = word.partition("=")
        flag = flag_of(written)
        value = joined if equals else next(words, None)
        if value is None or value in OPTIONS:
            raise MaltError(f"{written} needs a value; give one after it")
        given |= checked(flag, value)
    return read_file(given["-f"]) | given if "-f" in given else given


def read_file(path: str) -> dict[str, str]:
    """Return the options in one of MaltParser's XML option files."""
    [experiment] = read_document(textio.lines(path), textio.name_of(path)).only("experiment")
    container, *others = experiment.only("optioncontainer")
    if others:
        raise MaltError("only one <optioncontainer> is supported; remove this one", others[0].place)
    given: dict[str, str] = {}
    for group in container.only("optiongroup"):
        for option in group.children and group.only("option"):
            written = f"--{group.attribute('groupname')}-{option.attribute('name')}"
            try:
                given |= checked(flag_of(written), option.attribute("value"))
            except MaltError as error:
                raise MaltError(error.cause, option.place) from None
    return given


def resolve(given: Options, saved: Options | None = None) -> dict[str, str]:
    """Return a value for every option, from the given options, the saved ones and the defaults.

    `saved` comes from the model file. As in MaltParser, an option that was fixed in training, such
    as -a, keeps its saved value, with a warning if the user gave another.
    """
    saved = saved or {}
    fixed = {flag: saved[flag] for flag in MODEL if flag in saved}
    for flag, value in fixed.items():
        if given.get(flag, value) != value and not (
            flag == "-gds" and value.startswith(given[flag])
        ):
            message = (
                f"{flag} {given[flag]} is ignored: the model was made with {flag} {value or 'none'}"
            )
            warnings.warn(message, MaltWarning, stacklevel=2)
    defaults = {flag: option.default for flag, option in SUPPORTED.items()}
    return {**defaults, **saved, **given, **fixed}


def flag_of(written: str) -> str:
    """Return the short flag for any name of an option, such as `-nr` for `--nivre-allow_root`.

    A long flag may leave out its group if no other group has an option with that name.
    """
    if written in OPTIONS or written in OLDER_NAMES:
        return written if written in OPTIONS else "-lo"
    found = {
        flag: f"--{name}"
        for flag, (name, _, _) in OPTIONS.items()
        if written in (f"--{name}", f"--{name.partition('-')[2]}")
    }
    if len(found) > 1:
        raise MaltError(f"{written} is ambiguous; write {' or '.join(found.values())}")
    if not found:
        raise MaltError(f"{written!r} is not an option of MaltParser 1.9; see malt-ref malt -h")
    return next(iter(found))


def checked(flag: str, value: str) -> dict[str, str]:
    """Check an option's value, and return `{flag: value}` with the value in its standard form.

    Return an empty dict if the option has no effect. Raise an error if the value is not supported.
    """
    name, default, choices = OPTIONS[flag]
    if default in BOOLEAN:
        value = value.lower()
    if flag in ("-if", "-of"):  # a format may be named by the file that defines it
        value = re.sub(rf"^(.*[/\\])?({'|'.join(FORMATS)})\.xml$", r"\2", value)
    if flag in UNSUPPORTED and value not in ("", default):
        raise MaltError(f"{flag} {value} (--{name}) is not supported; leave it out")
    if flag not in SUPPORTED or not value or (flag, value) == ("-w", "user.dir"):
        return {}
    own_format = flag in ("-if", "-of") and value.endswith(".xml")  # a Java model's custom format
    if choices and value not in choices and not own_format:
        raise MaltError(f"{flag} {value} is not supported; choose from {', '.join(choices)}")
    if flag == "-gds":
        Decisions.read(value)
    if flag == "-T" and not re.fullmatch("[0-9]{1,9}", value):
        raise MaltError(f"-T needs a whole number from 0 up, not {value!r}")
    if flag in ("-ic", "-oc"):
        try:
            "a".encode(value)
        except (LookupError, ValueError):
            raise unknown(
                f"character set for {flag}", value, ["UTF-8", "ISO-8859-1", "…"]
            ) from None
    return {flag: value}
