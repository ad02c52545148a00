"""The lab: one web page for the classroom, which runs this package in the browser with Pyodide.

page.py writes the HTML file. The file either embeds Pyodide or links to it (see runtime.py). In the
browser, each tab has a script in assets/. The script calls the Python module of the same name
through `answer`, and displays the result.
"""

import json
import warnings
from collections.abc import Callable
from typing import Any

from malt_ref.lab.messages import for_page
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.progress import ProgressLine, watched_by

TABS = ("parse", "play", "train", "assignments")

Answer = dict[str, Any]
Report = Callable[[str, float, float | None], None]


class _Progress(ProgressLine):
    """Sends progress to the web page, by calling `report(text, fraction done, loss or None)`."""

    def __init__(self, report: Report) -> None:
        super().__init__()
        self.live, self.report = True, report

    def draw(self, text: str) -> None:
        self.report(text, self.share(), self.loss)

    def announce(self, text: str) -> None:
        """Do nothing. The page has only one line, which already shows the time left."""


def answer(ask: Callable[..., Answer], arguments: str, report: Report) -> str:
    """Call the function `ask` with keyword arguments given as JSON, and return its result as JSON.

    Warnings are added under the key "notes". If the call raises a `MaltError` or runs out of
    memory, the result has only the key "error". `report` is called with each progress update.
    """
    with warnings.catch_warnings(record=True) as caught, watched_by(_Progress(report)):
        warnings.simplefilter("always", MaltWarning)
        try:
            result = ask(**json.loads(arguments))
        except MaltError as error:
            return json.dumps({"error": for_page(str(error))})
        except MemoryError:
            return json.dumps({"error": "out of memory; use fewer or shorter sentences"})
    notes = (for_page(str(w.message)) for w in caught if issubclass(w.category, MaltWarning))
    return json.dumps(result | {"notes": list(dict.fromkeys(notes))})
