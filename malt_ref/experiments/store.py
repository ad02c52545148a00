"""Finished runs, each in a folder named by a digest of all that went into it.

A changed setting or input file has another digest, so it is run; everything else is found again.
A file counts by its content, not its name or date. After an edit to the parser's source, a run is
done again. After an upgrade it is not, so that one costs no hours; a new folder starts afresh.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from malt_ref import formats
from malt_ref.experiments.job import Outcome
from malt_ref.experiments.settings import SCORING
from malt_ref.graph import Sentence
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.resources import VERSION, fingerprint

SIDES = ("gold", "parsed")
PARSER = "learners systems features pseudo_projective text search mst model"  # and the top files


class Run:
    """The folder of one run. `run.json` is written last, and vouches for the files beside it."""

    def __init__(self, folder: Path, inputs: dict[str, Any]) -> None:
        self.folder = folder
        self.inputs = inputs

    def is_finished(self) -> bool:
        try:
            facts = self.facts()
            edited = (
                "source" in facts and facts["version"] == VERSION and facts["source"] != _source()
            )
            return bool(facts == self._sealed(facts)) and not edited
        except (OSError, ValueError, LookupError, TypeError):  # missing or damaged
            return False

    def facts(self) -> dict[str, Any]:
        facts: dict[str, Any] = json.loads((self.folder / "run.json").read_bytes())
        return facts

    def sentences(self, side: str) -> Iterator[Sentence]:
        facts = self.facts()
        path = self._path(side, facts)
        return formats.stream(path, format=facts["format"], tag_column=facts["tag_column"])

    def keep(self, outcome: Outcome) -> None:
        self.folder.mkdir(exist_ok=True)
        for side in SIDES:
            with atomic.writing(self._path(side, outcome.facts)) as file:
                file.write(getattr(outcome, side))
        with atomic.writing(self.folder / "run.json") as file:
            facts = outcome.facts | {"version": VERSION, "source": _source()}
            print(json.dumps(self._sealed(facts), indent=2), file=file)

    def _path(self, side: str, facts: Mapping[str, Any]) -> Path:
        return self.folder / f"{side}.{facts['format']}"

    def _sealed(self, facts: Mapping[str, Any]) -> dict[str, Any]:
        sealed = {**facts, "inputs": self.inputs, "seal": None}
        files = [self._path(side, facts).read_bytes() for side in SIDES]
        return sealed | {"seal": _digest(b"\0".join([_spelt(sealed), *files]))}


class Store:
    def __init__(self, folder: Path) -> None:
        if folder == Path("-"):
            raise MaltError("an experiment writes many files, so name a folder and not `-`")
        self.folder = folder / "runs"
        self._content = cache(_content)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot make a folder here: {error.strerror}; choose another place"
            raise MaltError(cause, Place(str(folder))) from None
        atomic.check_writable(self.folder / "run.json")

    def run(self, settings: Mapping[str, Any], fold: int | None) -> Run:
        """The place of a run, whether or not it is finished."""
        inputs = {
            name: self._content(value) if isinstance(value, Path) else value
            for name, value in settings.items()
            if name not in SCORING and name != "test-folds"
        } | {"fold": fold}
        return Run(self.folder / _digest(_spelt(inputs)), inputs)


@cache
def _source() -> str:
    return fingerprint("*.py", "**/*.fspec", *(f"{folder}/**/*.py" for folder in PARSER.split()))


def _content(path: Path) -> str:
    try:
        return _digest(path.read_bytes())
    except OSError as error:
        remedy = "mend the plan, or name the folder of the treebanks with --treebanks"
        raise MaltError(f"{error.strerror}; {remedy}", Place(str(path))) from None


def _spelt(value: Mapping[str, Any]) -> bytes:
    return json.dumps(value, sort_keys=True).encode()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
