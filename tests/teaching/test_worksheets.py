import csv
import io
import subprocess
from itertools import pairwise
from random import Random

import pytest

import malt_ref as malt
from malt_ref.graph import Graph
from malt_ref.render.content.diagram import Diagram
from malt_ref.support.errors import MaltWarning
from malt_ref.support.table import Table
from malt_ref.systems import SYSTEMS
from malt_ref.teaching.checker import check
from malt_ref.teaching.worksheets import worksheets
from malt_ref.teaching.worksheets.exercises import find_ill_formed
from malt_ref.teaching.worksheets.typesetting import typeset
from malt_ref.wellformed import faults
from tests.trees import all_heads, is_projective, tree

TRAIN = malt.sample("en-train.conllu")
TREES = malt.read(TRAIN)
ODD = ["\\N", "<a>", "{x|y}", "&amp;", "$_%#", "```", '"', "[1]"]


def numbers(sheet):
    return [number for number, _ in sheet.exercises]


def only(kind, parts):
    return [part for part in parts if isinstance(part, kind)]


def heads(drawn):
    return [edge.arc.head for edge in drawn.edges if not edge.below]


def test_sheets_are_seeded_and_differ_by_student():
    sheets = worksheets(TREES, students=4)
    assert len({number for sheet in sheets for number in numbers(sheet)}) == 4 * 5
    assert worksheets(TREES, students=5)[:4] == sheets
    assert numbers(worksheets(TREES, seed=2)[0]) != numbers(sheets[0])


def test_choosing_by_length_and_projectivity():
    for trees in "projective", "non-projective":
        [sheet] = worksheets(TREES, "swap", min_words=8, max_words=12, trees=trees)
        for gold in (TREES[number - 1] for number in numbers(sheet)):
            assert 8 <= len(gold) <= 12
            assert is_projective(gold.heads[1:]) == (trees == "projective")


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_keys_answer_the_questions(system):
    [sheet] = worksheets(TREES, system, "buffer")
    table, drawing, _, lift, features = ((TREES[k - 1], *e[1:3]) for k, e in sheet.exercises)

    gold, question, answer = table
    [blank], [full] = only(Table, question), only(Table, answer)
    assert check(gold, [row[1] for row in full.rows[1:]], system, "buffer", require_labels=True)
    assert len(blank.rows) > len(full.rows) and not any(any(r[1:]) for r in blank.rows[1:])

    gold, question, [drawn] = drawing
    assert check(gold, question[1].removeprefix("Moves:"), system, "buffer")
    assert heads(drawn) == list(gold.heads[1:]) and not only(Diagram, question)[0].edges

    gold, question, answer = lift
    given = only(Diagram, question)[0]
    assert not is_projective(heads(given)) and not given.legend
    assert is_projective(heads(only(Diagram, answer)[0]))

    gold, _, [values] = features
    for name, word, value in values.rows:
        if name.startswith("w(") and word not in ("none", "ROOT"):
            assert word.startswith(value)


def test_just_the_graph_that_the_key_names_is_ill_formed():
    conditions = set()
    for seed, gold in enumerate(map(tree, all_heads(3) + all_heads(4)[::5])):
        _, question, answer, _ = find_ill_formed(gold, None, Random(seed))
        drawn = only(Diagram, question)
        found = [next(faults(Graph(len(gold), [e.arc for e in d.edges])), None) for d in drawn]
        [(letter, fault)] = [pair for pair in zip("ABC", found) if pair[1]]
        assert answer[0].startswith(f"Graph {letter} breaks: {fault.condition}")
        assert len(drawn) == 3 and not any(d.legend or d.notes for d in drawn)
        conditions.add(fault.condition)
    assert conditions == {"root", "single head", "acyclic", "connected"}


@pytest.fixture
def odd_sheets():
    shapes = [2, 0, 2, 3, 2, 2, 2, 2], [3, 0, 2, 2, 2, 2, 2, 2]
    trees = [tree(h, forms=forms, labels=ODD) for h, forms in zip(shapes, (ODD, ODD[::-1]))]
    with pytest.warns(MaltWarning, match="3 of the 5 exercises repeat"):
        return worksheets(trees, students=["<b>A_&_B</b> 100%"])


def test_words_stay_text_in_markdown(odd_sheets):
    for key in False, True:
        pieces = typeset(odd_sheets, "markdown", key).split("````")
        assert len(pieces) % 2 == 1 and all("{x|y}" in code for code in pieces[1::2])
        prose = "".join(pieces[::2])
        assert r"\<b\>A\_\&\_B" in prose and "<a>" not in prose and "{x|y}" not in prose


def test_latex_compiles_and_words_stay_text(odd_sheets, program, tmp_path):
    sheet, key = (typeset(odd_sheets, "latex", key) for key in (False, True))
    both = sheet.replace("\\end{document}", key.partition("\\begin{document}")[2])
    (tmp_path / "both.tex").write_text(both, encoding="utf-8")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "both.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1")
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-2000:]
    text = subprocess.check_output([program("pdftotext"), "both.pdf", "-"], cwd=tmp_path).decode()
    assert all(word in text for word in ["<a>", "{x|y}", "&amp;", "\\N", "100%"])


