"""`transitions` and `oracle` on other systems, with solutions written from the briefs alone."""

import json
import re
import shlex
import shutil
from ast import literal_eval
from pathlib import Path

import pytest

from malt_ref import Debugger
from malt_ref.reach.continuations import reachable, successors
from malt_ref.systems import SYSTEMS, Move, get_system
from malt_ref.teaching.assignments import oracle
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.catalogue import load
from malt_ref.teaching.assignments.handouts import handout
from malt_ref.teaching.assignments.recorded import Recorded, record
from malt_ref.teaching.checker import check
from malt_ref.teaching.definitions import definitions, start
from tests.pages import PROJECT
from tests.teaching import hand_ins
from tests.teaching.unpublished import Shuttle
from tests.trees import tree

# S is the stack, B the buffer and A the arcs. Each move is (its precondition, what it leads to).
STACK_MOVES = """
    "SH": lambda: (B, lambda: (S + B[:1], B[1:], A)),
    "RA": lambda: (S[1:], lambda: (S[:-1], B, A + [(S[-2], S[-1])])),
"""
STANDARD = (
    STACK_MOVES + '"LA": lambda: (S[2:], lambda: (S[:-2] + S[-1:], B, A + [(S[-1], S[-2])])),'
)
LEFT = "lambda: (S[1:] and B, lambda: (S[:-1], B, A + [(B[0], S[-1])])),"
MOVES = {
    "arc-eager": """
    "SH": lambda: (B, lambda: (S + B[:1], B[1:], A)),
    "RE": lambda: (S[-1] in attached(A), lambda: (S[:-1], B, A)),
    "LA": lambda: (S[1:] and S[-1] not in attached(A), lambda: (S[:-1], B, A + [(B[0], S[-1])])),
    "RA": lambda: (B, lambda: (S + B[:1], B[1:], A + [(S[-1], B[0])])),""",
    "arc-standard": f"""
    "SH": lambda: (B, lambda: (S + B[:1], B[1:], A)),
    "LA": {LEFT}
    "RA": lambda: (B, lambda: (S[:-1] or S, S[1:][-1:] + B[1:], A + [(S[-1], B[0])])),""",
    "arc-standard-stack": STANDARD,
    "arc-hybrid": f'{STACK_MOVES}"LA": {LEFT}',
    "swap": STANDARD
    + '\n"SW": lambda: (S[2:] and S[-2] < S[-1], lambda: (S[:-2] + S[-1:], [S[-2]] + B, A)),',
    "own": f"""
    "PUSH": lambda: (B, lambda: (S + B[:1], B[1:], A)),
    "LEFT": {LEFT}
    "TAKE": lambda: (B, lambda: (S, B[1:], A + [(S[-1], B[0])])),
    "BACK": lambda: (S[1:], lambda: (S[:-1], S[-1:] + B, A)),""",
}
ON_STACK = '("LA", ready(s0, s1)), ("RA", ready(s1, s0))'
ORACLES = {  # the first move whose condition holds
    "arc-eager": '("LA", gold[s0] == b0), ("RA", gold[b0] == s0), '
    '("RE", s0 in attached(A) and complete(s0)), ("SH", True)',
    "arc-standard": '("LA", ready(b0, s0)), ("RA", ready(s0, b0)), ("SH", True)',
    "arc-standard-stack": f'{ON_STACK}, ("SH", True)',
    "arc-hybrid": '("LA", ready(b0, s0)), ("RA", ready(s1, s0)), ("SH", True)',
    "swap": f'("SW", s1 and order(0).index(s0) < order(0).index(s1)), {ON_STACK}, ("SH", True)',
    "own": '("LEFT", ready(b0, s0)), ("TAKE", ready(s0, b0)), ("BACK", ready(s1, s0)), '
    '("PUSH", True)',
}
SOLUTION = """
def attached(A): return [d for h, d in A]
def table(S, B, A): return {%s}
def ended(S, B, A): return not B%s
def initial(n): return [0], list(range(1, n + 1)), []
def legal(move, *c): return table(*c)[move]()[0]
def apply(move, *c): return table(*c)[move]()[1]()

def run(n, moves):
    c = initial(n)
    for move in moves:
        if ended(*c) or not legal(move, *c):
            return None
        c = apply(move, *c)
    return c[2]

def oracle(S, B, A, gold):
    (s1, s0), b0 = [None, *S][-2:], [*B, None][0]
    def own(h): return [d for d in range(1, len(gold)) if gold[d] == h]
    def complete(d): return all(k in attached(A) for k in own(d))
    def ready(h, d): return d and h is not None and gold[d] == h and complete(d)
    def order(h): return [k for d in sorted([h, *own(h)]) for k in ([h] if d == h else order(d))]
    return next(move for move, holds in [%s] if holds)

def ends(c, known={}):
    if repr(c) not in known:
        agenda, seen = [c], {repr(c)}
        for x in agenda:
            for move in table(*x):
                if not ended(*x) and legal(move, *x):
                    S, B, A = apply(move, *x)
                    if repr(y := (S, B, sorted(A))) not in seen:
                        seen.add(repr(y))
                        agenda.append(y)
        known[repr(c)] = [set(x[2]) for x in agenda if ended(*x)]
    return known[repr(c)]

def cost(move, S, B, A, gold):
    tree = {(h, d) for d, h in enumerate(gold) if d}
    def worth(c): return len(tree & set().union(*ends(c)))
    return worth((S, B, A)) - worth(apply(move, S, B, A))
"""
BEST_PARSE = "len(tree & set().union(*ends(c)))", "max(len(tree & end) for end in ends(c))"
MUTANTS = [  # the part, the edit and the diagnosis; an edit that does not apply is skipped
    ("legal", "(S[1:] and", "(True and", "forgetting a precondition"),
    ("legal", "(S[2:],", "(S[1:],", "forgetting a precondition"),
    ("legal", "(B, lambda: (S + B[:1], B[1:], A))", "(B[1:], 0)", "adding a precondition"),
    ("apply", "(B[0], S[-1])", "(S[-1], B[0])", "swapping head and dependent"),
    ("apply", "(S[-2], S[-1])", "(S[-1], S[-2])", "swapping head and dependent"),
    ("apply", "B[1:], A)", "B, A)", "leaving 1 in the buffer"),
    ("apply", "[S[-2]] + B", "B + [S[-2]]", "getting the order wrong in the buffer"),
    ("apply", "A + [", "[", "dropping the arcs built before"),
    ("run", "ended(*c) or not legal(move, *c)", "ended(*c)", "forgetting a precondition"),
    ("oracle", "== h and complete(d)", "== h", "attaching a word before it has its dependents"),
    ("oracle", "(A) and complete(s0)", "(A)", "reducing too early"),
    ("oracle", "s0 in attached(A) and complete", "complete", "forgetting a precondition"),
    ("oracle", '("LA", gold[s0] == b0)', '("RA", gold[s0] == b0)', "swapping head and dependent"),
    ("oracle", '"LA", ready(s0, s1)', '"RA", ready(s0, s1)', "swapping head and dependent"),
    ("oracle", '"LEFT", ready', '"TAKE", ready', "swapping head and dependent"),
    ("oracle", '"LA", ready(b0, s0)', '"LA", False', "skipping an arc"),
    ("oracle", '"SW", s1 and', '"SW", False and', "forgetting a precondition"),
    ("oracle", '"BACK", ready(s1, s0)', '"BACK", s0', "repeating moves"),
    ("cost", "worth((S, B, A)) -", "len(tree) -", "counting an arc that was lost already"),
]


