"""Save an exam as a JSON file, and read it back. docs/exams.md describes the format."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from malt_ref.features import FeatureModel, Features, get_features, read_features
from malt_ref.features.terms import Term
from malt_ref.graph import Sentence, Word
from malt_ref.support import atomic, textio
from malt_ref.support.errors import MaltError, Place, warn
from malt_ref.systems import ROOTS, SYSTEMS, get_system
from malt_ref.teaching.exams.exam import Exam, Heading, Sheet, Task
from malt_ref.teaching.exams.pool import moves_needed
from malt_ref.teaching.exams.students import name_key
from malt_ref.teaching.worksheets.exercises import KINDS, Course
from malt_ref.wellformed import is_tree

FORMAT, VERSION = "malt-ref exam", 1


def save_exam(exam: Exam, path: str) -> None:
    """Write the exam file."""
    system, features = exam.course
    data = {
        "format": FORMAT,
        "version": VERSION,
        **exam.heading._asdict(),
        "system": system.name,
        "root": system.root,
        "own_system": type(system) is not SYSTEMS.get(system.name),
        "features": str(features).splitlines(),
        "own_features": not all(isinstance(feature, Term) for feature in features),
        "require_labels": exam.require_labels,
        "struck": list(exam.struck),
        "remade": exam.remade,
        "exercises": [task._asdict() for task in exam.tasks],
        "students": [sheet._asdict() for sheet in exam.sheets],
        "sentences": {n: _tree_data(tree, exam.course) for n, tree in exam.trees.items()},
    }
    with atomic.writing(path) as file:
        print(json.dumps(data, ensure_ascii=False, indent=1), file=file)


def load_exam(path: str, system: object = None, features: Features | None = None) -> Exam:
    """Read an exam file. `system` and `features` are the teacher's own, if the exam uses them."""
    place, text = Place(textio.name_of(path)), "\n".join(textio.lines(path))
    remedy = "name the file that `malt-ref exam make` wrote"
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        cause = f"this is not an exam file, or it is damaged ({error.msg})"
        raise MaltError(f"{cause}; {remedy}", place._replace(line=error.lineno)) from None
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise MaltError(f"this is not an exam file; {remedy}", place)
    if data.get("version") != VERSION:
        raise MaltError("this exam file is from a later version; upgrade malt-ref", place)
    try:
        return _exam(data, _course(data, system, features, place), place)
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        detail = f"{error} is missing" if isinstance(error, KeyError) else error
        cause = f"this exam file is damaged ({detail})"
        raise MaltError(f"{cause}; undo the changes to it, or use a copy", place) from None


def replacing(exam: Exam, path: str) -> Exam:
    """Return the exam to save in place of an older exam file. Warn of what the change loses."""
    try:
        old = json.loads(Path(path).read_bytes())
        codes, struck = {sheet["code"] for sheet in old["students"]}, set(old["struck"])
        was_remade = old["remade"] is True
    except (OSError, ValueError, LookupError, TypeError):  # no file, or not an exam
        return exam
    if changed := codes - {sheet.code for sheet in exam.sheets}:
        cause = f"{len(changed)} of the {len(codes)} earlier sheets are not in the new exam"
        warn(f"{cause}; if you have printed them, print them again")
    if back := sorted(struck - {*exam.struck}):
        warn(f"the earlier exam also struck {','.join(back)}; to leave them out, add to --strike")
    return replace(exam, remade=was_remade or bool(changed))


def _tree_data(tree: Sentence, course: Course) -> dict[str, Any]:
    """Return a tree as data for the exam file: its words, and how many moves the oracle needs.

    When the file is read, a different number of moves reveals that the system has been changed.
    """
    words = ["\t".join([*word[:5], str(word.head), word.label or "", *word[7:]]) for word in tree]
    return {"words": words, "tag_column": tree.tag_column, "moves": moves_needed(tree, course)}


def _tree(data: dict[str, Any]) -> Sentence:
    words = []
    for line in data["words"]:
        form, lemma, upos, xpos, feats, head, label, deps, misc = line.split("\t")
        words.append(Word(form, lemma, upos, xpos, feats, int(head), label or None, deps, misc))
    tree = Sentence(tuple(words), tag_column=data["tag_column"])
    _require(is_tree(tree) and tree.tag_column in ("upos", "xpos"), "a sentence is not a tree")
    return tree


def _course(
    data: dict[str, Any], system: object, features: Features | None, place: Place
) -> Course:
    """Return the exam's system and features. The teacher's own code must be given again."""
    for flag, given, form in ("system", system, "CLASS"), ("features", features, "NAME"):
        if data[f"own_{flag}"] and (given is None or isinstance(given, str)):
            cause = f"this exam was made with your own {flag}"
            raise MaltError(f"{cause}; name the file again, with --{flag} FILE.py:{form}", place)
        if given is not None and not data[f"own_{flag}"]:
            raise MaltError(f"this exam file has its {flag} in it; leave out --{flag}", place)
    known = data["own_system"] or data["system"] in SYSTEMS
    _require(known and data["root"] in ROOTS, "its transition system is unknown")
    chosen = get_system(system or data["system"], data["root"])
    model: FeatureModel = (
        get_features(features) if features else read_features(data["features"], place.file)
    )
    if chosen.name != data["system"] or str(model).splitlines() != data["features"]:
        cause = "this exam was made with another system or other features"
        raise MaltError(f"{cause}; give the same code as when you made it", place)
    return Course(chosen, model)


def _exam(data: dict[str, Any], course: Course, place: Place) -> Exam:
    """Return the exam in a file's data. Raise `ValueError` if its parts do not fit together."""
    heading = Heading(*(data[name] for name in Heading._fields))
    trees = {number: _tree(tree) for number, tree in data["sentences"].items()}
    tasks, sheets = [Task(**t) for t in data["exercises"]], [Sheet(**s) for s in data["students"]]
    texts = [*heading, *(text for sheet in sheets for text in (sheet.name, sheet.code, *sheet.ids))]
    _require(all(isinstance(text, str) for text in texts), "a name is not in quotation marks")
    _require(bool(tasks and sheets), "it has no exercises or no students")
    for task in tasks:
        _require(task.kind in KINDS and 0 <= task.points < 1e9, "an exercise is not valid")
        _require(
            {*task.sentences} <= trees.keys() and bool(task.sentences), "a sentence is missing"
        )
    for sheet in sheets:
        fits = (number in task.sentences for number, task in zip(sheet.sentences, tasks))
        _require(len(sheet.sentences) == len(tasks) and all(fits), f"see {sheet.name}'s sentences")
    for keys in {name_key(sheet.name) for sheet in sheets}, {sheet.code for sheet in sheets}:
        _require(len(keys) == len(sheets), "two students have the same name or code")
    for number, tree in trees.items():
        if moves_needed(tree, course) != data["sentences"][number]["moves"]:
            cause = f"sentence {number} needs other moves than when this exam was made"
            raise MaltError(f"{cause}; undo the changes to the system or to this file", place)
    require_labels, struck, remade = data["require_labels"], data["struck"], data["remade"]
    flags = require_labels, remade
    _require(all(isinstance(flag, bool) for flag in flags), "a setting is not true or false")
    _require(all(isinstance(number, str) for number in struck), "a struck number is not text")
    return Exam(heading, course, trees, tasks, sheets, require_labels, struck, remade)


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise ValueError(problem)
