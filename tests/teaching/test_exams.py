import csv
import io
import json
import re
import subprocess
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import malt_ref as malt
from malt_ref.teaching.exams.pool import why_unsuitable
from malt_ref.teaching.exams.storage import load_exam

TREES = [tree for tree in malt.read(malt.sample("en-train.conllu")) if len(tree) <= 10][:120]
NAMES = ["Ann Lee", "José Núñez", "Bo", "李明", "Cy O'Neil", "Di Ek", "=Ed"]
SAVED = Path(__file__).parents[1] / "models" / "exam-1"


def write(name, rows):
    with open(name, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


def solution(sentence):
    """Return the oracle's moves for the tree of this text."""
    return " ".join(map(str, malt.derive(next(t for t in TREES if str(t) == sentence)).moves))


@pytest.fixture
def exam(cli, here):
    """`exam("list")` runs an action on exam.json. `exam("make")` makes it for the file `class`."""
    malt.write(TREES[:40], "trees.conllu")
    write("class", [["Name", "ID"], *([name, f"0{k}7"] for k, name in enumerate(NAMES[:3]))])

    def run(action, *more):
        if action == "make":
            making = ["trees.conllu", "--roster", "class", "--kinds", "table", "-o", "exam.json"]
            return cli("exam", "make", *making, *more)
        return cli("exam", action, "exam.json", *more)

    return run


def printed(exam):
    """Return each student's sheet code and first sentence, as they are printed on the sheets."""
    pattern = r"Student: (.*?)(?: \(\d+\))? · sheet (\w+)\n.*?\| \\\[ROOT\\\] +\| \\\[(.*?)\\\]"
    found = re.findall(pattern, exam("sheets").out, re.DOTALL)
    return {name: (code, re.sub(r"\(\d+\)", "", words)) for name, code, words in found}


classes = st.lists(st.sampled_from(NAMES), min_size=1, unique=True)


@settings(max_examples=15)
@given(classes, classes, st.permutations(NAMES), st.integers(0, len(NAMES)))
def test_changes_to_the_class_never_change_whose_tree_is_marked(exam, first, later, order, absent):
    write("class", [[name] for name in first])
    assert exam("make", "--replace").status == 0
    before = printed(exam)
    write("class", [[name] for name in later])
    assert exam("add", "--roster", "class").status == 0
    sheets = printed(exam)
    assert sheets.keys() == {*first, *later} and sheets.items() >= before.items()
    assert len({sentence for _, sentence in before.values()}) == len(first)
    present = order[absent:]
    answers = [[name, solution(sheets[name][1]) if name in sheets else "SH"] for name in present]
    write("answers.csv", [["student", "moves"], *answers])
    status, out, err = exam("mark", "answers.csv")
    expected = {name: "right" if name in present else "missing" for name in sheets}
    expected |= {name: "unknown student" for name in present if name not in sheets}
    assert {row["student"].lstrip("'"): row["status 1"] for row in records(out)} == expected
    assert status == 0 and all(name in err for name in present if name not in sheets)


@settings(max_examples=10)
@given(classes, classes)
def test_without_an_exam_file_a_changed_class_is_never_marked_silently(exam, cli, first, later):
    command = "exercise", "trees.conllu", "--kinds", "table", "--students", "class"
    write("class", [[name] for name in first])
    had = [(row["student"], row["sentence 1"]) for row in records(cli(*command, "--to", "csv").out)]
    write("class", [[name] for name in later])
    write("plain.csv", [["student", "moves"], *([name, solution(text)] for name, text in had)])
    status, _, err = cli(*command, "--answers", "plain.csv")
    assert status == 2 or "list of names is unchanged" in err
    write(
        "full.csv", [["student", "sentence 1", "moves"], *([*row, solution(row[1])] for row in had)]
    )
    status, out, err = cli(*command, "--answers", "full.csv")
    assert "list of names is unchanged" not in err
    statuses = {row["status 1"] for row in records(out)}
    assert status == 2 or statuses <= {"right", "missing", "unknown student"}


def test_answers_to_another_exam_file_are_refused(exam):
    exam("make")
    exam("blank", "-o", "answers.csv")
    before = Path("exam.json").read_bytes()
    assert "exam add" in exam("make", "--seed", 2).err and Path("exam.json").read_bytes() == before
    assert "may hold answers" in exam("blank", "-o", "answers.csv").err
    exam("make", "--seed", 2, "--replace")
    status, _, err = exam("mark", "answers.csv")
    assert status == 2 and "answers.csv:2: this exam file has no sheet" in err
    write("plain.csv", [["student", "moves"], ["Bo", "SH"]])
    assert "replaced an earlier one" in exam("mark", "plain.csv").err


def test_a_student_who_used_the_sheet_of_another_gets_the_points(exam):
    exam("make")
    code, sentence = printed(exam)["Bo"]
    write("a.csv", [["student", "sheet", "moves"], ["Ann Lee", code, solution(sentence)]])
    rows = records(exam("mark", "a.csv", "--swapped").out)
    assert [row["score"] for row in rows] == ["1", "0", "0"] and "made for Bo" in rows[0]["note"]


def test_the_row_numbers_of_a_web_form_are_not_numbered_students(exam, cli):
    cli("exam", "make", "trees.conllu", "--students", 2, "--kinds", "table", "-o", "exam.json")
    moves = solution(printed(exam)["student 2"][1])
    write("a.csv", [["ID", "Name", "Moves"], [1, "", moves], [2, "2", moves]])
    statuses = [row["status 1"] for row in records(exam("mark", "a.csv").out)]
    assert statuses == ["missing", "right", "unknown student"]


@pytest.mark.parametrize(
    "text, result",
    [
        ('student,moves\n"LEE, ann",{0}\n', "right"),
        ("id;moves;;\n7;{0};;\n", "right"),
        ("Time\tYour name\tYour moves\n9:00\tAnn Lee\t{0}\n", "right"),
        ("Last name,First name,moves\nLee,Ann,{1}\n", "right"),
        ("sheet,moves\n{2},{0}\n", "right"),
        ("student,moves\nAnn Lee,{0}\nAnn Lee,\n", "right"),
        ("student,id,moves\nAnnie,007,{0}\n", "found by the id 007; the row has the name Annie"),
        ("student,id,moves\nAnn Lee,27,{0}\n", "the id 27 belongs to Bo"),
        ("student,sheet,moves\nBo,{2},{0}\n", "was made for Ann Lee; correct the row, or"),
        ("student,The code on your paper,moves\nBo,{2},{0}\n", "--swapped"),
        ("student,id,moves\nAnn Lee,9,{0}\nBo,27,\n", "a.csv:2: Ann Lee: found by the name"),
        ("ID,Name,Moves\n1,Ann Lee,{0}\n", "right"),
        ("student;moves\nAnn Lee;{0};good\n", "more cells than the first row"),
        ('student,moves\nBo,"SH\nAnn Lee,{0}\n', "a.csv:2: a quotation mark"),
        ("student,moves\nAnn Lee,#NAME?\n", "a.csv:2: Ann Lee: exercise 1: the moves cannot"),
        ("student,moves\nAnn Lee,SH LA SJ SH\n", "'SJ' is read as a label"),
        ("student,moves\nAnn Lee,SH\nAnn Lee,{0}\n", "--keep-last"),
        ("Ann Lee,{0}\n", "as in `student,moves 1`"),
        ("who,moves\nAnn Lee,{0}\n", "heading `student`"),
        ("", "this file is empty"),
    ],
)
def test_finding_the_student_of_a_row(exam, text, result):
    exam("make")
    code, sentence = printed(exam)["Ann Lee"]
    moves = solution(sentence)
    Path("a.csv").write_text(text.format(moves, moves.replace(" ", ","), code), encoding="utf-8")
    _, out, err = exam("mark", "a.csv")
    assert (
        (records(out)[0]["status 1"], err) == (result, "") if result == "right" else result in err
    )


def test_columns_are_matched_by_number_and_points_are_shared(exam):
    exam("make", "--kinds", "table,graph,table", "--points", "4,1,6")
    found = load_exam("exam.json")
    first, third = (malt.derive(found.tree(found.sheets[0], k)) for k in (1, 3))
    arcs, half = len(third.sentence), third.steps[: len(third) // 2]
    moves = [str(step.move) for step in half]
    built = [k for k, step in enumerate(half) if step.arc]
    moves[built[0]] += "x"  # a wrong label
    row = ["Ann Lee", " ".join(moves), " ".join(move.kind for move in first.moves)]
    write("a.csv", [["student", "moves 3", "moves 1"], row])
    whole, partial = (records(exam("mark", "a.csv", *f).out)[0] for f in ([], ["--partial-credit"]))
    exam("make", "--kinds", "table,graph,table", "--replace", "--require-labels")
    labelled = records(exam("mark", "a.csv").out)[0]
    assert "Write the label of every arc" in exam("sheets").out
    assert (whole["score"], whole["max_score"], labelled["score"]) == ("4", "10", "0")
    assert len(built) > 1 and partial["arcs 3"] == f"{len(built) - 1} of {arcs}"
    assert float(partial["score"]) == pytest.approx(4 + 6 * (len(built) - 1) / arcs, abs=0.005)


@pytest.mark.parametrize("roster", ["Ann Lee\nBo\nlee,  ANN\n", "Name,ID\nWei Li,1\nWei Li,2\n"])
def test_names_that_could_be_confused_are_refused_before_the_exam(exam, roster):
    Path("class").write_text(roster)
    status, _, err = exam("make")
    assert (
        status == 2 and "class:3:" in err and "same name" in err and not Path("exam.json").exists()
    )


def test_a_new_student_with_an_old_name_or_id_is_refused(exam):
    exam("make")
    cases = (["Bo", "99"], "another id"), (["Bô", ""], "spelling"), (["Al", "027"], "the id of Bo")
    for row, message in cases:
        write("class", [["Name", "ID"], row])
        assert message in exam("add", "--roster", "class").err


@pytest.mark.parametrize("system", ["arc-eager", "swap", "covington-nonprojective"])
def test_every_student_has_equal_work(exam, system):
    malt.write(TREES, "trees.conllu")
    write("class", [[f"name {k}"] for k in range(12)])
    for tolerance in 0, 2:
        options = "--system", system, "--kinds", "table,tree", "--tolerance", tolerance
        exam("make", "--replace", *options)
        found = load_exam("exam.json")
        given = [[found.tree(sheet, place) for sheet in found.sheets] for place in (1, 2)]
        for trees in given:
            moves = [len(malt.derive(tree, system)) for tree in trees]
            assert max(moves) - min(moves) <= tolerance
        assert not {*given[0]} & {*given[1]}


def test_striking_and_supplying_sentences(exam, cli):
    def numbers():
        return [sheet.sentences[0] for sheet in load_exam("exam.json").sheets]

    exam("make", "--moves", 14)
    first, *others = numbers()
    exam("make", "--moves", 14, "--replace", "--strike", first)
    assert numbers()[:2] == others and first not in numbers()
    assert re.search(
        rf"^{first} .* struck ", cli("exam", "pool", "trees.conllu", "--strike", first).out, re.M
    )
    own = [malt.sentence("mail a@b.org now", "0 1 1"), malt.sentence("go", "0")]
    malt.write(own, "own.conllu")
    err = exam("make", "--replace", "--supply", "own.conllu", "--strike", "s2").err
    assert f"also struck {first};" in err and "3 of the 3 earlier sheets" in err
    assert numbers() == ["s1"] * 3 and "has only 1 sentence" in err
    assert "are not used: s" in exam("make", "--replace", "--supply", "own.conllu").err


@pytest.mark.parametrize(
    "words, reason",
    [
        ("write to ann@example.org today", "address"),
        ("see www.example.com for more", "address"),
        ("call 555-0100 at once", "phone"),
        ("it was ***** good", "symbols"),
        ("$ 5 , please", "mostly"),
        ("The U.S. joined in 1917 ...", ""),
        ("他 在 1917 年 来 了", ""),
    ],
)
def test_odd_sentences_are_skipped(words, reason):
    found = why_unsuitable(malt.sentence(words))
    assert reason in found and bool(found) == bool(reason)


def test_every_page_has_the_name_and_a_page_number(exam, program):
    write("class", [["a_b&c"], ["Åsa"]])
    heading = "--title", "50% #1", "--course", "LING 4", "--date", "3 May"
    exam("make", "--kinds", "table,tree,graph,table", "--points", "2.5", *heading)
    exam("sheets", "--two-sided", "-o", "a.tex")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-2000:]
    text = subprocess.check_output([program("pdftotext"), "-layout", "a.pdf", "-"], text=True)
    heads = [re.match(r"\s*(\S+) · sheet .* 50% #1 +page (\d)", p) for p in text.split("\f")[:-1]]
    pages = {name: [int(h[2]) for h in heads if h[1] == name] for name in ("a_b&c", "Åsa")}
    assert pages["a_b&c"] == [1, 2, 3, 4] and pages["Åsa"][:3] == [1, 2, 3]
    assert text.count("LING 4 · 3 May · 10 points in total") == 2


def test_a_saved_exam_keeps_its_sheets_and_keys(cli):
    for action in "sheets", "keys":
        expected = (SAVED / f"{action}.txt").read_text(encoding="utf-8")
        assert cli("exam", action, SAVED / "exam.json").out == expected


def test_an_own_system_must_be_named_again(exam):
    Path("own.py").write_text("from malt_ref.systems import ArcEager\nclass Own(ArcEager): pass\n")
    assert exam("make", "--system", "own.py:Own").status == 0
    assert "--system FILE.py:CLASS" in exam("keys").err
    assert exam("keys", "--system", "own.py:Own").status == 0
    Path("own.py").write_text(
        "from malt_ref.systems import ArcHybrid\nclass Own(ArcHybrid): pass\n"
    )
    assert "needs other moves" in exam("keys", "--system", "own.py:Own").err


def test_a_damaged_file_gets_a_clear_error(exam):
    exam("make")
    text = Path("exam.json").read_text(encoding="utf-8")
    data = json.loads(text)
    damaged = [
        text[:200],
        "[]",
        text.replace("José Núñez", "Bo"),
        text.replace("\\t0\\t", "\\t1\\t"),
    ]
    for key in data.keys() - {"own_system", "own_features"}:
        damaged += [json.dumps(data | {key: value}) for value in (5, [[]])]
    for content in damaged:
        Path("exam.json").write_text(content, encoding="utf-8")
        status, _, err = exam("keys")
        assert status == 2 and "exam.json" in err, content


@pytest.mark.parametrize(
    "words, message",
    [
        ("make --points 1,2", "one number for each"),
        ("make --points nan", "needs numbers"),
        ("make --moves 99", "no sentence in the pool needs 99 moves"),
        ("make --strike 9999", "cannot strike"),
        ("make --students 3", "--roster FILE, or"),
        ("make --partial-credit", "does not take --partial-credit, which is for: mark"),
        ("sheets --seed 0", "does not take --seed"),
        ("mark", "name the CSV file"),
    ],
)
def test_bad_requests(exam, words, message):
    status, _, err = exam(*words.split())
    assert status == 2 and message in err and not Path("exam.json").exists()
