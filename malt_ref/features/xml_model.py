"""Reads MaltParser's XML feature models into the terms of our notation.

    <featuremodels><featuremodel name="mine">
      <feature>OutputColumn(DEPREL, ldep(Stack[0]))</feature>

MaltParser treats brackets and commas only as separators, and each function takes as many arguments
as it needs. We do the same, because a file that MaltParser accepts may be missing a bracket.

>>> print(translate("Merge(InputColumn(POSTAG, Left[0]), OutputColumn(DEPREL, ldep(Right[0])))"))
p(stack[0]) & deprel(lc(input[0]))
"""

import re
import warnings
from collections import deque
from collections.abc import Collection, Iterable, Mapping

from malt_ref.features import maltparser
from malt_ref.features.notation import DEEPEST
from malt_ref.features.terms import AND, Term, term
from malt_ref.formats.xml_elements import Element, read_document
from malt_ref.support.errors import MaltError, MaltWarning, unknown

# MaltParser's names for the data structures, and ours. Each family of algorithms has its own names.
# In the stack algorithms, Input holds only the nodes that were swapped back, not the whole buffer.
NIVRE = {"Stack": "stack", "Input": "input"}
STACK = {"Stack": "stack", "Input": "swapped", "Lookahead": "lookahead"}
COVINGTON = {
    "Left": "stack", "Right": "input", "LeftContext": "context", "RightContext": "rightcontext",
}  # fmt: skip
TWO_PLANAR = {"ActiveStack": "stack", "InactiveStack": "context", "Input": "input"}
ANY = NIVRE | COVINGTON | TWO_PLANAR
MAIN, WHOLE_MOVE = "MAIN", "T.TRANS+A.DEPREL"  # names of submodels

STEPS = {
    "head": "h", "ldep": "lc", "rdep": "rc", "lsib": "ls", "rsib": "rs",
    "pred": "pred", "succ": "succ", "rdep2": "rdep2", "anc": "anc", "panc": "panc",
    "ldesc": "ldesc", "rdesc": "rdesc", "pldesc": "pldesc", "prdesc": "prdesc",
}  # fmt: skip
COLUMNS = {
    "ID": "position", "FORM": "w", "LEMMA": "lemma", "CPOSTAG": "upos", "UPOSTAG": "upos",
    "POSTAG": "p", "XPOSTAG": "xpos", "FEATS": "morph",
    "PHEAD": "deps", "DEPS": "deps", "PDEPREL": "misc", "MISC": "misc",
}  # fmt: skip
FEATURES = (
    "InputColumn", "OutputColumn", "Merge", "Merge3", "Split", "Suffix", "Prefix",
    "Distance", "NumOf", "InputArc", "InputArcDir", "OutputArc", "Exists",
)  # fmt: skip


def is_xml(lines: list[str]) -> bool:
    return "".join(lines).lstrip().startswith("<")


def read(
    lines: Iterable[str], file: str, structures: Mapping[str, str] | None = None
) -> list[Term]:
    """Return the features of an XML feature model, without duplicates.

    If the model has several submodels, use the one with which MaltParser chooses a move and its
    label together, or else the first one.
    """
    found = submodels(lines, file)
    name = next((name for name in found if name.startswith(WHOLE_MOVE)), next(iter(found)))
    if len(found) > 1:
        message = f"{file}: only the submodel {name} is used; the others need `malt-ref malt -gds`"
        warnings.warn(message, MaltWarning, stacklevel=2)
    return terms(found[name], structures)


def submodels(lines: Iterable[str], file: str) -> dict[str, list[Element]]:
    """Map each submodel's name to its <feature> elements, for the first model in the file.

    If the model has no submodels, all its features are under the name MAIN.
    """
    [models] = read_document(lines, file).only("featuremodels")
    first, *others = models.only("featuremodel")
    if others:
        message = f"{others[0].place}: only the first <featuremodel> is used"
        warnings.warn(message, MaltWarning, stacklevel=2)
    divided = any(child.name == "submodel" for child in first.children)
    found: dict[str, list[Element]] = {}
    for part in first.only("submodel") if divided else [first]:
        name = part.attributes.get("name", "").upper() if divided else ""
        found.setdefault(name or MAIN, []).extend(part.only("feature"))
    return found


