"""A small XML file as elements that know their lines: a feature model, or a file of options."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from malt_ref.support.errors import MaltError, Place


@dataclass
class Element:
    name: str
    attributes: dict[str, str]
    place: Place
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def only(self, name: str) -> list[Element]:
        """The children, of which there must be some, and all of this name."""
        for child in self.children:
            if child.name != name:
                raise MaltError(f"<{child.name}> is not supported here; use <{name}>", child.place)
        if not self.children:
            raise MaltError(f"this <{self.name}> is empty; put a <{name}> in it", self.place)
        return self.children

    def attribute(self, name: str) -> str:
        if name not in self.attributes:
            raise MaltError(f'this <{self.name}> lacks {name}="…"; add it', self.place)
        return self.attributes[name]


def read_document(lines: Iterable[str], file: str) -> Element:
    """An element that stands for the whole file, and whose one child is the outermost."""
    from xml.parsers import expat

    text = "\n".join(lines)
    skipped = text[: len(text) - len(text.lstrip())].count("\n")  # XML allows no blank start
    parser = expat.ParserCreate("utf-8")  # the lines are decoded, whatever the file declares
    unclosed = [Element("document", {}, Place(file))]

    def here() -> Place:
        return Place(file, skipped + parser.CurrentLineNumber)

    def start(name: str, attributes: dict[str, str]) -> None:
        unclosed.append(Element(name, attributes, here()))
        unclosed[-2].children.append(unclosed[-1])

    def characters(data: str) -> None:
        unclosed[-1].text += data

    def refuse_entity(name: str, *_: object) -> None:
        # A few nested entities can expand to gigabytes, or name a file to be read.
        raise MaltError(f"XML entities are refused; write out the text of {name!r} instead", here())

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: unclosed.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise ill_formed(error.code, Place(file, skipped + error.lineno)) from None
    return unclosed[0]


def ill_formed(code: int, place: Place) -> MaltError:
    """The error for one of expat's codes."""
    from xml.parsers import expat

    remedy = "check that each element is closed, and that & and < are written &amp; and &lt;"
    return MaltError(f"not well-formed XML: {expat.ErrorString(code)}; {remedy}", place)
