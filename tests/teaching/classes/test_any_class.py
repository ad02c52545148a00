"""Random classes in many layouts: no student is lost, merged, or given another's work.

Each file holds the number of the student who handed it in, so its owner can be checked.
"""

import re
import shlex
from pathlib import Path
from random import Random

import pytest

from malt_ref.support.errors import MaltError
from malt_ref.teaching.classes.files import Lister
from malt_ref.teaching.classes.owners import Finder
from malt_ref.teaching.classes.roster import read_roster
from tests.conftest import some
from tests.teaching.hand_ins import lay_out, within, zipped

FIRST = "Ann Anna Bo Li José Zoë Ørjan Mark Max Мария 伟 Jean-Luc Nguyễn".split()  # noqa: SIM905
LAST = "Lee Li Ng O'Brien Müller Smith Anderson Иванова 王 Page".split()  # noqa: SIM905
OWN_FILES = [
    ["tiny.py"],
    ["tiny.py", "helper.py", "report.pdf"],
    ["tiny.py", "trees.py"],
    ["tiny.ipynb"],
    ["hw3 (1).py"],
    ["essay.docx"],
]
STRAYS = ["tiny.md", "README.txt", "marks.csv", "brief.pdf", "notes.docx"]


def flat(pattern):
    return lambda s, files: {pattern.format(**s) + Path(files[0]).suffix: 0}


def each_file(pattern):
    return lambda s, files: {pattern.format(**s, file=f, k=k + 1): 0 for k, f in enumerate(files)}


PLAIN = {  # these need no flag
    "folders": each_file("{first} {last}/{file}"),
    "deep folders": each_file("{last}_{first}/hw3/{file}"),
    "numbers": each_file("{id}/{file}"),
    "files": flat("{first}{last}"),
    "numbered files": flat("hw_3_2026_{first}_{last}"),
    "dated files": flat("{last}-{first}_2026_10_05"),
    "zips": lambda s, files: {"{last}, {first}.zip".format(**s): files},
    "Moodle": each_file("{first} {last}_{number}_assignsubmission_file/{file}"),
    "flat Moodle": each_file("{first} {last}_{number}_assignsubmission_file_{file}"),
    "Canvas": each_file("{sortable}_{late}{id}_{id}{k}_{file}"),
    "Blackboard": each_file("HW_3_u{id}_attempt_2026-10-05-14-02-11_{file}"),
}
AMBIGUOUS = {
    "groups of folders": each_file("{group}/{first} {last}/{file}"),
    "groups of files": flat("{group}/{first}_{last}"),
    "some in a folder": each_file("{late}/{first} {last}/{file}"),
    "names before files": lambda s, files: each_file("{first}{last}_{file}")(s, files[::2]),
}


def random_class(random, layout):
    """Write a class and its roster. Return the class's path, and the ids of those who handed in."""
    people, names = [], set()
    while len(people) < 8:
        first, last = random.choice(FIRST), random.choice(LAST)
        if first != last and frozenset([first, last]) not in names:
            names.add(frozenset([first, last]))
            people.append({"first": first, "last": last, "id": str(1000 + len(people))})
    present, files = random.sample(people, random.randint(4, 8)), {}
    for k, s in enumerate(present):
        s |= {"number": k + 1, "group": ["mon", "tue"][k % 2], "late": random.choice(["", "LATE_"])}
        s["sortable"] = re.sub(r"\W", "", s["last"] + s["first"]).lower()
        own = random.choice(OWN_FILES[: -1 if k < 2 else None])
        for name, inside in layout(s, own).items():
            files[name.lstrip("/")] = zipped(dict.fromkeys(inside, s["id"])) if inside else s["id"]
    files |= dict.fromkeys(random.sample(STRAYS, random.randint(0, 3)), "nobody")
    if "tiny.md" in files and random.random() < 0.5:
        files["tiny.py"] = "nobody"
    files = within(random.choice(["", "", "hw3/", "LING 101/"]), files)
    rows = ('"{last}, {first}",{id},u{id}\n'.format(**person) for person in people)
    lay_out({"roster.csv": "Student,ID,Username\n" + "".join(rows)})
    packed = random.random() < 0.5
    lay_out({"all.zip": zipped(files)} if packed else within("all/", files))
    return "all.zip" if packed else "all", sorted(s["id"] for s in present)


def contents(files):
    return {Path(file.path).read_text() for file in files}


def has_each_student_once(found, ids):
    owners = sorted(sorted(contents([*own.files, *own.older])) for own in found.hand_ins)
    return owners == [[id] for id in ids] and contents(found.strays) <= {"nobody"}


@pytest.mark.parametrize("seed", some(range(240), every=20))
@pytest.mark.parametrize("layout", [*PLAIN, *AMBIGUOUS])
def test_each_file_has_its_right_owner_or_the_class_is_refused(here, layout, seed):
    path, ids = random_class(Random(f"{layout} {seed}"), (PLAIN | AMBIGUOUS)[layout])
    Path("scratch").mkdir()
    finder = Finder([path], "tiny", Lister("scratch"))
    try:
        assert has_each_student_once(finder.find(), ids)
    except MaltError as error:
        assert layout in AMBIGUOUS, error
        offered = [shlex.split(x)[1::2] for x in re.findall("add (--layout .*)", error.cause)]
        readings = [finder.find(layouts=each) for each in offered]
        assert any(has_each_student_once(found, ids) for found in readings), error

    found = finder.find(read_roster("roster.csv"))
    assert [own.id for own in found.hand_ins] == [str(1000 + k) for k in range(8)]
    assert all(contents(own.files) == {own.id} & {*ids} for own in found.hand_ins)
    assert contents(found.strays) <= {"nobody"}


@pytest.mark.parametrize("layout", ["files", "Canvas", "groups of folders"])
def test_each_student_gets_the_marks_of_their_own_code(tiny, layout):
    random = Random(layout)
    people = [{"first": "Ann", "last": last, "id": 1000 + k} for k, last in enumerate(LAST[:5])]
    right = dict(zip(LAST, random.sample(range(11), 5)))  # how many of ten cases each gets right
    for k, s in enumerate(people):
        s |= {"group": k % 2, "late": "", "sortable": re.sub(r"\W", "", s["last"] + "ann").lower()}
        [name] = (PLAIN | AMBIGUOUS)[layout](s, ["tiny.py"])
        lay_out({f"all/{name}": f"def twice(n): return 2 * n if n < {right[s['last']]} else -1"})
    lay_out({"roster": "\n".join(f"Ann {last}" for last in reversed(right))})
    rows = tiny("all", "--roster", "roster", "--partial-credit", "--points", "twice=10")
    assert {name[4:]: int(row["score"]) for name, row in rows.items()} == right
