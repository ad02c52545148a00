"""Read a plan: the file that lists the settings of an experiment, and how to report on it.

In `[grid]`, a setting with one value applies to the whole experiment. A setting with several values
is an *axis*, and each value is a *level*. Sections such as `[learner SVM]` also make an axis
(`learner`), whose levels have names (`SVM`) and may hold several settings. Each way to choose one
level of every axis is a *cell* of the grid.
"""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref.evaluation.metrics import METRICS
from malt_ref.evaluation.resampling import Resampling
from malt_ref.evaluation.scores import BREAKDOWNS
from malt_ref.experiments.folds import check_split
from malt_ref.experiments.own_parts import OwnPart
from malt_ref.experiments.settings import Entry, Folders, Section, read_sections, read_value
from malt_ref.support import limits, textio
from malt_ref.support.errors import MaltError, Place, unknown

SHIPPED = Path(__file__).parent / "plans"

Settings = dict[str, Any]
Axis = dict[str, Settings]  # the settings of each level, by the level's name


class Cell(NamedTuple):
    """One combination of settings in an experiment's grid, with one level (value) of each axis."""

    levels: dict[str, str]  # by axis
    settings: Settings

    def __str__(self) -> str:
        return self.name() or "the only cell"

    def name(self, without: Collection[str | None] = ()) -> str:
        """Return a name for this combination of settings, such as "Swedish, SVM".

        It lists the values of the settings that vary, except for the settings named in `without`.
        """
        return ", ".join(level for axis, level in self.levels.items() if axis not in without)

    def others(self, axis: str | None) -> tuple[str, ...]:
        """Return this combination's value of each setting that varies, except for `axis`."""
        return tuple(level for name, level in self.levels.items() if name != axis)


@dataclass(frozen=True)
class Plan:
    """An experiment's fixed settings, its axes (settings that vary), and its report's options."""

    common: Settings
    axes: dict[str, Axis]
    title: str
    metrics: tuple[str, ...] = ("uas", "las")
    columns: str | None = None  # the axis whose levels are shown side by side in the tables
    compare: str | None = None  # the axis whose levels are tested against each other
    alpha: float = 0.01  # the significance level
    by: tuple[str, ...] = ()  # the breakdowns of the scores to report
    resampling: Resampling = field(default_factory=Resampling)  # for the tests and the intervals

    @property
    def seed_axis(self) -> str | None:
        """The name of the plan's axis that varies only the random seed, or None if there is none.

        The report shows the mean score over that axis. It does not do so if the plan asks to
        compare the seeds, or to show them side by side, and then this is also None.
        """
        for axis, levels in self.axes.items():
            settings = {name for level in levels.values() for name in level}
            if settings == {"seed"} and axis not in (self.compare, self.columns):
                return axis
        return None

    def cells(self) -> Iterator[Cell]:
        """Yield every combination of settings, with one value of each setting that varies."""
        for chosen in product(*self.axes.values()):
            levels, settings = dict(zip(self.axes, chosen)), dict(self.common)
            for axis, level in levels.items():
                settings |= self.axes[axis][level]
            yield Cell(levels, {k: v for k, v in settings.items() if v is not None})

    def only(self, wanted: Iterable[tuple[str, str]]) -> Plan:
        """Return a smaller plan, which tries only some values of the settings that vary.

        `wanted` holds (setting, value) pairs. A setting that is not named keeps all its values.
        """
        kept: dict[str, Axis] = {}
        for axis, level in wanted:
            if axis not in self.axes:
                raise unknown("axis", axis, self.axes)
            if level not in self.axes[axis]:
                raise unknown(axis, level, self.axes[axis])
            kept.setdefault(axis, {})[level] = self.axes[axis][level]
        return replace(self, axes=self.axes | kept)

    def is_paired(self, axis: str) -> bool:
        """Whether parsers that differ only in the setting `axis` are scored on the same words.

        A paired test can compare them only if they are.
        """
        tested: dict[tuple[str, ...], object] = {}
        for cell in self.cells():
            get = cell.settings.get
            words = get("test") or get("train"), get("folds"), get("test-folds")
            scored = words, get("punct", "include")
            if tested.setdefault(cell.others(axis), scored) != scored:
                return False
        return True


def shipped_plans() -> dict[str, Path]:
    """Return the paths of the built-in plans, by name."""
    return {path.stem: path for path in sorted(SHIPPED.glob("*.ini"))}


def read_plan(
    source: str | os.PathLike[str], treebanks: str | os.PathLike[str] | None = None
) -> Plan:
    """Read an experiment's plan from a file, or a built-in plan by its name.

    `treebanks` is the folder that holds the treebanks that the plan names. By default it is the
    plan's own folder, or the current folder for a built-in plan.
    """
    return read_with_own_parts(source, treebanks, ())


def read_with_own_parts(
    source: str | os.PathLike[str], treebanks: str | os.PathLike[str] | None, own: Sequence[OwnPart]
) -> Plan:
    """Read an experiment's plan, which may name the user's `own` systems, features and learners.

    The other arguments are as in `read_plan`.
    """
    shipped = shipped_plans()
    path, folder = shipped.get(os.fspath(source), source), Path(source).parent
    if path != "-" and not os.path.exists(path):
        raise MaltError(f"there is no plan '{source}'; name a file, or one of {', '.join(shipped)}")
    file = textio.name_of(source)
    sections = read_sections(textio.lines(path), file)
    report = sections.pop("report", Section({}, Place(file)))
    _add_own_parts(sections, own, Place(file))
    plan = Plan(*_grid(sections, Folders(folder, Path(treebanks or folder), own)), Path(file).stem)
    used = [cell.settings for cell in plan.cells()]
    for part in own:
        if not any(settings.get(part.setting) is part for settings in used):
            cause = f"this plan sets `{part.setting}`, and does not use {part.typed}"
            remedy = f"add {part.name} to the values of `{part.setting}`, or leave out the flag"
            raise MaltError(f"{cause}; {remedy}", Place(file))
    for cell in plan.cells():
        if problem := check_split(cell.settings):
            raise MaltError(f"{cell}: {problem}" if cell.levels else problem, Place(file))
    return _with_report_options(plan, report.entries)


