"""What every benchmark needs: the treebanks, the peers, and a way to measure a whole process."""

from __future__ import annotations

import compileall
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from malt_ref import formats
from malt_ref.graph import Sentence, Word

PROJECT = Path(__file__).parents[1]
TURNS = 3


class Unavailable(Exception):
    """A treebank or a peer is not installed."""


class Usage(NamedTuple):
    seconds: float  # of CPU time, user and system
    megabytes: float  # the peak of resident memory


class Row(NamedTuple):
    """One comparison, with the medians of its turns."""

    work: str
    peer: str
    ours: Usage
    theirs: Usage
    ratios: list[float]  # of each turn
    note: str = ""


def turns(*programs: Callable[[], Usage], count: int = TURNS) -> list[Sequence[Usage]]:
    """Return each program's runs. They alternate, so a slow period affects them all alike."""
    return list(zip(*[[program() for program in programs] for _ in range(count)]))


def compared(work: str, peer: str, ours: Sequence[Usage], theirs: Sequence[Usage]) -> Row:
    a, b = (Usage(*map(median, zip(*runs))) for runs in (ours, theirs))
    return Row(work, peer, a, b, [x.seconds / y.seconds for x, y in zip(ours, theirs)])


def alternately(work: str, peer: str, *programs: Callable[[], Usage]) -> Row:
    return compared(work, peer, *turns(*programs))


def total(usages: Iterable[Usage]) -> Usage:
    """Return the usage of several processes, run one after another."""
    seconds, megabytes = zip(*usages)
    return Usage(sum(seconds), max(megabytes))


def _existing(path: Path) -> Path:
    if not path.exists():
        raise Unavailable(f"{path} is missing; set MALT_REF_SHARED")
    return path


@dataclass
class Bench:
    shared: Path  # holds treebanks/ and peers/
    work: Path  # a scratch folder, in which every command runs

    def treebank(self, name: str) -> Path:
        """The path of a treebank such as "sv-train"."""
        return _existing(self.shared / "treebanks" / f"{name}.conllu")

    def peer(self, name: str) -> Path:
        """The path of a feature model for MaltParser, such as "enriched"."""
        return _existing(self.shared / "peers" / f"maltparser-{name}.xml")

    def conllx(self, name: str, both_tags: bool = False) -> Path:
        """A copy of a treebank for MaltParser: CoNLL-X, with UPOS in place of XPOS unless asked."""

        def fitted(w: Word) -> Word:
            return w._replace(xpos=w.xpos if both_tags else w.upos, deps="_", misc="_")

        path = self.work / f"{name}{'-both' if both_tags else ''}.conll"
        if not path.exists():
            sentences = formats.stream(self.treebank(name))
            formats.write(
                (Sentence(tuple(map(fitted, s)), format="conllx") for s in sentences), path
            )
        return path

    @cached_property
    def environment(self) -> dict[str, str]:
        """The variables for each command. The package is compiled first, as pip would do."""
        compileall.compile_dir(PROJECT / "malt_ref", quiet=1)
        return {**os.environ, "PYTHONPATH": str(PROJECT), "OMP_NUM_THREADS": "1"}

    def run(self, *command: object, output: str | Path | None = None) -> Usage:
        """Run a program on one core. `output` is a file for its standard output."""
        program = shutil.which(str(command[0]))
        if not program:
            raise Unavailable(f"the program {command[0]} is missing")
        timer = [sys.executable, "-S", str(Path(__file__).with_name("_measure.py"))]
        with open(self.work / (output or "output.txt"), "wb") as out:
            done = subprocess.run(
                [*timer, program, *map(str, command[1:])],
                stdout=out,
                stderr=subprocess.PIPE,
                cwd=self.work,
                env=self.environment,
            )
        said = done.stderr.decode(errors="replace")
        if done.returncode:
            raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{said[-2000:]}")
        return Usage(*json.loads(said.splitlines()[-1]))

    def ours(self, *words: object, output: str | Path | None = None) -> Usage:
        return self.run(sys.executable, "-m", "malt_ref", *words, output=output)

    def by_the_clock(self, *words: object) -> Usage:
        """Run one of our commands on all cores, and return the time that passed."""
        command, start = [sys.executable, "-m", "malt_ref", *map(str, words)], time.perf_counter()
        subprocess.run(command, cwd=self.work, env=self.environment, check=True)
        return Usage(time.perf_counter() - start, 0)

    def megabytes(self, name: str) -> float:
        return (self.work / name).stat().st_size / 1e6

    def maltparser(self, *flags: object) -> Usage:
        if "MALTPARSER_JAR" not in os.environ:
            raise Unavailable("MaltParser is missing; set MALTPARSER_JAR")
        return self.run("java", "-jar", os.environ["MALTPARSER_JAR"], *flags)

    def scores(self, gold: Path, parsed: str | Path) -> Any:
        self.ours("eval", gold, parsed, "--json", output="scores.json")
        return json.loads((self.work / "scores.json").read_text())

    def las(self, gold: Path, parsed: str | Path) -> float:
        """Return the LAS over all tokens, with whole labels."""
        return float(self.scores(gold, parsed)["las"])
