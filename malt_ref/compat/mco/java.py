r"""Read serialised Java objects as plain Python values. No class is loaded, and no code is run.

An object becomes a dict of its fields. Any extra data that its class wrote is under the key EXTRA.
An object that holds only numbers becomes a tuple of them, or a single number. Invalid data raises
`ValueError`.

>>> read(b"\xac\xed\x00\x05\x74\x00\x02hi", most=10)
'hi'
"""

import struct
from typing import Any, NamedTuple

NULL, REFERENCE, CLASS, OBJECT, STRING, ARRAY, _, BLOCK, END = range(0x70, 0x79)
ENUM = 0x7E
FIRST_HANDLE = 0x7E0000
WRITES_MORE = 1  # the flag of a class that writes extra data after its fields
PRIMITIVES = dict(zip("BCDFIJSZ", "bHdfiqh?"))  # Java's type code: the code in `struct`
DEEPEST = 30  # the limit on nested objects; a real model needs 8
EXTRA = "extra content"

_INT = struct.Struct(">i").unpack_from


class Numbers(NamedTuple):
    """A Java array of numbers, kept as bytes until `unpacked` is called.

    This saves time, because a parse needs only a few of a model's weights.
    """

    data: bytes
    start: int
    size: int
    code: str

    def unpacked(self) -> tuple[Any, ...]:
        return struct.unpack_from(f">{self.size}{self.code}", self.data, self.start)


class Class(NamedTuple):
    """The description of a Java class in the stream: its name and its fields."""

    name: str
    # For each superclass and then the class itself: its fields, and whether it writes extra data.
    layers: tuple[tuple[list[tuple[str, str]], bool], ...]
    numbers: struct.Struct | None  # the layout of an object, if all its fields are numbers


def read(data: bytes, most: int) -> Any:
    """Return the value in serialised Java data. Raise an error if it holds over `most` values."""
    if data[:4] != b"\xac\xed\x00\x05":
        raise ValueError("it is not a stream of Java objects")
    stream = _Stream(data, most)
    try:
        value = stream.value(0)
    except (struct.error, IndexError):
        raise ValueError(
            "it ends too soon, or refers to an object that it does not contain"
        ) from None
    if stream.at != len(data):
        raise ValueError("its data does not end where its last object ends")
    return value


class _Stream:
    """A reader of serialised Java data. `at` is the current position in the bytes."""

    def __init__(self, data: bytes, most: int) -> None:
        self.data, self.at, self.left = data, 4, most
        self.handles: list[Any] = []

    def value(self, depth: int) -> Any:
        """Read the next value, of any type. `depth` is how deeply it is nested."""
        tag = self.data[self.at]
        self.at += 1
        self.left -= 1
        if self.left < 0:
            raise ValueError("it holds more values than any model of its size")
        if tag == REFERENCE:
            return self.handles[abs(self.number() - FIRST_HANDLE)]
        if depth > DEEPEST:
            raise ValueError(f"its objects are nested more than {DEEPEST} deep")
        if tag == NULL:
            return None
        if tag == STRING:
            return self.kept(self.text())
        if tag == CLASS:
            return self.description(depth + 1)
        if tag not in (OBJECT, ARRAY, ENUM):
            raise ValueError(f"it has the type code {tag:#x}, which no real model uses")
        if type(kind := self.value(depth + 1)) is not Class:
            raise ValueError("an object has no class")
        if tag == OBJECT:
            return self.object(kind, depth + 1)
        if tag == ARRAY:
            return self.array(kind, depth + 1)
        self.kept(None)
        return self.value(depth + 1)

    def description(self, depth: int) -> Class:
        """Read the description of a Java class: its name, its fields and its parent class."""
        name, handle = self.text(), len(self.handles)
        self.kept(None)
        _, flags, size = self.unpack(struct.Struct(">qBH"))
        fields = []
        for _ in range(size):
            code = chr(self.unpack(struct.Struct("B"))[0])
            fields.append((self.text(), code))
            if code not in PRIMITIVES:
                self.value(depth)  # the name of its type
        self.contents(depth)
        parent = self.value(depth)
        layers = (*(parent.layers if parent else ()), (fields, bool(flags & WRITES_MORE)))
        if (count := sum(len(fields) + 1 for fields, _ in layers)) > 100:
            raise ValueError(f"a class has {count:,} members")
        codes = [PRIMITIVES.get(code) for fields, _ in layers for _, code in fields]
        simple = None not in codes and not any(more for _, more in layers)
        numbers = struct.Struct(">" + "".join(filter(None, codes))) if simple else None
        self.handles[handle] = kind = Class(name, layers, numbers)
        return kind

    def object(self, kind: Class, depth: int) -> Any:
        """Read an object of the Java class `kind`, and return a dict of its fields.

        If all its fields are numbers, return a tuple of them instead, or the number itself if there
        is only one.
        """
        if kind.numbers:
            numbers = self.unpack(kind.numbers)
            return self.kept(numbers[0] if len(numbers) == 1 else numbers)
        found = self.kept({})
        for fields, more in kind.layers:
            self.left -= len(fields) + 1
            for name, code in fields:
                if code in PRIMITIVES:
                    [found[name]] = self.unpack(struct.Struct(">" + PRIMITIVES[code]))
                else:
                    found[name] = self.value(depth)
            if more:
                found[EXTRA] = self.contents(depth)
        return found

    def array(self, kind: Class, depth: int) -> Any:
        """Read a Java array. Return a `Numbers` if its items are primitive, or else a list."""
        if not 0 <= (size := self.number()) <= len(self.data) - self.at:
            raise ValueError("an array is longer than the file")
        if code := PRIMITIVES.get(kind.name[1:]):
            start, self.at = self.at, self.at + size * struct.calcsize(code)
            return self.kept(Numbers(self.data, start, size, code))
        items = self.kept([])
        items += [self.value(depth) for _ in range(size)]
        return items

    def contents(self, depth: int) -> list[Any]:
        """Read and return the values before Java's next end-of-block byte. Skip any raw data."""
        found = []
        while (tag := self.data[self.at]) != END:
            if tag == BLOCK:
                self.at += 2 + self.data[self.at + 1]
                self.left -= 1
            if tag != BLOCK or self.left < 0:
                found.append(self.value(depth))
        self.at += 1
        return found

    def text(self) -> str:
        [size] = self.unpack(struct.Struct(">H"))
        self.at += size
        return self.data[self.at - size : self.at].decode(errors="replace")

    def number(self) -> int:
        self.at += 4
        return _INT(self.data, self.at - 4)[0]  # type: ignore[no-any-return]

    def unpack(self, layout: struct.Struct) -> tuple[Any, ...]:
        self.at += layout.size
        return layout.unpack_from(self.data, self.at - layout.size)

    def kept(self, value: Any) -> Any:
        """Store the value in `handles`, since later data may refer back to it, and return it."""
        self.handles.append(value)
        return value
