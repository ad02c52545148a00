"""Read XML safely, with the line of each element for error messages.

`read_tags` reads a file of any size, such as a treebank, one tag at a time. `read_document` builds
the tree of a small file, such as a feature model.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from malt_ref.support.errors import MaltError, Place

_OWN_ENTITY = r"&(?!(?:amp|lt|gt|quot|apos);)[\w.-]+;"


@dataclass
class Element:
    """An XML element, with its place in the file, its text and its child elements."""

    name: str
    attributes: dict[str, str]
    place: Place
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def only(self, name: str) -> list[Element]:
        """Return the children. Raise an error if there are none, or if any is not called `name`."""
        for child in self.children:
            if child.name != name:
                raise MaltError(f"<{child.name}> is not supported here; use <{name}>", child.place)
        if not self.children:
            raise MaltError(f"this <{self.name}> is empty; put a <{name}> in it", self.place)
        return self.children

    def attribute(self, name: str) -> str:
        """Return the value of an attribute, or raise an error if the element does not have it."""
        if name not in self.attributes:
            raise MaltError(f'this <{self.name}> lacks {name}="…"; add it', self.place)
        return self.attributes[name]


def read_document(lines: Iterable[str], file: str) -> Element:
    """Return an element for the whole file. Its only child is the file's outermost element."""
    unclosed = [Element("document", {}, Place(file))]

    def start(name: str, attributes: dict[str, str], place: Place) -> None:
        unclosed.append(Element(name, attributes, place))
        unclosed[-2].children.append(unclosed[-1])

    def add_text(text: str) -> None:
        unclosed[-1].text += text

    for _ in read_tags(lines, file, start, lambda name: unclosed.pop(), add_text):
        pass
    return unclosed[0]


def read_tags(
    lines: Iterable[str],
    file: str,
    start: Callable[[str, dict[str, str], Place], object],
    end: Callable[[str], object],
    text: Callable[[str], object] | None = None,
) -> Iterator[None]:
    """Parse XML, and call `start` for each opening tag and `end` for each closing tag.

    `text` is called for the text between tags. This generator yields None after each line, so that
    the caller can use what has been read so far. A `MaltError` from one of the three functions gets
    the current line number, unless it has one already.
    """
    from xml.parsers import expat

    parser = expat.ParserCreate("utf-8")  # the lines are decoded, whatever the file declares
    skipped = 0  # the blank lines at the start, where XML allows none
    started = has_doctype = False

    def here() -> Place:
        return Place(file, skipped + parser.CurrentLineNumber)

    def refuse_entity(name: str, *_: object) -> None:
        # A few nested entities can expand to gigabytes, or name a file to be read.
        cause = (
            "XML entity declarations are refused; remove this one, and replace each use of "
            f"{name!r} with its text"
        )
        raise MaltError(cause)

    def note_doctype(*_: object) -> None:
        nonlocal has_doctype
        has_doctype = True

    parser.buffer_text = True
    parser.StartElementHandler = lambda name, attributes: start(name, attributes, here())
    parser.EndElementHandler, parser.CharacterDataHandler = end, text
    parser.EntityDeclHandler, parser.StartDoctypeDeclHandler = refuse_entity, note_doctype
    try:
        for number, line in enumerate(lines, 1):
            if not started and not line.strip():
                skipped += 1
                continue
            parser.Parse((line if started else line.lstrip()) + "\n")
            started = True
            if has_doctype and (entity := re.search(_OWN_ENTITY, line)):
                # Expat would silently drop the entity, assuming that the DTD defines it.
                cause = (
                    f"the entity {entity[0]} is not defined; replace it with the text that it means"
                )
                raise MaltError(cause, Place(file, number))
            yield
        parser.Parse("", True)
        yield
    except expat.ExpatError as error:
        remedy = "check that each element is closed, and that & and < are written &amp; and &lt;"
        cause = f"not well-formed XML: {expat.ErrorString(error.code)}; {remedy}"
        raise MaltError(cause, Place(file, skipped + error.lineno)) from None
    except MaltError as error:
        raise MaltError(error.cause, error.place or here()) from None
