"""Show who handed in what, as text, CSV or JSON."""

import json
from collections.abc import Iterator
from typing import Any

from malt_ref.formats.sheet import records
from malt_ref.render.text import shown
from malt_ref.teaching.classes.owners import Class


def lines(found: Class, format: str) -> Iterator[str]:
    """Yield the lines of the list, in the format "csv", "json" or "text".

    The files that belong to nobody come last, in a row whose student is "".
    """
    rows: list[dict[str, Any]] = [
        {
            "student": own.student,
            "id": own.id,
            "files": [file.shown for file in (*own.files, *own.older) if file.name],
            "note": "; ".join(own.notes),
        }
        for own in found.hand_ins
    ]
    if strays := [file.shown for file in found.strays]:
        rows.append({"student": "", "id": "", "files": strays, "note": "belongs to nobody"})
    if format == "csv":
        return records(row | {"files": "\n".join(row["files"])} for row in rows)
    if format == "json":
        return (json.dumps(row) + "\n" for row in rows)
    return (shown(line) + "\n" for row in rows for line in _text(**row))


def _text(student: str, id: str, files: list[str], note: str) -> Iterator[str]:
    name = f"{student} ({id})" if id not in ("", student) else student
    yield ": ".join(filter(None, [name, note]))
    yield from (f"    {file}" for file in files or ["nothing was handed in"])