def solution(name):
    clears = "" if name in ("arc-eager", "arc-standard") else " and not S[1:]"
    return SOLUTION % (MOVES[name], clears, ORACLES[name])


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def graded(source, part, options):
    name = "oracle" if part in ("oracle", "cost") else "transitions"
    return hand_ins.graded(load(name, options), source, part).results[0]


def check_against_brute_force(system, feedback):
    """Check the feedback on a wrong oracle move against an exhaustive search.

    The expected moves must still lead to the gold tree, and the student's move must not. Each arc
    that is reported as lost must be unreachable.
    """
    call = dict(re.findall(r"(\w+)=(\[.*?\])", feedback))
    stack, buffer, arcs, gold = map(literal_eval, call.values())
    c = start(system, len(gold) - 1).but(stack=tuple(stack), buffer=tuple(buffer))
    for arc in arcs:
        c = c.with_arc(*arc)

    def ends(kind):
        after = reachable(system, system.apply(c, Move(kind))) if kind in system.legal(c) else ()
        return [list(end.heads) for end in after if system.terminal(end)]

    expected, got = (re.search(rf"{word} +(.*)", feedback)[1] for word in ("expected", "got"))
    assert re.findall(r"'(\w+)'", expected) == [k for k in system.kinds if gold in ends(k)]
    assert gold not in ends(got.strip("'"))
    for head, dependent in re.findall(r"(\d) → (\d)", feedback):
        assert all(end[int(dependent)] != int(head) for end in ends(got.strip("'")))