def terms(elements: list[Element], structures: Mapping[str, str] | None = None) -> list[Term]:
    """Translate MaltParser's <feature> elements into our feature notation, and remove duplicates.

    `structures` maps MaltParser's names for data structures, such as "Stack", to ours. If it is
    None, a feature that uses "Lookahead" shows that the file is for MaltParser's stack algorithms.
    "Input" then means only the nodes that swap moves have put back in the buffer.
    """
    if structures is None:
        structures = STACK if any("Lookahead" in element.text for element in elements) else ANY
    features = []
    for element in elements:
        try:
            features.append(translate(element.text, structures))
        except MaltError as error:
            raise MaltError(error.cause, element.place) from None
    return list(dict.fromkeys(features))


def translate(text: str, structures: Mapping[str, str] = ANY) -> Term:
    """Translate the text of one MaltParser feature into a `Term` of our feature notation.

    `structures` maps MaltParser's names for data structures, such as "Stack", to ours.
    """
    reader = Reader(text, structures)
    feature = reader.feature(0)
    if reader.words:
        raise MaltError(f"{reader.words[0]!r} is one argument too many; remove it")
    return feature


class Reader:
    """A recursive-descent parser for the text of one MaltParser feature."""

    def __init__(self, text: str, structures: Mapping[str, str]) -> None:
        self.words = deque(filter(None, map(str.strip, re.split(r"[()\[\],]", text))))
        self.structures = structures

    def feature(self, depth: int) -> Term:
        limit(depth)
        name = self.one_of("feature function", FEATURES)
        arguments: list[Term | int | str]
        match name:
            case "InputColumn":
                return term(COLUMNS[self.one_of("input column", COLUMNS)], self.address(depth + 1))
            case "OutputColumn":
                self.one_of("output column", ["DEPREL"])
                return term("deprel", self.address(depth + 1))
            case "Merge" | "Merge3":
                parts = [self.feature(depth + 1) for _ in range(2 if name == "Merge" else 3)]
                return term(AND, *(part for whole in parts for part in _conjuncts(whole)))
            case "Split":
                arguments = [self.feature(depth + 1), self.word("a separator")]
            case "Suffix" | "Prefix":
                arguments = [self.feature(depth + 1), self.number()]
            case "Distance":
                arguments = [self.address(depth + 1), self.address(depth + 1), self.word("bins")]
            case "NumOf":
                arguments = [self.address(depth + 1), self.word("a kind"), self.word("bins")]
            case "InputArc" | "InputArcDir" | "OutputArc":
                self.one_of("column of heads", ["HEAD" if name == "OutputArc" else "PHEAD"])
                arguments = [self.address(depth + 1) for _ in range(1 if "Dir" in name else 2)]
            case _:
                arguments = [self.address(depth + 1)]
        call = term(name.lower(), *arguments)
        maltparser.check(call)
        return call

    def address(self, depth: int) -> Term:
        limit(depth)
        name = self.one_of("address function", [*self.structures, *STEPS])
        if name in STEPS:
            return term(STEPS[name], self.address(depth + 1))
        return term(self.structures[name], self.number())

    def number(self) -> int:
        if not re.fullmatch("[0-9]{1,9}", word := self.word("a number")):
            raise MaltError(f"expected a whole number from 0 up, but found {word!r}")
        return int(word)

    def one_of(self, what: str, known: Collection[str]) -> str:
        """Consume and return the next word, which must be in `known`. `what` names it in errors."""
        if (word := self.word(f"the {what}")) not in known:
            raise unknown(what, word, known)
        return word

    def word(self, wanted: str) -> str:
        """Consume and return the next word. If there is none, the error says what was `wanted`."""
        if not self.words:
            raise MaltError(f"the feature ends where {wanted} is expected; add what is missing")
        return self.words.popleft()


def _conjuncts(feature: Term) -> tuple[Term | int | str, ...]:
    """Return the features that are joined with & in `feature`, or only `feature` if it has no &.

    Our notation has no brackets around &, so nested calls of MaltParser's Merge become one list.
    """
    return feature.arguments if feature.name == AND else (feature,)


def limit(depth: int) -> None:
    """Raise an error if the functions in a feature are nested too deeply."""
    if depth > DEEPEST:
        raise MaltError(f"functions are nested more than {DEEPEST} deep; simplify the feature")
