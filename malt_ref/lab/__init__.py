"""The classroom in one web page, which runs this very package under Pyodide.

`page` writes the file, with the `runtime` or with links to it. In the browser, each tab is a script
in `assets/` that asks the module of the same name here, through `answer`, and shows what it says.
"""

import json
import warnings
from collections.abc import Callable
from typing import Any

from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.progress import ProgressLine, watched_by

Answer = dict[str, Any]


class _Progress(ProgressLine):
    def __init__(self, tell: Callable[[str, float], None]) -> None:
        super().__init__()
        self.live, self.tell = True, tell

    def draw(self, text: str) -> None:
        self.tell(text, self.share())


def answer(ask: Callable[..., Answer], arguments: str, tell: Callable[[str, float], None]) -> str:
    """JSON in and JSON out: what `ask` gives, with its warnings as `notes`; or else an `error`."""
    with warnings.catch_warnings(record=True) as caught, watched_by(_Progress(tell)):
        warnings.simplefilter("always", MaltWarning)
        try:
            made = ask(**json.loads(arguments))
        except MaltError as error:
            return json.dumps({"error": str(error)})
        except MemoryError:
            return json.dumps({"error": "out of memory; give it fewer or shorter sentences"})
    notes = (str(w.message) for w in caught if issubclass(w.category, MaltWarning))
    return json.dumps(made | {"notes": list(dict.fromkeys(notes))})