@pytest.mark.parametrize("name", MOVES)
def test_a_right_solution_passes_and_each_mutant_is_explained(name):
    options = GradingOptions(get_system(Shuttle if name == "own" else name), seed=3)
    right, diagnosed = solution(name), set()
    for part in "initial", "legal", "apply", "run", "oracle", "cost":
        result = graded(right, part, options)
        assert result.status == "passed", result.feedback
    for part, old, new, mistake in MUTANTS:
        if old in right and (name, old) not in HARMLESS:
            result = graded(right.replace(old, new), part, options)
            assert result.mistake.startswith(mistake), f"{new}\n{result}"
            diagnosed.add(mistake)
            if part == "oracle" and mistake != "repeating moves":
                check_against_brute_force(options.system, result.feedback)
    assert len(diagnosed) >= 7


HARMLESS = {("arc-eager", "== h and complete(d)")}  # its oracle does not call `ready`


def test_cost_may_use_either_measure_but_not_a_mixture():
    options, by_arcs = (
        GradingOptions(get_system("arc-standard-stack")),
        solution("arc-standard-stack"),
    )
    assert any(len(case.lost) != case.regret for case in oracle.costs(options))
    by_parse = by_arcs.replace(*BEST_PARSE)
    assert graded(by_parse, "cost", options).status == "passed"
    mixed = by_arcs.replace(BEST_PARSE[0], "{} if len(gold) < 5 else {}".format(*BEST_PARSE))
    assert "the same way in every case" in graded(mixed, "cost", options).feedback


def test_a_student_checks_their_work_without_the_teachers_source(cli):
    shutil.copy(Path(__file__).with_name("unpublished.py"), "ours.py")
    assert cli("check", "all", "--system", "ours.py:Shuttle", "--starter").status == 0
    Path("ours.py").unlink()
    assert not any("secret" in path.read_text(encoding="utf-8") for path in Path().glob("*.*"))
    for name in "transitions", "oracle":
        brief = Path(f"{name}.md").read_text(encoding="utf-8")
        assert re.search(r"\| TAKE +\| \(… s0\) \(b0 …\) +\| \(… s0\) \(…\) +\| s0 → b0 \|", brief)
        command = shlex.split(re.search("malt-ref (check.*)", brief)[1])
        assert "not written yet" in cli(*command).out
        assert "with --system Shuttle.json" in cli(*command[:3]).err
        Path(f"{name}.py").write_text(solution("own"))
        assert cli(*command, "--time-limit", 30).status == 0
    Path("oracle.py").write_text(solution("own").replace("== h and complete(d)", "== h"))
    [part, _] = json.loads(cli(*command, "--json").out)["parts"]
    assert part["mistake"] == "attaching a word before it has its dependents"


def test_a_handout_of_the_first_format_still_checks_a_solution(cli):
    Path("mine.py").write_text(solution("own"))
    table = PROJECT / "tests/inputs/handouts/shuttle-1.json"
    assert cli("check", "transitions", "mine.py", "--system", table).status == 0


@pytest.mark.parametrize("name", ["transitions", "oracle"])
def test_the_briefs_in_the_tutorials_are_those_of_arc_eager(name):
    for file, text in handout(name, GradingOptions()).files().items():
        assert text.decode() == (PROJECT / "tutorials/assignments" / file).read_text(
            encoding="utf-8"
        )


@pytest.mark.parametrize("name", MOVES)
def test_the_examples_in_each_brief_are_true(name):
    options, functions = GradingOptions(get_system(Shuttle if name == "own" else name)), {}
    exec(solution(name), functions)
    for assignment in "transitions", "oracle":
        brief = handout(assignment, options).brief
        examples = re.findall(r"(?m)^(\w+)\((.*)\)    is ([^:\n]*)", brief)
        assert len(examples) >= 2
        for function, arguments, text in examples:
            got = functions[function](*literal_eval(f"{arguments},"))
            got = sorted(got, key=lambda arc: arc[1]) if function == "run" else got
            assert repr(got) in text.split(" or ")


