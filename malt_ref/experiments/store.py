"""Save finished runs, so that an experiment that is repeated or resumed can reuse them.

Each run has a folder, named by a hash of its settings and of the content of its input files. So a
run is repeated if a setting or a file's content changes, but not if only a file's name or date
does. It is also repeated after an edit to the parser's source code. It is not repeated after an
upgrade to a new version, since that could take hours. Use a new folder to repeat everything.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from malt_ref import formats
from malt_ref.experiments.job import Outcome
from malt_ref.experiments.own_parts import OwnPart
from malt_ref.experiments.settings import SCORING
from malt_ref.graph import Sentence
from malt_ref.support import atomic, paths
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.resources import VERSION, fingerprint

SIDES = ("gold", "parsed")
# The folders whose code can affect a parse. `_source` adds the package's top-level files.
PARSER = "learners systems features pseudo_projective formats text search mst model"


class Run:
    """The saved output of training and testing one parser in an experiment.

    It is a folder with the gold test sentences, the parsed sentences and `run.json`. That file is
    written last. It has a checksum of the other files, so damage can be detected.
    """

    def __init__(self, folder: Path, inputs: dict[str, Any]) -> None:
        self.folder = folder
        self.inputs = inputs

    def is_finished(self) -> bool:
        """Whether the run is saved and undamaged, and the parser's code was not edited later."""
        try:
            facts = self.facts()
            edited = (
                "source" in facts and facts["version"] == VERSION and facts["source"] != _source()
            )
            return bool(facts == self._with_checksum(facts)) and not edited
        except (OSError, ValueError, LookupError, TypeError):  # missing or damaged
            return False

    def facts(self) -> dict[str, Any]:
        """Return the content of `run.json`, such as the run's times and its file format."""
        facts: dict[str, Any] = json.loads((self.folder / "run.json").read_bytes())
        return facts

    def sentences(self, side: str) -> Iterator[Sentence]:
        """Yield the saved test sentences. `side` is "gold" or "parsed"."""
        facts = self.facts()
        path = self._path(side, facts)
        return formats.stream(path, format=facts["format"], tag_column=facts["tag_column"])

    def save(self, outcome: Outcome) -> None:
        """Write the outcome of the run into its folder."""
        self.folder.mkdir(exist_ok=True)
        for side in SIDES:
            with atomic.writing(self._path(side, outcome.facts)) as file:
                file.write(getattr(outcome, side))
        with atomic.writing(self.folder / "run.json") as file:
            facts = outcome.facts | {"version": VERSION, "source": _source()}
            print(json.dumps(self._with_checksum(facts), indent=2), file=file)

    def _path(self, side: str, facts: Mapping[str, Any]) -> Path:
        return self.folder / f"{side}.{facts['format']}"

    def _with_checksum(self, facts: Mapping[str, Any]) -> dict[str, Any]:
        """Return the content for `run.json`: the `facts`, this run's settings, and a checksum.

        The checksum is under the key `seal`. It covers the rest, and the gold and the parsed files.
        """
        sealed = {**facts, "inputs": self.inputs, "seal": None}
        files = [self._path(side, facts).read_bytes() for side in SIDES]
        return sealed | {"seal": _digest(b"\0".join([_canonical_json(sealed), *files]))}


class Store:
    """The `runs` folder of an experiment, which has a subfolder for each run."""

    def __init__(self, folder: Path) -> None:
        if folder == Path("-"):
            raise MaltError("an experiment writes many files, so name a folder and not `-`")
        self.folder = folder / "runs"
        self._content_hash = cache(_content_hash)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot make a folder here: {error.strerror}; choose another place"
            raise MaltError(cause, Place(str(folder))) from None
        atomic.check_writable(self.folder / "run.json")

    def run(self, settings: Mapping[str, Any], fold: int | None) -> Run:
        """Return the `Run` (output folder) for these settings and test fold, finished or not."""
        inputs = {
            name: self._identity(value)
            for name, value in settings.items()
            if name not in SCORING and name != "test-folds"
        } | {"fold": fold}
        return Run(self.folder / _digest(_canonical_json(inputs)), inputs)

    def _identity(self, value: object) -> object:
        """Return a setting's value for the hash of a run. A file becomes a hash of its content."""
        if isinstance(value, OwnPart):
            return [value.name, *map(self._content_hash, value.files)]
        return self._content_hash(value) if isinstance(value, Path) else value


@cache
def _source() -> str:
    """Return a checksum of the source code that can affect a parse."""
    return fingerprint("*.py", "**/*.fspec", *(f"{folder}/**/*.py" for folder in PARSER.split()))


def _content_hash(path: Path) -> str:
    """Return a hash of the file's content. Raise `MaltError` if the file cannot be read."""
    try:
        return _digest(path.read_bytes())
    except OSError as error:
        remedy = "correct the path in the plan, or name the treebanks' folder with --treebanks"
        raise MaltError(
            f"{paths.why_unreadable(error, path)}; {remedy}", Place(str(path))
        ) from None


def _canonical_json(value: Mapping[str, Any]) -> bytes:
    """Return the value as JSON bytes with sorted keys, so that equal values have the same hash."""
    return json.dumps(value, sort_keys=True).encode()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
