"""A blend as a model: several parsers that share one tagger and tokeniser, and vote on each arc."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from malt_ref.blend.parses import ONLY_TWO
from malt_ref.blend.vote import vote
from malt_ref.derivation import Derivation
from malt_ref.graph import Sentence
from malt_ref.model.pipeline import Model, Parser
from malt_ref.model.plans import Options, Plan
from malt_ref.search.beam import BeamGuide
from malt_ref.support import dispatcher, parallel
from malt_ref.support.errors import MaltError, MaltNote
from malt_ref.support.progress import track
from malt_ref.support.stored import State


class Member(NamedTuple):
    """One parser of a blend."""

    system: str
    backwards: bool = False
    beam: int = 1  # its width in parsing, if it is a perceptron that was trained greedily


# A blend of N parsers has the first N of these. They were chosen on the dev sets of five languages.
MEMBERS = (
    Member("arc-hybrid", beam=2),
    Member("arc-hybrid", backwards=True),
    Member("arc-eager"),
    Member("swap", beam=2),
    Member("swap", backwards=True),
    Member("arc-eager", backwards=True),
    Member("arc-standard"),
    Member("arc-standard", backwards=True),
)
# The settings that differ between the members.
OWN_SETTINGS = (
    "root",
    "features",
    "pseudo_projective",
    "backwards",
    "beam",
)


def plans(options: Options, size: int) -> list[Plan]:
    """Return a plan for each member of a blend of this size. Size 1 is a single parser."""
    if size == 1:
        return [Plan(options)]
    if not 1 < size <= len(MEMBERS):
        raise MaltError(
            f"a blend has from 2 to {len(MEMBERS)} parsers, not {size}; to let more parsers vote, "
            "parse with each of them, and then use `malt-ref blend`"
        )
    names = "system", "root", "features", "backwards"
    if flags := [f"--{name}" for name in names if getattr(options, name)]:
        raise MaltError(
            f"a blend chooses each parser's system, features and direction, so leave out "
            f"{', '.join(flags)}; to choose them yourself, train each parser, parse with it, and "
            "then use `malt-ref blend`"
        )
    if size == 2:
        warnings.warn(ONLY_TWO, MaltNote, stacklevel=3)
    return [
        Plan(options.with_new_learner()._replace(system=system, backwards=backwards, jobs=1))
        for system, backwards, _ in MEMBERS[:size]
    ]


def fit_members(
    plans: Sequence[Plan],
    learn_preprocessor: Callable[[list[Sentence]], dict[str, State]],
    trees: list[Sentence],
    jobs: int,
    report: list[str],
) -> tuple[list[Parser], dict[str, State]]:
    """Train the members and the preprocessor in `jobs` processes, and return both results."""
    code = dispatcher.current().code
    tasks: list[Any] = [*(partial(_fit_member, plan, code) for plan in plans), learn_preprocessor]
    results = parallel.ordered_map(_call, trees, tasks, jobs)
    *members, parts = track(results, "training the parsers and the tagger", len(tasks))
    for number, (plan, member, (parser, notes)) in enumerate(zip(plans, MEMBERS, members), 1):
        beam = f", parses with a beam of {member.beam}" if _gets_a_beam(parser, member) else ""
        report += f"member {number}: {plan.description}{beam}", *(f"  {note}" for note in notes)
    return [parser for parser, _ in members], parts


def _fit_member(plan: Plan, code: str | None, trees: list[Sentence]) -> tuple[Parser, list[str]]:
    """Train one member, perhaps in a worker process. Return it with the notes on its training."""
    notes: list[str] = []
    with dispatcher.requesting(code):
        return plan.fit(trees, notes), notes


def _call(trees: list[Sentence], task: Callable[[list[Sentence]], Any]) -> Any:
    return task(trees)


@dataclass
class Blend:
    """The parser of a blend. It parses with each member, and lets their trees vote."""

    members: tuple[Model, ...]

    def parse(self, sentence: Sentence) -> Sentence:
        return self.parse_all([sentence])[0]

    def parse_all(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        return list(map(vote, zip(*(member.parse_tagged(sentences) for member in self.members))))


def assembled(models: Sequence[Model]) -> Model:
    """Return the blend of these newly trained members, with the beams that `MEMBERS` gives."""
    members = [
        model.with_beam(member.beam) if _gets_a_beam(model.parser, member) else model
        for model, member in zip(models, MEMBERS)
    ]
    return BlendModel.of(members)


def _gets_a_beam(parser: Parser, member: Member) -> bool:
    """Return whether this member was trained greedily, but is to parse with a beam."""
    return member.beam > 1 and isinstance(parser, BeamGuide) and parser.width == 1


class BlendModel(Model):
    """A model whose parser is a blend. Each of its `members` is a `Model` too."""

    parser: Blend

    @classmethod
    def of(cls, members: Sequence[Model]) -> BlendModel:
        """Return the blend of these models. They must have been trained on the same trees."""
        first = members[0]
        settings = {k: v for k, v in first.settings.items() if k not in OWN_SETTINGS}
        settings |= {"system": "blend", "blend": len(members)}
        blend = Blend(tuple(replace(m, preprocessor=first.preprocessor) for m in members))
        return cls(blend, first.columns, None, first.roots, first.preprocessor, settings)

    @property
    def members(self) -> tuple[Model, ...]:
        return self.parser.members

    def with_beam(self, width: int) -> Model:
        """Return a copy of this model in which every member parses with a beam of this width."""
        if all(member.settings["beam"] == width for member in self.members):
            return self
        blend = Blend(tuple(member.with_beam(width) for member in self.members))
        return replace(
            self, parser=blend, settings=self.settings | {"beam": width}, calibration=None
        )

    def derive(self, sentence: Sentence) -> Derivation:
        raise MaltError(
            "a blend has a derivation for each of its parsers; choose one, as in "
            "`model.members[0].derive(sentence)`"
        )

    def parser_parts(self) -> dict[str, State]:
        parts = {
            f"member {number}": {"pipeline": member.pipeline_part(), **member.parser_parts()}
            for number, member in enumerate(self.members, 1)
        }
        return {"parser": {"kind": "blend", "members": len(parts)}, **parts}