@pytest.mark.parametrize("name", SYSTEMS)
@pytest.mark.parametrize("root", ["stack", "buffer", "none"])
def test_every_move_is_defined_in_a_table_or_else_in_prose(name, root):
    text, table, description = definitions(get_system(name, root))
    assert "The parse ends when the buffer is empty" in text
    assert bool(description) == name.startswith(("covington", "yamada", "2planar"))
    assert all(before or f"    {kind}  " in description for kind, before, *_ in table.rows)
    assert description.count("    LA  ") == bool(description) + (name == "covington-nonprojective")


@pytest.mark.parametrize("name", [name for name in MOVES if name != "own"])
def test_the_marking_guide_is_true(name):
    system, guide = get_system(name), (PROJECT / "docs/marking.md").read_text(encoding="utf-8")
    moves, oracles = (row.split(" | ")[1:] for row in re.findall(rf"(?m)^\|[^|]*`{name}`.*", guide))

    def longest(c):
        return max((1 + longest(step.after) for step in successors(system, c)), default=0)

    assert longest(start(system, 3)) == {"2n − 1": 5, "2n": 6, "n(n + 1)": 12}[moves[0]]
    ends = filter(system.terminal, reachable(system, start(system, 3)))
    assert any(None in c.heads[1:] for c in ends) == moves[2].startswith("yes")
    if trap := re.fullmatch("no: 0 0 after (.*)", oracles[0]):
        assert check(tree([0, 0]), trap[1], system).status in ("lost tree", "lost arc")
        assert not Debugger(tree([0, 0]), system).move(trap[1]).lost()
    else:
        assert all(len(case.lost) == case.regret for case in oracle.costs(GradingOptions(system)))
    gold = tree(list(map(int, oracles[1].split())))
    assert all(check(gold, way, system) for way in oracles[2].rstrip(" |").split(", and "))


def test_students_get_only_the_trees_that_the_teachers_oracle_builds():
    class Hasty(Shuttle):
        def oracle(self, c, gold):
            return super().oracle(c, gold) if gold.heads[1] == 0 else Move("LEFT")

    Path("hasty.json").write_text(record(Hasty()))
    for system in Hasty(), Recorded("hasty.json"):
        assert {reach.gold.heads[1] for reach in oracle.derivable(GradingOptions(system))} == {0}


def test_several_jobs_give_the_same_marks(cli):
    Path("class").mkdir()
    Path("class/al.py").write_text(solution("own"))
    Path("class/bo.py").write_text(solution("own").replace("(B[0], S[-1])", "(S[-1], B[0])"))
    shutil.copy(Path(__file__).with_name("unpublished.py"), "jobs.py")
    command = "check", "transitions", "class", "--system", "jobs.py:Shuttle", "--csv"
    assert cli(*command, "--jobs", 2) == cli(*command)


@pytest.mark.parametrize("name", ["transitions", "oracle"])
@pytest.mark.parametrize(
    "written_for, graded_with",
    [("arc-standard-stack", "arc-eager"), ("arc-eager", "arc-hybrid"), ("arc-hybrid", "own")],
)
def test_a_file_for_another_system_is_named_and_not_blamed(name, written_for, graded_with):
    options = GradingOptions(get_system(Shuttle if graded_with == "own" else graded_with))
    row = hand_ins.graded(load(name, options), solution(written_for)).as_row()
    assert row["note"] == f"written for another system (--system {written_for})"
    assert (row["status"], row["mistakes"]) == ("other system", "")
    assert "likely" not in row["feedback"]


def test_the_command_in_a_starter_file_shows_its_system_unless_the_code_says_otherwise():
    top = handout("oracle", GradingOptions(get_system("swap"))).starter
    made = load("oracle", GradingOptions())
    wrong = hand_ins.graded(made, top + "def oracle(*c): return 'SW'")
    assert (wrong.status, wrong.written_for) == ("other system", "--system swap")
    slip = "\nright = oracle\ndef oracle(*c): return right(*c) if len(c[3]) < 6 else 'SH'"
    nearly = hand_ins.graded(made, top + solution("arc-eager") + slip, "oracle")
    assert (nearly.status, nearly.written_for) == ("wrong", None)
