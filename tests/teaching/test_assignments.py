"""Each grader passes right solutions, and gives each typical mistake a small counterexample."""

import json
import re
import sys
from ast import literal_eval
from pathlib import Path

import pytest

from malt_ref.learners import Setting, get_learner
from malt_ref.model import defaults
from malt_ref.systems import get_system
from malt_ref.teaching.assignments import NAMES, features, oracle
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.catalogue import built_in
from malt_ref.teaching.assignments.folder import make_cases
from malt_ref.teaching.assignments.handouts import handout
from tests.pages import run_page
from tests.teaching.hand_ins import LONG_LIMIT, assignment, graded
from tests.teaching.solutions import ALTERNATIVES, MISTAKES, RIGHT, edited

pytestmark = pytest.mark.usefixtures("here")
WITH_CASES = [name for name in NAMES if name != "features"]


def functions(name):
    names = {}
    exec(RIGHT[name], names)
    return names


@pytest.mark.parametrize("other_choices", [False, True])
@pytest.mark.parametrize("name", NAMES)
def test_a_right_solution_passes(name, other_choices):
    edits = ALTERNATIVES[name] if other_choices else []
    result = graded(assignment(name, 7 if other_choices else None), edited(name, *edits))
    assert result.passed, str(result)
    assert all(part.cases for part in result.results)


@pytest.mark.parametrize("name", WITH_CASES)
def test_a_seed_gives_other_cases_and_larger_ones(name):
    def calls(seed):
        solution, asked = functions(name), []

        def ask(case):
            asked.append(repr(case.arguments))
            return solution["oracle"](**case.arguments) if case.function == "oracle" else None

        assignment(name, seed).parts[name == "transitions"].run(ask)
        return set(asked)

    public, one, two = calls(None), calls(1), calls(2)
    assert len(one - public) > 50 and len(one - two) > 50
    assert max(map(len, one)) > max(map(len, public))


@pytest.mark.parametrize("name", NAMES)
def test_the_starter_fails_and_says_where_to_begin(name, cli):
    assert cli("check", name, "--starter").out.split() == [f"{name}.md", f"{name}.py"]
    status, out, _ = cli("check", name, f"{name}.py", "--time-limit", LONG_LIMIT)
    assert status == 1
    assert "expected  " in out
    if name == "features":
        assert out.count("LAS is 67.") == 1 and "ROOT" in out and "1 of 4 parts pass" in out
    else:
        assert f"{assignment(name).parts[0].name} is not written yet" in out
        assert re.search(rf"at +{name}.py:\d+: raise NotImplementedError", out)
        assert ": 0 of " in out


@pytest.mark.parametrize("name", NAMES)
def test_each_typical_mistake_gets_its_own_diagnosis_and_a_small_counterexample(name):
    for mistake, (old, new, part, size) in MISTAKES[name].items():
        [result] = graded(assignment(name), edited(name, (old, new)), part).results
        assert result.mistake == mistake and f"likely    {mistake}" in result.feedback
        if size is None:
            assert len(re.search("call .*", result.feedback)[0]) < 200, result.feedback
        else:
            assert size_of(result.feedback) == size, f"{mistake}\n{result.feedback}"


def size_of(feedback):
    """Return the number of words in the feedback's last tree, or else of rows in its table."""
    picture = feedback.partition("call      ")[0].splitlines()
    words = [len(line.split()) - 1 for line in picture if line.lstrip().startswith("ROOT")]
    return words[-1] if words else len(picture[2:])


@pytest.mark.parametrize("name", WITH_CASES)
def test_every_judge_rejects_an_answer_of_the_wrong_type(name):
    odd = [{}, "x", float("nan"), [{}], [[], {}, "x"], [None, 99, -1], [[1], [2], [[3]]], [9, 9]]
    solution = functions(name)

    for part in assignment(name).parts:
        asked = []

        def ask(case, asked=asked):
            asked.append(case)
            if len(asked) > 30:
                raise StopIteration
            if case.function != "legal":  # which takes any value as true or false
                assert None not in [case.judge(answer) for answer in odd]
            return solution["oracle"](**case.arguments) if case.function == "oracle" else None

        try:
            part.run(ask)
        except StopIteration:
            assert len(asked) > 30


@pytest.mark.parametrize("name", WITH_CASES)
def test_the_examples_in_a_brief_are_true(name):
    brief = handout(built_in(name), GradingOptions()).brief
    examples = re.findall(
        r"^([a-z_]+)(\(.*\)) +is (\[.*?\]|\(\[.*\]\)|\(.*?\)|[\w.\"']+)", brief, re.MULTILINE
    )
    assert examples and "About " in brief
    named = {key: literal_eval(value) for key, value in re.findall(r"(?m)^(\w+) = (\{.*)", brief)}
    for function, arguments, answer in examples:
        got = eval(function + arguments, functions(name) | named)
        assert literal_eval(answer) in (
            got,
            sorted(got, key=lambda arc: arc[1]) if function == "run" else got,
        )