def _add_own_parts(sections: dict[str, Section], own: Sequence[OwnPart], place: Place) -> None:
    """Make the user's own parts the values of their settings, where the plan gives no value."""
    for setting in dict.fromkeys(part.setting for part in own):
        if not any(setting in section.entries for section in sections.values()):
            parts = [part for part in own if part.setting == setting]
            distinct = len({part.name for part in parts}) == len(parts)
            text = ", ".join(part.name if distinct else part.typed for part in parts)
            sections.setdefault("grid", Section({}, place)).entries[setting] = Entry(text, place)


def _grid(sections: Mapping[str, Section], folders: Folders) -> tuple[Settings, dict[str, Axis]]:
    """Return a plan's fixed settings and its axes (the settings that vary), from its sections."""
    common: Settings = {}
    axes: dict[str, Axis] = {}

    def add_level(axis: str, level: str, entries: Mapping[str, Entry], place: Place) -> None:
        if level in axes.setdefault(axis, {}):
            raise MaltError(f"{axis} has the level {level!r} twice; remove one", place)
        axes[axis][level] = {name: read_value(name, e, folders) for name, e in entries.items()}
        setters = [{name for level in each.values() for name in level} for each in axes.values()]
        for clash in filter(None, (a & b for a, b in combinations(setters, 2))):
            cause = f"two axes set {min(clash)}, so their values conflict"
            remedy = "set it only in [grid], or only in the sections of one axis"
            raise MaltError(f"{cause}; {remedy}", place)

    for title, section in sections.items():
        if title == "grid":
            for name, entry in section.entries.items():
                if len(values := entry.split()) == 1:
                    common[name] = read_value(name, entry, folders)
                    continue
                for value in values:
                    add_level(name, value.text, {name: value}, entry.place)
        elif " " in title:
            axis, level = title.split(" ", 1)
            add_level(axis, level, section.entries, section.place)
        else:
            known = "[grid], [report], or an axis and a level, as in [treebank Swedish]"
            raise MaltError(f"unknown section [{title}]; write {known}", section.place)
    return common, axes


def _with_report_options(plan: Plan, entries: Mapping[str, Entry]) -> Plan:
    """Return the plan with the options from its `[report]` section added.

    The option `compare` names the setting whose values are tested against each other. Its default
    is the last setting that varies without changing the test words, but never `size` or `seed`.
    """
    paired = [a for a in plan.axes if a not in ("size", plan.seed_axis) and plan.is_paired(a)]
    options: dict[str, Any] = {"compare": paired[-1] if paired else None}
    for name, entry in entries.items():
        match name:
            case "title":
                options[name] = entry.text
            case "metrics":
                options[name] = tuple(_chosen("metric", item, METRICS) for item in entry.split())
            case "by":
                usable = [by for by in BREAKDOWNS if by != "confidence"]  # no run is calibrated
                options[name] = tuple(_chosen("breakdown", item, usable) for item in entry.split())
            case "columns" | "compare":
                if entry.text not in plan.axes and len(several := list(entry.split())) > 1:
                    cause = f"`{name}` takes one axis, but this line has {len(several)}"
                    raise MaltError(f"{cause}; write, say, {name} = {several[0].text}", entry.place)
                axis = _chosen("axis", entry, [*plan.axes, "none"])
                if name == "compare" and axis != "none" and not plan.is_paired(axis):
                    raise MaltError(
                        f"parsers that differ in {axis} are scored on different words, so "
                        "a paired test cannot compare them; set `compare` to another setting that "
                        "varies, or to `none`",
                        entry.place,
                    )
                options[name] = None if axis == "none" else axis
            case "alpha":
                options[name] = _probability(entry)
            case "resamples":
                options["resampling"] = _resampling(entry)
            case _:
                known = ("title", "metrics", "columns", "compare", "alpha", "resamples", "by")
                raise unknown("setting of a report", name, known, entry.place)
    return replace(plan, **options)


def _chosen(what: str, entry: Entry, known: Collection[str]) -> str:
    """Return the entry's text if it is in `known`. Otherwise raise an "unknown `what`" error."""
    if entry.text not in known:
        raise unknown(what, entry.text, known, entry.place)
    return entry.text


def _probability(entry: Entry) -> float:
    """Read the significance level `alpha`, which must be between 0 and 1."""
    if alpha := limits.probability(entry.text):
        return alpha
    raise MaltError(f"alpha needs a number between 0 and 1, not {entry.text!r}", entry.place)


def _resampling(entry: Entry) -> Resampling:
    """Read the number of resamples."""
    if (number := limits.whole_number(entry.text)) is None:
        raise MaltError(f"resamples needs a whole number, not {entry.text!r}", entry.place)
    try:
        return Resampling(number).checked()
    except MaltError as error:
        raise MaltError(error.cause, entry.place) from None
