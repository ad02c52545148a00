"""Reads the options of k-NN, in TiMBL's syntax. An option that we do not support is an error."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from malt_ref.learners.options import number, read_flags, whole
from malt_ref.support.errors import MaltError, unknown

PAPERS = "-m M -k 5 -w 0 -d ID -L 3"  # as in Nivre and Scholz (2004), who name no weighting

IGNORE = "I"
ALGORITHMS = {"0": "IB1", "1": "IGTREE", "IG": "IGTREE"}
WEIGHTINGS = {"0": "NW", "1": "GR", "2": "IG", "3": "X2", "4": "SV"}
METRICS = ("O", "M", "J")
DECAYS = ("Z", "ID", "IL", "ED")


class Options(NamedTuple):
    """The options of a memory-based learner. The defaults are TiMBL's."""

    algorithm: str = "IB1"  # -a
    metric: str = "O"  # -m
    exceptions: tuple[tuple[str, int, int], ...] = ()  # -m: (metric, first feature, last feature)
    threshold: int = 1  # -L: rarer values are compared by overlap
    weighting: str = "GR"  # -w
    k: int = 1  # -k
    decay: str = "Z"  # -d
    alpha: float = 1.0  # -d ED:α:β
    beta: float = 1.0
    exact: bool = False  # +x

    def metrics(self, features: int) -> list[str]:
        """Return the letter of each feature's metric, given the number of features.

        >>> read_options("-m M:O1,4:I2-3").metrics(5)
        ['O', 'I', 'I', 'O', 'M']
        """
        chosen: dict[int, str] = {}
        for metric, first, last in self.exceptions:
            if last > features:
                raise MaltError(
                    f"the knn option -m names feature {last}, but the last feature is {features}; "
                    "use a lower number"
                )
            for feature in range(first - 1, last):
                if chosen.setdefault(feature, metric) != metric:
                    raise MaltError(
                        f"the knn option -m gives feature {feature + 1} two metrics; choose one"
                    )
        metrics = [chosen.get(feature, self.metric) for feature in range(features)]
        if set(metrics) <= {IGNORE}:
            raise MaltError(
                "knn needs at least one feature; check that the option -m does not ignore them all"
            )
        return metrics


def read_options(text: str, defaults: str = "") -> Options:
    """Parse a string of TiMBL options.

    An option that `text` leaves out is taken from `defaults` (for IB1 only), or else has TiMBL's
    default value.
    """
    given = _flags(text)
    algorithm = _choice("algorithm (-a)", given.get("-a", "0"), ALGORITHMS)
    if algorithm == "IB1":
        given = _flags(defaults) | given
    metric, exceptions = _metric(given.get("-m", "O"))
    decay, alpha, beta = _decay(given.get("-d", "Z"))
    options = Options(
        algorithm=algorithm,
        metric=metric,
        exceptions=exceptions,
        threshold=whole("-L", given.get("-L", "1"), least=1),
        weighting=_choice("weighting (-w)", given.get("-w", "1"), WEIGHTINGS),
        k=whole("-k", given.get("-k", "1"), least=1),
        decay=decay,
        alpha=alpha,
        beta=beta,
        exact=given.get("x") == "+x",
    )
    if algorithm == "IGTREE":
        _refuse_distances(options)
    return options


def _flags(text: str) -> dict[str, str]:
    """Parse TiMBL options into a dictionary from flag to value.

    The switches +x and -x have no value, so the switch itself is stored under the key "x".
    """
    flags = read_flags(text, "knn", ("-a", "-m", "-L", "-w", "-k", "-d"), ("+x", "-x"))
    return dict((flag, value) if value else ("x", flag) for flag, value in flags)


def _choice(what: str, value: str, names: Mapping[str, str]) -> str:
    """Return the name of an option's value, which the user may give by number or by name.

    `names` maps the numbers to the names. `what` describes the option in an error message.
    """
    name = names.get(value.upper(), value.upper())
    if name not in names.values():
        raise unknown(f"knn {what}", value, (f"{key} ({name})" for key, name in names.items()))
    return name


def _metric(text: str) -> tuple[str, tuple[tuple[str, int, int], ...]]:
    """Parse a value of -m, such as `M:O1,4:I2-3`. Return the main metric and the exceptions.

    An exception is (metric, first feature, last feature). Features are counted from 1.
    """
    overall, *parts = text.upper().split(":")
    if overall not in (*METRICS, IGNORE):
        raise unknown("knn metric (-m)", overall, METRICS)
    exceptions = []
    for part in parts:
        metric = part.rstrip("0123456789,-")
        if metric not in (*METRICS, IGNORE):
            raise unknown("knn metric (-m)", metric, (*METRICS, IGNORE))
        for span in part[1:].split(","):
            match = re.fullmatch(r"([1-9]\d{0,8})(?:-(\d{1,9}))?", span)
            if not match or int(match[1]) > int(match[2] or match[1]):
                raise MaltError(
                    f"cannot read {part!r} in the knn option -m; after the metric's letter, give "
                    "feature numbers (from 1) or rising ranges, as in -m M:O1,4:I2-3"
                )
            exceptions.append((metric, int(match[1]), int(match[2] or match[1])))
    return overall, tuple(exceptions)


def _decay(text: str) -> tuple[str, float, float]:
    """Parse a value of -d, and return the kind of vote weighting with its α and β.

    The value is `Z`, `ID`, `IL`, `ED`, `ED:α` or `ED:α:β`. The first colon may be left out.
    """
    decay, *parameters = re.sub(r"^ED(?=[\d.])", "ED:", text.upper()).split(":")
    if decay not in DECAYS or len(parameters) > (2 if decay == "ED" else 0):
        raise unknown("knn vote weighting (-d)", text, ("Z", "ID", "IL", "ED:ALPHA:BETA"))
    alpha, beta = [number("-d ED", value, least=0) for value in (*parameters, "1", "1")][:2]
    return decay, alpha, beta


def _refuse_distances(options: Options) -> None:
    """Raise an error if an option about distances or neighbours is set. IGTree uses neither."""
    metrics = {options.metric, *(metric for metric, _, _ in options.exceptions)}
    unused = {
        "-m": not metrics <= {"O", IGNORE},
        "-L": options.threshold != 1,
        "-k": options.k != 1,
        "-d": options.decay != "Z",
        "+x": options.exact,
    }
    for flag, given in unused.items():
        if given:
            raise MaltError(f"IGTree (-a 1) measures no distances; leave out the option {flag}")