def test_the_script_in_the_brief_of_features_scores_as_the_checker_does(cli, capsys, monkeypatch):
    cli("check", "features", "--starter")
    monkeypatch.syspath_prepend(".")
    run_page(Path("features.md"))
    del sys.modules["features"]
    las = re.search(r"LAS +([\d.]+)", capsys.readouterr().out)[1]
    assert f"LAS is {las}" in cli("check", "features", "features.py").out


def test_the_targets_do_not_move_with_the_defaults(monkeypatch):
    source = edited("features", ("tags + labels", "tags"))
    before = graded(assignment("features"), source)
    features._parsed.cache_clear()
    monkeypatch.setattr(defaults, "SYSTEM", "swap")
    monkeypatch.setattr(defaults, "LEARNER", "maxent")
    monkeypatch.setattr("malt_ref.learners.knn.PAPERS", "-m O -k 1 -w 1 -d Z -L 1")
    assert graded(assignment("features"), source) == before


@pytest.mark.parametrize("name", ["arc-eager", "arc-hybrid"])
def test_the_costs_that_search_finds_are_those_of_the_dynamic_oracle(name):
    system = get_system(name)
    for (c, move, _), gold, lost, _, regret in oracle.costs(GradingOptions(system)):
        assert len(lost) == regret == system.cost(c, move.kind, gold)


def test_the_assignment_measures_the_distance_that_the_learner_does():
    for arguments, distance in make_cases(built_in("knn"), None).parts[1].cases:
        instances, classes, query, _ = arguments.values()
        model = get_learner("knn", "-m M -w 0", Setting(plain=True)).fit(instances, classes)
        row = [*dict.fromkeys(zip(instances, classes))].index((instances[-1], classes[-1]))
        assert model.distance(model.memory.numbered(query), row) == pytest.approx(distance)


def test_a_starter_never_overwrites_work(cli):
    assert len(cli("check", "all", "--starter", "course").out.split()) == 2 * len(NAMES)
    assert cli("check", "3", "--starter", "course").status == 0
    Path("course/oracle.py").write_text("my work")
    Path("course/oracle.md").unlink()
    status, _, err = cli("check", "oracle", "--starter", "course")
    assert status == 2 and "may hold your work" in err
    assert Path("course/oracle.py").read_text() == "my work"
    assert not Path("course/oracle.md").exists()


def test_a_folder_is_graded_file_by_file(cli):
    sources = {
        "a/smo.py": "def (",
        "b/smo.py": RIGHT["smo"],
        "c.py": edited("smo", ("(v[i] - ", "(-")),
    }
    for file, source in sources.items():
        Path("class", file).parent.mkdir(parents=True, exist_ok=True)
        Path("class", file).write_text(source)
    status, out, _ = cli("check", "smo", "class", "--json", "--time-limit", LONG_LIMIT)
    grades = [json.loads(line) for line in out.splitlines()]
    assert status == 1
    assert [Path(g["file"]) for g in grades] == [Path("class", file) for file in sources]
    assert [(g["score"], g["max_score"]) for g in grades] == [(0, 3), (3, 3), (2, 3)]
    assert not list(Path().rglob("__pycache__"))
    assert cli("check", "smo", "class/b")[:2] == (0, f"{grades[1]['file']}: 3 of 3 parts pass\n")


@pytest.mark.parametrize(
    "words, remedy",
    [
        ("orakel x.py", "unknown assignment 'orakel'; choose from wellformed"),
        ("oracle", "--starter"),
        ("oracle x.py", "x.py: there is no .py file here"),
        ("oracle .", "there is no .py file here"),
        ("oracle.py", "name the assignment before oracle.py"),
        ("oracle.py oracle", "name the assignment before oracle.py"),
        ("oracle --starter oracle.py", "takes a folder"),
        ("oracle oracle.md", "oracle.md: there is no .py file here"),
        ("news.conllu", "--moves"),
        ("oracle x.py --starter", "leave it out"),
        ("oracle x.py --csv --json", "only one of"),
        ("knn x.py --system swap", "are only for the assignments transitions and oracle"),
        ("oracle --starter --system yamada-matsumoto", "remembers more than"),
        ("oracle x.py --system oracle.json", "not a transition system written by --starter"),
        ("news.conllu --moves SH LA RA", "in quotes"),
    ],
)
def test_bad_usage_says_what_to_do(cli, words, remedy):
    Path("oracle.md").touch()
    Path("oracle.json").write_text("[]")
    status, out, err = cli("check", *words.split())
    assert (status, out) == (2, "")
    assert remedy in err