def test_tables_run_over_pages_with_no_stray_head_or_blank_page(program, tmp_path):
    sheets = worksheets(malt.read(TRAIN), students=list("ABCD"), min_words=9)
    (tmp_path / "a.tex").write_text(typeset(sheets, "latex"), encoding="utf-8")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    text = subprocess.check_output([program("pdftotext"), "-layout", "a.pdf", "-"], cwd=tmp_path)
    assert all(page.strip() for page in text.split(b"\f")[:-1])
    lines = [line.split() for line in text.decode().splitlines() if line.strip()]
    after_heads = [after for line, after in pairwise(lines) if line[:2] == ["step", "move"]]
    assert len(after_heads) >= 4 and all(line[0].isdigit() for line in after_heads)


def test_the_command(cli, tmp_path):
    (tmp_path / "class.txt").write_text("Åsa\n\nBo\n", encoding="utf-8")
    result = cli(
        "exercise", TRAIN, "--students", tmp_path / "class.txt", "--kinds", "tree", "--key"
    )
    assert [x for x in result.out.splitlines() if x[:2] == "# "] == [
        "# Key for Åsa",
        "# Key for Bo",
    ]
    result = cli("exercise", malt.sample("economic-news.conllu"), "-o", tmp_path / "one.tex")
    assert "'lift' needs a non-projective tree" in result.err
    assert "\\begin{document}" in (tmp_path / "one.tex").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "options, expected",
    [
        ("--kinds essay", "unknown kind"),
        ("--kinds lift --trees projective", "needs a non-projective tree"),
        ("--min-words 90", "no well-formed tree of 90 to 96 words"),
        ("--min-words 9 --max-words 3", "is more than"),
        ("--students 0", "from 1 to"),
    ],
)
def test_bad_options(cli, tmp_path, options, expected):
    status, _, err = cli("exercise", TRAIN, *options.split(), "-o", tmp_path / "out.md")
    assert status == 2 and expected in err and not list(tmp_path.iterdir())


def test_a_sheet_has_a_name_field_and_the_moves_but_does_not_count_them():
    trees = [tree(heads, forms=[str(heads), *"bcd"]) for heads in all_heads(4)]
    sheets = worksheets(trees, students=20, kinds=["table"])
    exercises = [sheet.exercises[0][1] for sheet in sheets]
    assert len({len(only(Table, e.answer)[0].rows) for e in exercises}) > 1
    assert len({len(only(Table, e.question)[0].rows) for e in exercises}) == 1
    question, key = typeset(sheets[:1]), typeset(sheets[:1], key=True)
    assert all(part in question and part not in key for part in ("Name: ", "| b0 → s0 |"))


@pytest.fixture
def marked(cli, tmp_path):
    """Return a function that marks a CSV sheet of answers from a class of four.

    In the sheet's text, {0} and {1} are replaced by the right moves for the first two students.
    """
    (tmp_path / "class.txt").write_text("Åsa Berg\n=Bo, Jr\nCy\nDi\n", encoding="utf-8")
    names = (tmp_path / "class.txt").read_text(encoding="utf-8").splitlines()
    sheets = worksheets(TREES, students=names, kinds=["tree", "table"])
    right = [malt.derive(TREES[sheet.exercises[1][0] - 1]).moves for sheet in sheets]
    command = ["exercise", TRAIN, "--students", tmp_path / "class.txt", "--kinds", "tree,table"]

    def run(text, *options):
        text = text(cli(*command, "--to", "csv").out) if callable(text) else text
        text = text.format(*(", ".join(move.kind for move in moves) for moves in right))
        (tmp_path / "typed.csv").write_text(text, encoding="utf-8")
        status, out, err = cli(*command, "--answers", tmp_path / "typed.csv", *options)
        return err if status else list(csv.DictReader(io.StringIO(out)))

    return run


@pytest.mark.parametrize(
    "text",
    [
        'student,moves\nÅsa Berg,"{0}"\n"=Bo, Jr","{0}"\nCy,shuffle\nEd,SH\n',
        "åsa  berg;{0}\n'=Bo, Jr;{0}\nCy;shuffle\n;\nEd;SH\n",
        'Week 1\n\nName,Answer\nCy,shuffle\nEd,SH\n"=Bo, Jr",{0}\nÅsa Berg,{0}\n',
        "Time\tYour name\tMoves\tComment\n9:00\tÅsa Berg\tSH\t\n9:01\tÅsa Berg\t{0}\thard\n"
        "9:02\t=Bo, Jr\t{0}\t\n9:03\tCy\tshuffle\n9:04\tEd\tSH\n",
    ],
)
def test_each_row_is_marked_against_that_students_sentence(text, marked):
    rows = marked(text)
    assert [row["student"] for row in rows] == ["Åsa Berg", "'=Bo, Jr", "Cy", "Di", "Ed"]
    assert [row["score"] for row in rows] == list("10000")
    assert [row["status 2"] for row in rows[2:]] == ["unreadable", "missing", "unknown student"]
    assert rows[1]["feedback 2"].startswith("Move ")


def test_the_blank_sheet_detects_a_different_seed(marked):
    def filled(blank):
        header, first, second, *rest = blank.splitlines()
        return "\n".join([header, first + '"{0}"', second + '"{1}"', *rest])

    assert [row["score"] for row in marked(filled)] == list("1100")
    assert "typed.csv:2: this sentence is not on the worksheet for Åsa Berg" in marked(
        filled, "--seed", 2
    )
    assert "no column holds the students' names" in marked("Al,SH\n")
